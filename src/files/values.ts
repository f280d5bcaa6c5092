// A table's columns as text, days and numbers. Each gives one value for each row: undefined if it is blank or bad.
import { checkLabel } from "../common/checks.ts";
import type { Day } from "../common/days.ts";
import { badInput, quote } from "../common/errors.ts";
import { describeCell, textOf, type Cell } from "./cells.ts";
import { requireColumn } from "./columns.ts";
import { readDays } from "./dates.ts";
import { decimalMarks, parseNumber, shiftPoint, type Numeral } from "./numbers.ts";
import type { Unit } from "./source.ts";
import { cellAt, type Table } from "./table.ts";

/** An amount is read as it stands. A share and a rate may be in percent; a share is seldom as small as 1%. */
export type Quantity = "amount" | "share" | "rate";

interface Column {
  header: string;
  /** The header and the row of units together. */
  caption: string;
  cells: Cell[];
  lines: number[];
  reject(index: number, message: string): undefined;
}

const NO_VALUE = /^(n\/?a|n\.a\.|null|none|nan|[-–—]+)$/i;
const SPREADSHEET_ERROR = /^#(N\/A|NV|NAME\?|[A-Z/0]+!|#+)/;
const DECIMAL_PLACES: Record<Unit, number> = { FRACTION: 0, PERCENT: 2, BASIS_POINTS: 4 };

/** A field's cells, if it has a column. Rejects blanks in a required one, and a spreadsheet's errors in any. */
function columnOf<Field extends string>(table: Table<Field>, field: Field): Column | undefined {
  const { rows, report } = table;
  const place = table.places[field];
  if (place === undefined) return undefined;
  const header = table.headers[place];
  const reject = (index: number, message: string) =>
    void report.reject({ line: rows[index].line, header, value: textOf(cellAt(rows[index], place)), message });
  const { required } = table.layout[field];
  let firstMissing: string | undefined;
  const cells = rows.map((row, index) => {
    const cell = cellAt(row, place);
    if (typeof cell !== "string") return cell;
    if (SPREADSHEET_ERROR.test(cell)) return reject(index, "This is a spreadsheet's error. Mend the formula.") ?? "";
    if (required && cell === "") reject(index, `The ${field} is missing.`);
    if (required || !NO_VALUE.test(cell)) return cell;
    firstMissing ??= describeCell(row.line, cell);
    return "";
  });
  if (firstMissing)
    report.warnings.push(`In the column ${quote(header)}, ${firstMissing} and its like count as blank.`);
  return {
    header,
    caption: `${header} ${table.units[place] ?? ""}`,
    cells,
    lines: rows.map(({ line }) => line),
    reject,
  };
}

export function readLabels<Field extends string>(table: Table<Field>, field: Field): (string | undefined)[] {
  const column = columnOf(table, field);
  if (!column) return [];
  return column.cells.map((cell, index) => {
    const text = textOf(cell);
    if (text === "") return undefined;
    if (text.includes("\ufffd")) return column.reject(index, "A letter was lost in decoding. Send the file as base64.");
    // Two long ids may have become the same one.
    if (/^\d[.,]\d+E\+\d\d$/.test(text))
      return column.reject(index, "A spreadsheet has rounded this. Format it as text.");
    table.report.checkRow(column.lines[index], () => checkLabel(field, text));
    return text;
  });
}

/** A year of two digits is the one in the hundred years that end with `latestYear`. */
export function readDates<Field extends string>(
  table: Table<Field>,
  field: Field,
  latestYear: number,
): (Day | undefined)[] {
  const column = columnOf(table, field);
  const { dateOrder } = table.options;
  if (!column) return [];
  const advice = dateOrder ? `This is not a date in the order ${dateOrder}.` : "This is not a date.";
  return readDays({ ...column, latestYear }, dateOrder, table.report.warnings).map((day, index) =>
    day || column.cells[index] === "" ? day : column.reject(index, `${advice} Write it as YYYY-MM-DD.`),
  );
}

