// A table's columns as numbers. Each gives one value for each row: undefined if it is blank or bad.
import { badInput, quote } from "../common/errors.ts";
import { range } from "../common/lists.ts";
import { describeCell } from "./cells.ts";
import { requireColumn } from "./columns.ts";
import { decimalMarks, parseNumber, shiftPoint, type Numeral } from "./numbers.ts";
import type { Unit } from "./source.ts";
import type { Table } from "./table.ts";
import { columnOf, type Column } from "./values.ts";

/** An amount is read as it stands. A share and a rate may be in percent; a share is seldom as small as 1%. */
type Quantity = "amount" | "share" | "rate";

type Numerals = (Numeral | undefined)[];
type Numbers = (number | undefined)[];

const DECIMAL_PLACES: Record<Unit, number> = { FRACTION: 0, PERCENT: 2, BASIS_POINTS: 4 };

/** All of a table's numbers at once, since one column can settle another's decimal mark. Percent become fractions. */
export function readNumbers<Field extends string, Numeric extends Field>(
  table: Table<Field>,
  quantities: Record<Numeric, Quantity>,
): Partial<Record<Numeric, Numbers>> {
  const columns = (Object.keys(quantities) as Numeric[]).flatMap((field) => {
    const column = columnOf(table, field);
    const small = quantities[field] !== "amount";
    return column ? [{ ...column, field, small, name: `The column ${quote(column.header)}` }] : [];
  });
  const fractions = columns.filter(({ small }) => small);
  const units = givenUnits(table, fractions);
  const marks = decimalMarks(columns, table.options.decimalMark);
  const numbers: Partial<Record<Numeric, Numbers>> = {};
  columns.forEach((column, place) => {
    const { field, header, small } = column;
    const numerals = column.cells.map((cell, index) =>
      cell === "" ? undefined : (parseNumber(cell, marks[place]) ?? column.reject(index, "This is not a number.")),
    );
    const unit = () => units.get(header) ?? unitOf(column, numerals, quantities[field], table.report.warnings);
    numbers[field] = small ? fractionsOf(column, numerals, unit()) : amountsOf(column, numerals);
  });
  return numbers;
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

function amountsOf(column: Column, numerals: Numerals): Numbers {
  const currency = numerals.find((numeral) => numeral?.currency)?.currency;
  return numerals.map((numeral, index) => {
    if (numeral?.percent) return column.reject(index, "This must be a plain number, not a percentage.");
    if (!numeral?.currency || numeral.currency === currency) return numeral?.value;
    return column.reject(index, `Earlier rows are in ${currency}. Convert all to one currency.`);
  });
}

function fractionsOf(column: Column, numerals: Numerals, unit: Unit): Numbers {
  return numerals.map((numeral, index) => {
    if (!numeral) return undefined;
    if (numeral.currency) return column.reject(index, "This must be a fraction or a percentage, not money.");
    const places = DECIMAL_PLACES[numeral.percent ? "PERCENT" : unit];
    return places === 0 ? numeral.value : shiftPoint(numeral.value, -places);
  });
}

function statedUnit(caption: string): Unit | undefined {
  if (/%|percent|pct/i.test(caption)) return "PERCENT";
  return /(?<![a-z])bps?\b|basis points/i.test(caption) ? "BASIS_POINTS" : undefined;
}

/** The unit of the numbers that have no percent sign of their own. */
function unitOf(column: Column, numerals: Numerals, quantity: Quantity, warnings: string[]): Unit {
  const bare = range(numerals.length).filter((index) => numerals[index]?.value && !numerals[index].percent);
  if (bare.length === 0) return "FRACTION";
  const large = bare.filter((index) => Math.abs(numerals[index]?.value ?? 0) > 1);
  const example = describeCell(column.lines[large[0] ?? bare[0]], column.cells[large[0] ?? bare[0]]);
  const header = quote(column.header);
  const unclear = (reason: string) =>
    badInput(
      `The column ${header} may hold fractions or percentages: ${reason}. ` +
        `Correct it, or set file.units to {header: ${header}, unit: PERCENT} or FRACTION.`,
    );
  const stated = statedUnit(column.caption);
  if (stated) {
    if (quantity === "share" && large.length === 0) throw unclear("its header says percent, but no value is above 1");
    warnings.push(`The column ${header} was read in ${stated}, as its header says. If it is not, set file.units.`);
    return stated;
  }
  if (numerals.some((numeral) => numeral?.percent)) throw unclear(`${example} has no percent sign, but others do`);
  // A few large values among fractions are bad rows, and are listed as such.
  if (2 * large.length > bare.length) throw unclear(`${example} is above 1`);
  return "FRACTION";
}
