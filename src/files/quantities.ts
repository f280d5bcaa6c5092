// A table's columns as numbers. Each gives one value for each row: undefined if it is blank or bad.
import { badInput, inQuotes } from "../common/errors.ts";
import { range } from "../common/lists.ts";
import { caution, info, type Cause, type Notice } from "../common/notices.ts";
import { describeCell } from "./cells.ts";
import { requireColumn } from "./columns.ts";
import { decimalMarks, parseNumber, shiftPoint, type Numeral } from "./numbers.ts";
import type { Unit } from "./source.ts";
import type { Table } from "./table.ts";
import { columnOf, type Column } from "./values.ts";

/**
 * Money and factors are read as they stand. The others may be in percent: a share is seldom as small as 1%, a rate such
 * as a PD or a coupon is seldom large, and a hazard may be either. A plain number is read as it stands, unless it
 * has a percent sign.
 */
export type Quantity = "money" | "factor" | "plain" | "share" | "rate" | "hazard";

type Numerals = (Numeral | undefined)[];
type Numbers = (number | undefined)[];

const SCALED =
  /(?<![a-z])([km]|mn|bn|mio|tsd|[kmt](eur|usd|gbp|chf)|(thousand|million|billion)s?)(?![a-z])|(?<!\d)000/i;
/** A rate above this is rare. Where a quarter of them are, they may well be percentages. */
const HIGH_RATE = 0.15;

/** A share above this cannot be a fraction, though an LGD with costs may be a little above 1. */
const LARGEST_FRACTION = 1.5;

const aboutUnit = (reason: string, header: string, unit?: Unit): Cause => ({
  reason,
  path: "file.units",
  values: { header, unit },
});

export const DECIMAL_PLACES: Record<Unit, number> = { FRACTION: 0, PERCENT: 2, BASIS_POINTS: 4 };

/** All of a table's numbers at once, since one column can decide another's decimal mark. Percent become fractions. */
export function readNumbers<Field extends string, Numeric extends Field>(
  table: Table<Field>,
  quantities: Record<Numeric, Quantity>,
): Partial<Record<Numeric, Numbers>> {
  const columns = (Object.keys(quantities) as Numeric[]).flatMap((field) => {
    const column = columnOf(table, field);
    if (!column) return [];
    const quantity = quantities[field];
    const small = quantity === "share" || quantity === "rate" || quantity === "hazard";
    if (quantity === "money" && SCALED.test(column.caption)) {
      table.report.warnings.push(
        caution(`The column ${inQuotes(column.header)} was not scaled up, so all results are in its unit.`, {
          reason: "AMOUNTS_NOT_SCALED",
          path: "file",
          values: { header: column.header },
        }),
      );
    }
    return [{ ...column, field, small, name: `The column ${inQuotes(column.header)}` }];
  });
  const fractions = columns.filter(({ small }) => small);
  const units = givenUnits(table, fractions);
  const marks = decimalMarks(columns, table.options.decimalMark);
  const converts = Boolean(table.options.exchangeRates?.length);
  const numbers: Partial<Record<Numeric, Numbers>> = {};
  columns.forEach((column, place) => {
    const { field, header, small } = column;
    const numerals = column.cells.map((cell, index) =>
      cell === "" ? undefined : (parseNumber(cell, marks[place]) ?? column.reject(index, "This is not a number.")),
    );
    const unit = () => units.get(header) ?? unitOf(column, numerals, quantities[field], table.report.warnings);
    const values = small
      ? fractionsOf(column, numerals, unit())
      : amountsOf(column, numerals, {
          percentages: quantities[field] === "plain",
          currencies: converts && quantities[field] === "money",
        });
    numbers[field] = table.report.noteValues(field, values);
  });
  return numbers;
}

