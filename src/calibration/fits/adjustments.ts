// Three ways to turn a matrix logarithm, which may have negative rates, into a valid generator.
import { sum } from "../../common/lists.ts";
import { closeRows } from "../../model/generator.ts";
import type { Matrix } from "../../numerics/matrix.ts";

const positiveRates = (row: number[], from: number) => row.map((rate, to) => (to !== from && rate > 0 ? rate : 0));

/** Negative rates become 0, and the diagonal closes the row. */
export const diagonalAdjustment = (logarithm: Matrix) => closeRows(logarithm.map(positiveRates));

/** Negative rates become 0, the diagonal stays, and the positive rates shrink in proportion. */
export function weightedAdjustment(logarithm: Matrix): Matrix {
  const rows = logarithm.map((row, from) => {
    const rates = positiveRates(row, from);
    const total = sum(rates);
    return rates.map((rate) => (rate > 0 ? (rate * Math.max(0, -row[from])) / total : 0));
  });
  return closeRows(rows);
}

/** Each row becomes the valid row that is nearest to it in the Euclidean norm. */
export function quasiOptimization(logarithm: Matrix): Matrix {
  return closeRows(logarithm.map(projectRow));
}

/** The projection lowers every entry by one amount and stops the rates at 0. The amount makes the row sum to 0. */
function projectRow(row: number[], from: number): number[] {
  let [total, count] = [row[from], 1];
  for (const rate of row.toSpliced(from, 1).sort((a, b) => b - a)) {
    if (rate <= total / count) break;
    total += rate;
    count++;
  }
  return row.map((rate) => Math.max(0, rate - total / count));
}
