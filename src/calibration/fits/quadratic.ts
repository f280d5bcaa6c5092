import { range } from "../../common/lists.ts";
import { dot } from "../../numerics/matrix.ts";

const MOST_PIVOTS = 25;

/** The lower triangle L of L · Lᵀ = the rows and columns `kept` of a symmetric matrix, if that is positive definite. */
export function cholesky(matrix: Float64Array[], kept = range(matrix.length)): Float64Array[] | undefined {
  const lower = kept.map((_, i) => new Float64Array(i + 1));
  for (let i = 0; i < kept.length; i++) {
    const row = lower[i];
    for (let j = 0; j <= i; j++) {
      const above = lower[j];
      let rest = matrix[kept[i]][kept[j]];
      for (let k = 0; k < j; k++) rest -= row[k] * above[k];
      row[j] = j < i ? rest / above[j] : Math.sqrt(rest);
    }
    if (!(row[i] > 0)) return undefined;
  }
  return lower;
}

/** The x of L · Lᵀ · x = right. */
export function solveCholesky(lower: Float64Array[], right: number[]): Float64Array {
  const x = Float64Array.from(right);
  for (let i = 0; i < x.length; i++) {
    const row = lower[i];
    for (let k = 0; k < i; k++) x[i] -= row[k] * x[k];
    x[i] /= row[i];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    const row = lower[i];
    x[i] /= row[i];
    for (let k = 0; k < i; k++) x[k] -= row[k] * x[i];
  }
  return x;
}

/**
 * The x from `low` to `high` with the least slope · x + xᵀ · curvature · x / 2, by primal-dual active sets. Undefined
 * if the sets do not settle, which a larger diagonal cures.
 */
export function leastInBox(
  curvature: Float64Array[],
  slope: number[],
  low: number[],
  high: number[],
): number[] | undefined {
  const all = range(slope.length);
  /** The bound at which each variable is held, if any. */
  let held = all.map((): number | undefined => undefined);
  for (let pivot = 0; pivot < MOST_PIVOTS; pivot++) {
    const free = all.filter((k) => held[k] === undefined);
    const lower = cholesky(curvature, free);
    if (!lower) return undefined;
    const x = held.map((bound) => bound ?? 0);
    const descent = (k: number) => -slope[k] - dot(curvature[k], x);
    solveCholesky(lower, free.map(descent)).forEach((value, i) => (x[free[i]] = value));
    const next = held.map((bound, k) => {
      if (bound === undefined) return x[k] < low[k] ? low[k] : x[k] > high[k] ? high[k] : undefined;
      return (bound === low[k] ? descent(k) <= 0 : descent(k) >= 0) ? bound : undefined;
    });
    if (next.every((bound, k) => bound === held[k])) return x;
    held = next;
  }
  return undefined;
}