function givenUnits<Field extends string>({ headers, options }: Table<Field>, fractions: Column[]): Map<string, Unit> {
  const units = new Map<string, Unit>();
  for (const { header: wanted, unit } of options.units ?? []) {
    const header = headers[requireColumn(headers, wanted, "file.units")];
    if (units.has(header))
      throw badInput(`file.units has ${inQuotes(header)} twice. Give it once.`, aboutUnit("REPEATED", header));
    if (!fractions.some((column) => column.header === header)) {
      throw badInput(
        `file.units names ${inQuotes(header)}, which is not read as a probability, share or rate.`,
        aboutUnit("UNIT_NOT_APPLICABLE", header),
      );
    }
    units.set(header, unit);
  }
  return units;
}

function amountsOf(column: Column, numerals: Numerals, allows: { percentages: boolean; currencies: boolean }): Numbers {
  const currency = numerals.find((numeral) => numeral?.currency)?.currency;
  return numerals.map((numeral, index) => {
    if (numeral?.percent && allows.percentages) return shiftPoint(numeral.value, -2);
    if (numeral?.percent) return column.reject(index, "This must be a plain number, not a percentage.");
    if (!numeral?.currency || numeral.currency === currency || allows.currencies) return numeral?.value;
    return column.reject(
      index,
      `Earlier rows are in ${currency}. Convert all to one currency, or give file.exchangeRates.`,
    );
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

export function statedUnit(caption: string): Unit | undefined {
  if (/%|percent|pct/i.test(caption)) return "PERCENT";
  return /(?<![a-z])bps?\b|basis points/i.test(caption) ? "BASIS_POINTS" : undefined;
}

/** The unit of the numbers that have no percent sign of their own. */
function unitOf(column: Column, numerals: Numerals, quantity: Quantity, warnings: Notice[]): Unit {
  const bare = range(numerals.length).filter((index) => numerals[index]?.value && !numerals[index].percent);
  if (bare.length === 0) return "FRACTION";
  const above = (bound: number) => bare.filter((index) => Math.abs(numerals[index]?.value ?? 0) > bound);
  const describe = (index: number) => describeCell(column.lines[index], column.cells[index]);
  const large = above(1);
  const example = describe(large[0] ?? bare[0]);
  const header = inQuotes(column.header);
  const inPercent = `set file.units to {header: ${header}, unit: PERCENT}`;
  const unclear = (reason: string) =>
    badInput(
      `The column ${header} may hold fractions or percentages: ${reason}. ` +
        `Correct it, or ${inPercent} or FRACTION.`,
      aboutUnit("UNIT_UNCLEAR", column.header),
    );
  const stated = statedUnit(column.caption);
  if (stated) {
    if (quantity === "share" && large.length === 0) throw unclear("its header says percent, but no value is above 1");
    warnings.push(
      info(
        `The column ${header} was read in ${stated}, as its header says. If it is not, set file.units.`,
        aboutUnit("UNIT_FROM_HEADER", column.header, stated),
      ),
    );
    return stated;
  }
  if (numerals.some((numeral) => numeral?.percent)) throw unclear(`${example} has no percent sign, but others do`);
  if (quantity === "share" && above(LARGEST_FRACTION).length === bare.length && 2 * above(100).length < bare.length) {
    const message = `The column ${header} was read in PERCENT, because none of its values can be a fraction, such as ${example}.`;
    warnings.push(caution(message, aboutUnit("UNIT_FROM_VALUES", column.header, "PERCENT")));
    return "PERCENT";
  }
  if (2 * large.length > bare.length) throw unclear(`${example} is above 1`);
  if (quantity === "hazard") return "FRACTION";
  // A few large values may be slips, or the only sign that all are percentages, as most PDs are below 1%.
  for (const index of large) column.reject(index, `This is above 1. If the whole column is in percent, ${inPercent}.`);
  // A PD of 1 marks a default.
  const high = above(HIGH_RATE).filter((index) => numerals[index]?.value !== 1);
  if (quantity === "rate" && large.length === 0 && 4 * high.length >= bare.length) {
    const percent = shiftPoint(numerals[high[0]]?.value ?? 0, 2);
    warnings.push(
      caution(
        `The column ${header} was read as fractions, so ${describe(high[0])} is ${percent}%. If that is too high, ${inPercent}.`,
        aboutUnit("HIGH_FRACTIONS", column.header, "FRACTION"),
      ),
    );
  }
  return "FRACTION";
}