/** All of a table's numbers at once, because one column can settle another's decimal mark. Gives fractions, not percent. */
export function readNumbers<Field extends string, Numeric extends Field>(
  table: Table<Field>,
  quantities: Record<Numeric, Quantity>,
): Record<Numeric, (number | undefined)[]> {
  const fields = Object.keys(quantities) as Numeric[];
  const columns = fields.flatMap((field) => {
    const column = columnOf(table, field);
    return column
      ? [{ ...column, field, name: `The column ${quote(column.header)}`, small: quantities[field] !== "amount" }]
      : [];
  });
  const units = givenUnits(
    table,
    columns.filter(({ small }) => small),
  );
  const marks = decimalMarks(columns, table.options.decimalMark);
  const values = columns.map((column, place) => {
    const numerals = column.cells.map((cell, index) =>
      cell === "" ? undefined : (parseNumber(cell, marks[place]) ?? column.reject(index, "This is not a number.")),
    );
    if (!column.small) return [column.field, amountsOf(column, numerals)];
    const unit = units.get(column.header) ?? unitOf(column, numerals, quantities[column.field], table.report.warnings);
    return [column.field, fractionsOf(column, numerals, unit)];
  });
  return Object.fromEntries([...fields.map((field) => [field, []]), ...values]) as Record<
    Numeric,
    (number | undefined)[]
  >;
}

function givenUnits<Field extends string>({ headers, options }: Table<Field>, fractions: Column[]): Map<string, Unit> {
  const units = new Map<string, Unit>();
  for (const { header: wanted, unit } of options.units ?? []) {
    const header = headers[requireColumn(headers, wanted, "file.units")];
    if (units.has(header)) throw badInput(`file.units has ${quote(header)} twice. Give it once.`);
    if (!fractions.some((column) => column.header === header)) {
      throw badInput(`file.units names ${quote(header)}, which is not read as a probability, share or rate.`);
    }
    units.set(header, unit);
  }
  return units;
}

function amountsOf(column: Column, numerals: (Numeral | undefined)[]): (number | undefined)[] {
  const currency = numerals.find((numeral) => numeral?.currency)?.currency;
  return numerals.map((numeral, index) => {
    if (numeral?.percent) return column.reject(index, "This must be a plain number, not a percentage.");
    if (!numeral?.currency || numeral.currency === currency) return numeral?.value;
    return column.reject(index, `Earlier rows are in ${currency}. Convert all to one currency.`);
  });
}

function fractionsOf(column: Column, numerals: (Numeral | undefined)[], unit: Unit): (number | undefined)[] {
  return numerals.map((numeral, index) => {
    if (!numeral) return undefined;
    if (numeral.currency) return column.reject(index, "This must be a fraction or a percentage, not money.");
    const places = DECIMAL_PLACES[numeral.percent ? "PERCENT" : unit];
    return places === 0 ? numeral.value : shiftPoint(numeral.value, -places);
  });
}

/** The unit of the numbers that have no percent sign of their own. */
function unitOf(column: Column, numerals: (Numeral | undefined)[], quantity: Quantity, warnings: string[]): Unit {
  const bare = numerals.flatMap((numeral, index) =>
    numeral && !numeral.percent && numeral.value !== 0 ? [index] : [],
  );
  if (bare.length === 0) return "FRACTION";
  const large = bare.filter((index) => Math.abs(numerals[index]?.value ?? 0) > 1);
  const example = describeCell(column.lines[large[0] ?? bare[0]], column.cells[large[0] ?? bare[0]]);
  const unclear = (reason: string) =>
    badInput(
      `The column ${quote(column.header)} may hold fractions or percentages: ${reason}. Correct it, or set ` +
        `file.units to {header: ${quote(column.header)}, unit: PERCENT} or FRACTION.`,
    );
  const stated = /%|percent|pct/i.test(column.caption)
    ? "PERCENT"
    : /(?<![a-z])bps?\b/i.test(column.caption)
      ? "BASIS_POINTS"
      : undefined;
  if (stated) {
    if (quantity === "share" && large.length === 0) throw unclear("its header says percent, but no value is above 1");
    warnings.push(
      `The column ${quote(column.header)} was read in ${stated}, as its header says. If not, set file.units.`,
    );
    return stated;
  }
  if (numerals.some((numeral) => numeral?.percent)) throw unclear(`${example} has no percent sign, but others do`);
  // A few large values among fractions are bad rows, and are listed as such.
  if (2 * large.length > bare.length) throw unclear(`${example} is above 1`);
  return "FRACTION";
}
