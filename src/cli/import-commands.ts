// The arguments of `obligo import`. The work is in import.ts, which loads only when a command runs.
import { InvalidArgumentError, Option, type Command } from "commander";
import type { GeneratorMethod } from "../calibration/fits/fit-generator.ts";
import type { MatrixUnit } from "../calibration/tables/observed-table.ts";
import { isDay, type Day } from "../common/days.ts";
import type { DateOrder, DecimalMark, Unit } from "../files/source.ts";
import type { FileKind } from "../services/imports/preview.ts";
import type { ImportFlags } from "./import.ts";

const UNITS: Unit[] = ["FRACTION", "PERCENT", "BASIS_POINTS"];
const METHODS: GeneratorMethod[] = [
  "BEST_FIT",
  "DIAGONAL_ADJUSTMENT",
  "WEIGHTED_ADJUSTMENT",
  "QUASI_OPTIMIZATION",
  "EXPECTATION_MAXIMIZATION",
];

const spell = (value: string) => value.toLowerCase().replaceAll("_", "-");

/** Takes day-first as well as DAY_FIRST. */
function oneOf<Value extends string>(values: Value[], text: string): Value {
  const value = values.find((known) => spell(known) === spell(text));
  if (!value) throw new InvalidArgumentError(`Choose one of ${values.map(spell).join(", ")}.`);
  return value;
}

function choice<Value extends string>(flags: string, description: string, values: Value[]): Option {
  return new Option(flags, `${description}: ${values.map(spell).join(", ")}`).argParser((text) => oneOf(values, text));
}

function day(text: string): Day {
  if (!isDay(text)) throw new InvalidArgumentError("Write it as YYYY-MM-DD.");
  return text;
}

function exchangeRate(currency: string, text: string) {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("Write it as USD=0.92.");
  return { currency, rate: Number(text) };
}

/** An option that is given as LEFT=RIGHT, any number of times. */
function pairs(flags: string, description: string, join: (left: string, right: string) => object): Option {
  return new Option(flags, `${description} (repeatable)`).argParser<object[] | undefined>((text, earlier = []) => {
    const split = text.indexOf("=");
    if (split < 0) throw new InvalidArgumentError("It needs an equals sign.");
    return [...earlier, join(text.slice(0, split), text.slice(split + 1))];
  });
}

const required = (flags: string, description: string) => new Option(flags, description).makeOptionMandatory();

const FILE_OPTIONS = [
  pairs("--columns <field=header>", "the column that holds a field", (field, header) => ({ field, header })),
  pairs("--filter <header=value>", "read only the rows that match", (header, equals) => ({ header, equals })),
  pairs("--units <header=unit>", UNITS.map(spell).join(", "), (header, unit) => ({ header, unit: oneOf(UNITS, unit) })),
  choice<DateOrder>("--date-order <order>", "how to read 01/02/2020", ["DAY_FIRST", "MONTH_FIRST"]),
  choice<DecimalMark>("--decimal-mark <mark>", "how to read 1.234", ["POINT", "COMMA"]),
  new Option("--encoding <name>", "the code page of a text file that is not Unicode"),
  new Option("--sheet <name>", "the sheet of a workbook"),
  new Option("--strip-ratings", "read ratings without their outlook, watch or qualifier"),
  new Option("--dry-run", "check the file and report, but store nothing"),
];

const list = (flags: string, description: string) =>
  new Option(flags, `${description}, separated by commas`).argParser((text) =>
    text.split(",").map((label) => label.trim()),
  );

const RATING_OPTIONS = [
  list("--default-ratings <labels>", "the labels that mean default"),
  list("--exit-ratings <labels>", "further labels that mean leaving without a default"),
  list("--rating-order <labels>", "the ratings from best to default"),
];

export function addImportCommands(program: Command): void {
  const parent = program.command("import").description("load a CSV, TSV or xlsx file of any size");
  const add = (kind: FileKind, description: string, options: Option[]) => {
    const command = parent.command(`${spell(kind)} <file>`).description(description);
    for (const option of [...options, ...FILE_OPTIONS]) command.addOption(option);
    command.action(async (path: string, flags: ImportFlags) =>
      (await import("./import.ts")).runImport(kind, path, flags),
    );
  };
  add("HISTORY", "store rating events", [
    required("--scale <key>", "the rating scale; with --rating-order, a new one"),
    ...RATING_OPTIONS,
    new Option("--withdraw-leavers", "withdraw an obligor at the first snapshot that lacks it"),
    new Option("--no-withdraw-leavers", "let its last rating hold, without a warning"),
  ]);
  add("MATRIX", "store the next version of a calibration, fitted to a transition matrix", [
    required("--key <key>", "the calibration"),
    new Option("--horizon <years>", "the time that the matrix covers (default: 1)").argParser(Number),
    choice("--method <method>", "how to fit the generator (default: the first)", METHODS),
    choice<MatrixUnit>("--unit <unit>", "what the cells are", ["FRACTIONS", "PERCENTAGES", "COUNTS"]),
    ...RATING_OPTIONS,
  ]);
  add("PORTFOLIO", "store the next version of a portfolio", [
    required("--key <key>", "the portfolio"),
    new Option("--reporting-date <day>", "the day that the book describes, as YYYY-MM-DD").argParser(day),
    pairs("--formulas <field=formula>", "work a field out from other columns", (field, formula) => ({
      field,
      formula,
    })),
    new Option("--currency <code>", "the currency in which to store the book"),
    pairs("--exchange-rates <currency=rate>", "the worth of one unit in the book's currency", exchangeRate),
  ]);
  add("QUOTES", "store the next version of a model, with names' CDS spreads", [
    required("--key <key>", "the stored model"),
  ]);
  add("LINKS", "store the next version of a model, with links between stored obligors", [
    required("--key <key>", "the stored model"),
    new Option("--replace", "drop the model's links instead of adding to them"),
  ]);
}
