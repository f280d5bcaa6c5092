// Columns of CDS spreads as fractions a year. Where the file does not say its unit, all the columns are judged together.
import { badInput, inQuotes } from "../../common/errors.ts";
import { caution, info, type Notice } from "../../common/notices.ts";
import { describeCell, type Cell } from "../cells.ts";
import { parseNumber, shiftPoint, type Numeral } from "../numbers.ts";
import { DECIMAL_PLACES, statedUnit } from "../quantities.ts";
import type { DecimalMark, Unit } from "../source.ts";
import type { Column } from "../values.ts";

export interface SpreadColumn extends Column {
  mark: DecimalMark;
  /** From `file.units`. */
  unit?: Unit;
}

const BASIS_POINTS = / ?bps?$/i;
/** A median spread is below 1,000 basis points, and not below 10. Between these bounds, it may be in any unit. */
const MEDIAN = { mostAsFraction: 0.1, leastInBasisPoints: 10 };
const IN_WORDS: Record<Unit, string> = { FRACTION: "fractions", PERCENT: "percent", BASIS_POINTS: "basis points" };

/** 40 for "40 bp". */
export const withoutUnit = (cell: Cell) => (typeof cell === "string" ? cell.replace(BASIS_POINTS, "") : cell);

/** One list for each column, with undefined for a blank or a bad value. */
export function readSpreads(columns: SpreadColumn[], warnings: Notice[]): (number | undefined)[][] {
  const parsed = columns.map((column) => ({ column, numerals: column.cells.map((_, row) => numeralIn(column, row)) }));
  const bare = parsed.flatMap(({ column, numerals }) =>
    numerals.flatMap((numeral, row) =>
      numeral?.value && !numeral.unit ? [{ column, row, value: numeral.value }] : [],
    ),
  );
  const declared = declaredUnits(columns, warnings);
  const open = bare.filter(({ column }) => !declared.get(column));
  const inferred = open.length > 0 ? inferUnit(open, warnings) : "FRACTION";
  return parsed.map(({ column, numerals }) =>
    numerals.map((numeral) => {
      const unit = numeral?.unit ?? declared.get(column) ?? inferred;
      return numeral && shiftPoint(numeral.value, -DECIMAL_PLACES[unit]);
    }),
  );
}

function numeralIn(column: SpreadColumn, row: number): (Numeral & { unit?: Unit }) | undefined {
  const cell = column.cells[row];
  if (cell === "") return undefined;
  const digits = withoutUnit(cell);
  const numeral = parseNumber(digits, column.mark);
  if (!numeral || numeral.currency || (numeral.percent && digits !== cell)) {
    return column.reject(row, "This is not a spread. Give a number of basis points, a percentage or a fraction.");
  }
  return { ...numeral, unit: numeral.percent ? "PERCENT" : digits === cell ? undefined : "BASIS_POINTS" };
}

/** A unit that is given or stated for some of the columns holds for the rest too, if there is only one. */
function declaredUnits(columns: SpreadColumn[], warnings: Notice[]): Map<Column, Unit | undefined> {
  const own = columns.map(({ unit, caption }) => unit ?? statedUnit(caption));
  const units = [...new Set(own.filter((unit) => unit !== undefined))];
  for (const unit of units) {
    if (columns.some((column) => column.unit === unit)) continue;
    const message = `Spreads were read in ${IN_WORDS[unit]}, as the header says. If they are not, set file.units.`;
    warnings.push(info(message, { reason: "UNIT_FROM_HEADER", path: "file.units", values: { unit } }));
  }
  return new Map(columns.map((column, place) => [column, own[place] ?? (units.length === 1 ? units[0] : undefined)]));
}

function inferUnit(bare: { column: Column; row: number; value: number }[], warnings: Notice[]): Unit {
  const { column, row, value } = bare.toSorted((a, b) => a.value - b.value)[bare.length >> 1];
  const example = describeCell(column.lines[row], column.cells[row]);
  const remedy = `file.units to {header: ${inQuotes(column.header)}, unit: PERCENT}`;
  const cause = { path: "file.units", values: { header: column.header, value } };
  if (value >= MEDIAN.mostAsFraction && value < MEDIAN.leastInBasisPoints) {
    throw badInput(
      `Spreads such as ${example} may be in percent, in basis points or fractions. Set ${remedy}, BASIS_POINTS or FRACTION.`,
      { reason: "UNCLEAR_UNIT", ...cause },
    );
  }
  const unit = value < MEDIAN.mostAsFraction ? "FRACTION" : "BASIS_POINTS";
  for (const each of bare) {
    if (each.value < 0 || each.value >= 1 === (unit === "BASIS_POINTS")) continue;
    each.column.reject(each.row, `The other spreads look like ${IN_WORDS[unit]}. Write all alike, or set file.units.`);
  }
  const percent = shiftPoint(value, 2 - DECIMAL_PLACES[unit]);
  const message = `Spreads were read as ${IN_WORDS[unit]}, so ${example} is ${percent}% a year. If they are in percent, set ${remedy}.`;
  warnings.push((unit === "FRACTION" ? info : caution)(message, { reason: "UNIT_ASSUMED", ...cause }));
  return unit;
}
