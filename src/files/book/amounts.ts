// A loan book's numbers: those of its columns, and those that formulas work out from them.
import { inQuotes } from "../../common/errors.ts";
import { caution, info, serious } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import { shiftPoint } from "../numbers.ts";
import { readNumbers, statedUnit, type Quantity } from "../quantities.ts";
import { captionOf, type Table } from "../table.ts";
import { readStages } from "./codes.ts";
import { fieldsOfKind, LAYOUT, type BookField, type ColumnKind, type Values } from "./layout.ts";
import type { FieldFormula, OpenBook } from "./open.ts";

export type BookNumbers = Partial<Record<BookField, Values<number>>>;

const QUANTITIES = {
  money: "money",
  share: "share",
  rate: "rate",
  millions: "factor",
  whole: "factor",
} satisfies Partial<Record<ColumnKind, Quantity>>;

const inputField = (place: number) => `column ${place + 1}`;

export function readBookNumbers(book: OpenBook): BookNumbers {
  const table: Table<string> = { ...book, layout: { ...book.layout }, places: { ...book.places } };
  const quantities: Record<string, Quantity> = {};
  for (const kind of Object.keys(QUANTITIES) as (keyof typeof QUANTITIES)[]) {
    for (const field of fieldsOfKind(kind)) if (field !== "stage") quantities[field] = QUANTITIES[kind];
  }
  // With the other columns, which can decide their decimal mark.
  for (const { field, places } of book.formulas) {
    for (const place of places) {
      const isAmount = LAYOUT[field].isAmount || table.layout[inputField(place)]?.isAmount;
      table.layout[inputField(place)] = { headers: [], dashIsZero: isAmount, isAmount };
      table.places[inputField(place)] = place;
      quantities[inputField(place)] = "plain";
    }
  }
  const read = readNumbers(table, quantities);
  const numbers: BookNumbers = { ...read, stage: readStages(book) };
  if (numbers.sales) numbers.sales = salesInMillions(book, numbers.sales);
  for (const formula of book.formulas) {
    numbers[formula.field] = calculate(
      book,
      formula,
      formula.places.map((place) => read[inputField(place)]!),
    );
  }
  if (numbers.netWorth) numbers.netWorth = withoutDeficits(book, numbers.netWorth);
  return numbers;
}

function calculate(book: OpenBook, formula: FieldFormula, inputs: Values<number>[]): Values<number> {
  const { field, text } = formula;
  const { report, headers } = book;
  const blankLines: number[] = [];
  const values = book.rows.map(({ line }, row) => {
    const value = formula.evaluate(inputs.map((input) => input[row]));
    const reject = (fault: string) => void report.reject({ line, message: `The formula for the ${field} ${fault}` });
    // Rounded as a spreadsheet does, so that 0.1 + 0.2 is 0.3.
    if (value !== undefined) return Number.isFinite(value) ? toDigits(value, 15) + 0 : reject(`gives ${value}.`);
    if (!LAYOUT[field].required) return void blankLines.push(line);
    const blank = headers[formula.places[inputs.findIndex((input) => input[row] === undefined)]];
    return reject(`needs ${inQuotes(blank)}, which is blank. Fill it in, or use ifBlank.`);
  });
  const about = (reason: string, more = {}) => ({ reason, path: "file.formulas", values: { field, ...more } });
  report.columns.push({ field, header: `= ${text}`, formula: text, firstValues: [] });
  report.warnings.push(info(`The field ${field} was worked out as ${text}.`, about("FORMULA_USED", { formula: text })));
  if (blankLines.length > 0) {
    const message =
      `The ${field} was left blank where its formula needs a blank cell: on ${blankLines.length} of the rows, ` +
      `first on line ${blankLines[0]}. Use ifBlank to give such cells a value.`;
    report.warnings.push(caution(message, about("FORMULA_OF_BLANKS", { count: blankLines.length })));
  }
  const inPercent = formula.places.find(
    (place, input) => statedUnit(captionOf(book, place)) && inputs[input].some((value = 0) => value > 1),
  );
  if (inPercent !== undefined && !formula.scalesByHundred) {
    const header = headers[inPercent];
    const message = `The formula for the ${field} takes ${inQuotes(header)} as it is written: 75 is 75, and not 0.75.`;
    report.warnings.push(serious(message, about("FORMULA_OF_PERCENTAGES", { header })));
  }
  return report.noteValues(field, values);
}

/** Powers of ten above a million. */
const SALES_UNITS: [RegExp, number, string][] = [
  [/(?<![a-z])(m|mn|mm|mio|meur|eurm|millions?)(?![a-z])/i, 0, "millions"],
  [/(?<![a-z])(k|tsd|[kt]eur|eurk|thousands?)(?![a-z])|(?<!\d)000/i, -3, "thousands"],
  [/(?<![a-z])(bn|mrd|billions?)(?![a-z])/i, 3, "billions"],
];
/** In millions of euros, no firm sells as much as the first, and few as much as the second. */
const [IMPOSSIBLE_SALES, RARE_SALES] = [1e6, 5e3];

function salesInMillions(book: OpenBook, sales: Values<number>): Values<number> {
  const place = book.places.sales!;
  const header = book.headers[place];
  const given = Float64Array.from(sales.filter((value): value is number => Boolean(value))).sort();
  const median = given[given.length >> 1] ?? 0;
  const stated = SALES_UNITS.find(([pattern]) => pattern.test(captionOf(book, place)));
  const [, power, unit] = stated ?? (median >= IMPOSSIBLE_SALES ? [null, -6, "euros"] : [null, 0, "millions"]);
  if (power !== 0 || (!stated && median >= RARE_SALES)) {
    const message =
      `The column ${inQuotes(header)} was read in ${unit}, so its median is ${toDigits(median * 10 ** power, 6)} million ` +
      "euros. If it is not, give the sales in millions of euros in file.formulas.";
    const cause = { reason: "SALES_UNIT", path: "file.formulas", values: { header, unit } };
    book.report.warnings.push((stated ? info : caution)(message, cause));
  }
  if (power === 0) return sales;
  return book.report.noteValues(
    "sales",
    sales.map((value) => value && shiftPoint(value, power)),
  );
}

/** A guarantor without own funds takes the whole effect of a default, however far below zero they are. */
function withoutDeficits({ report }: OpenBook, netWorths: Values<number>): Values<number> {
  const count = netWorths.filter((value = 0) => value < 0).length;
  if (count === 0) return netWorths;
  const cause = { reason: "NEGATIVE_NET_WORTH", path: "file", values: { count } };
  report.warnings.push(caution(`A net worth below zero was stored as zero on ${count} of the rows.`, cause));
  return netWorths.map((value) => value && Math.max(value, 0));
}
