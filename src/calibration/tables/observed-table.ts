import { checkBetween, LONGEST_TIME } from "../../common/checks.ts";
import { badInput, listSome, inQuotes } from "../../common/errors.ts";
import { range, sum } from "../../common/lists.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import { transpose } from "../../numerics/matrix.ts";
import { rowShares, unheldRatings, unobservedWarnings, type ObservedMatrix } from "../observed.ts";
import { arrangeTable, type LabelledTable, type Layout } from "./layout.ts";
import { transposedError } from "./roles.ts";

/** Years: about a day. */
const SHORTEST_HORIZON = 0.0025;

export type MatrixUnit = "FRACTIONS" | "PERCENTAGES" | "COUNTS";

interface TableOptions {
  /** Years. */
  horizon: number;
  /** If omitted, told from the numbers. */
  unit?: MatrixUnit;
  /** Decides whole numbers whose rows sum to about 100. */
  preferCounts?: boolean;
}

/** A row of probabilities may sum to this much more than 1, through rounding. */
const MOST_EXCESS = 0.01;
/** Weighted counts need not be whole. */
const SMALLEST_COUNT = 1e-6;

/** The transition matrix in a user's table, without withdrawals and with default absorbing. */
export function observeTable(table: LabelledTable, options: TableOptions, warnings: Notice[]): ObservedMatrix {
  checkBetween("horizon", options.horizon, SHORTEST_HORIZON, LONGEST_TIME);
  const layout = arrangeTable(table, warnings);
  const { ratings } = layout;
  const last = ratings.length - 1;
  const amounts = layout.amounts.map((row, from) => (from < last ? row : row.map(() => 0)));
  const totals = amounts.map(sum);
  if (sum(totals) === 0)
    throw badInput("The matrix has no entry above zero from a live rating. Check the file.", {
      reason: "EMPTY_MATRIX",
      path: "file",
    });
  const unit = options.unit ?? guessUnit(layout, options.preferCounts ?? false, warnings);
  if (unit === "COUNTS") checkCounts(layout, warnings);
  else checkRowSums(layout, unit === "FRACTIONS" ? 1 : 100, warnings);
  if (sum(layout.amounts[last].slice(0, last)) > 0) {
    warnings.push(
      caution(`Moves out of ${ratings[last]} were dropped: it is default, which nobody leaves.`, {
        reason: "CURES_DROPPED",
        path: "file.defaultRatings",
        values: { rating: ratings[last] },
      }),
    );
  }
  const unobservedRatings = unheldRatings(ratings, totals);
  warnings.push(...unobservedWarnings(unobservedRatings));
  const counted = unit === "COUNTS" && { counts: amounts, starters: totals };
  return { ratings, horizon: options.horizon, matrix: rowShares(amounts), unobservedRatings, ...counted };
}

/** The live rows' sums, withdrawals included. */
const rowSums = ({ amounts, withdrawn }: Layout) => amounts.slice(0, -1).map((row, i) => sum(row) + withdrawn[i]);

function guessUnit(layout: Layout, preferCounts: boolean, warnings: Notice[]): MatrixUnit {
  const sums = rowSums(layout).filter((total) => total > 0);
  const middle = sums.sort((a, b) => a - b)[(sums.length - 1) >> 1];
  if (![...layout.amounts.flat(), ...layout.withdrawn].every(Number.isInteger)) {
    return middle < 10 ? "FRACTIONS" : "PERCENTAGES";
  }
  if (sums.every((total) => total === 1) && !preferCounts) return "FRACTIONS";
  const allWithin = (low: number, high: number) => sums.every((total) => total >= low && total <= high);
  const fullRows = sums.filter((total) => Math.abs(total - 100) <= 100 * MOST_EXCESS).length;
  // Percentages may all be short of withdrawals, or some rows may hold a slip.
  if (!allWithin(75, 101) && !(allWithin(0, 130) && fullRows >= sums.length / 2)) return "COUNTS";
  const unit = preferCounts ? "COUNTS" : "PERCENTAGES";
  warnings.push(
    caution(`Whole numbers in rows that sum to about 100 were read as ${unit}. If they are not, give unit.`, {
      reason: "UNIT_ASSUMED",
      path: "unit",
      values: { unit },
    }),
  );
  return unit;
}

function checkCounts({ ratings, amounts }: Layout, warnings: Notice[]): void {
  const row = amounts.findIndex((counts) => counts.some((count) => count > 0 && count < SMALLEST_COUNT));
  if (row >= 0)
    throw badInput(`Row ${inQuotes(ratings[row])} has a count below ${SMALLEST_COUNT}. Check unit.`, {
      reason: "COUNT_TOO_SMALL",
      path: "unit",
      values: { rating: ratings[row] },
    });
  if (!amounts.flat().every(Number.isInteger)) {
    warnings.push(
      caution("Some counts are not whole. The likelihood and the intervals take them as numbers of obligors.", {
        reason: "FRACTIONAL_COUNTS",
        path: "unit",
      }),
    );
  }
}

/** `whole` is what a full row sums to. */
function checkRowSums(layout: Layout, whole: number, warnings: Notice[]): void {
  const shares = rowSums(layout).map((total) => total / whole);
  const describe = (row: number) => `${inQuotes(layout.ratings[row])} (${toDigits(100 * shares[row], 5)}%)`;
  const isOver = (share: number) => share > 1 + MOST_EXCESS + 1e-12;
  const rows = range(shares.length);
  const over = rows.filter((row) => isOver(shares[row]));
  const slack = roundingOfRow(layout, whole);
  const short = rows.filter((row) => shares[row] > 0 && shares[row] < 1 - slack);
  const columns = transpose(layout.amounts).map((column) => sum(column) / whole);
  const columnsAreWhole = rows.every((column) => Math.abs(columns[column] - 1) <= slack);
  if (columnsAreWhole && over.length + short.length > 0 && sum(layout.amounts[rows.length].slice(0, -1)) > 0) {
    throw transposedError();
  }
  if (over.length > 0) {
    throw badInput(
      `These rows sum to more than 101%: ${listSome(over.map(describe))}. ` +
        "Correct them, or give unit: COUNTS if the cells are not probabilities.",
      { reason: "ROWS_OVER_WHOLE", path: "file", values: { ratings: over.map((row) => layout.ratings[row]) } },
    );
  }
  if (short.length > 0) {
    warnings.push(
      caution(`These rows were short of 100% and were scaled up: ${listSome(short.map(describe), 25)}.`, {
        reason: "ROWS_SCALED_UP",
        path: "file",
        values: { ratings: short.map((row) => layout.ratings[row]) },
      }),
    );
  }
}

/** The share of a whole row that rounding each cell to the table's last printed digit can lose. */
function roundingOfRow({ amounts }: Layout, whole: number): number {
  const printedTo = (step: number) => amounts.flat().every((x) => Math.abs(x / step - Math.round(x / step)) < 1e-6);
  const step = [1e-2, 1e-3, 1e-4, 1e-5].find((share) => printedTo(share * whole)) ?? 1e-6;
  return Math.min(MOST_EXCESS, ((amounts.length + 1) * step) / 2) + 1e-12;
}
