import { range } from "../../common/lists.ts";

const MOST_PIVOTS = 25;

/** The dot product of entries `start` to `end`. Fits spend their time here, and four sums run side by side. */
export function dotRange(a: Float64Array, b: Float64Array, start = 0, end = a.length): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = start;
  for (; i + 3 < end; i += 4) {
    first += a[i] * b[i];
    second += a[i + 1] * b[i + 1];
    third += a[i + 2] * b[i + 2];
    fourth += a[i + 3] * b[i + 3];
  }
  for (; i < end; i++) first += a[i] * b[i];
  return first + second + third + fourth;
}

/** The lower triangle L of L · Lᵀ = the rows and columns `kept` of a symmetric matrix, if that is positive definite. */
function cholesky(matrix: Float64Array[], kept: number[]): Float64Array[] | undefined {
  const lower = kept.map((_, i) => new Float64Array(i + 1));
  for (let i = 0; i < kept.length; i++) {
    const row = lower[i];
    for (let j = 0; j <= i; j++) {
      const above = lower[j];
      const rest = matrix[kept[i]][kept[j]] - dotRange(row, above, 0, j);
      row[j] = j < i ? rest / above[j] : Math.sqrt(rest);
    }
    if (!(row[i] > 0)) return undefined;
  }
  return lower;
}

/** Replaces x with L⁻¹ · x, where x is zero before `start`. */
function solveLower(lower: Float64Array[], x: Float64Array, start: number): void {
  for (let i = start; i < x.length; i++) x[i] = (x[i] - dotRange(lower[i], x, start, i)) / lower[i][i];
}

/** The diagonal of the inverse of a symmetric matrix, if that is positive definite. */
export function inverseDiagonal(matrix: Float64Array[]): number[] | undefined {
  const lower = cholesky(matrix, range(matrix.length));
  return lower?.map((_, k) => {
    const column = new Float64Array(lower.length).with(k, 1);
    solveLower(lower, column, k);
    return dotRange(column, column);
  });
}

/** The x of L · Lᵀ · x = right. */
function solveCholesky(lower: Float64Array[], right: number[]): Float64Array {
  const x = Float64Array.from(right);
  solveLower(lower, x, 0);
  for (let i = x.length - 1; i >= 0; i--) {
    const row = lower[i];
    x[i] /= row[i];
    for (let k = 0; k < i; k++) x[k] -= row[k] * x[i];
  }
  return x;
}

/** The x of matrix · x = right, if the symmetric `matrix` is positive definite. Only its lower triangle is read. */
export function solvePositive(matrix: Float64Array[], right: number[]): Float64Array | undefined {
  const lower = cholesky(matrix, range(matrix.length));
  return lower && solveCholesky(lower, right);
}

/**
 * The x from `low` to `high` with the least slope · x + xᵀ · curvature · x / 2, by primal-dual active sets. Undefined
 * if the sets do not converge, which a larger diagonal cures.
 */
export function leastInBox(
  curvature: Float64Array[],
  slope: number[],
  low: number[],
  high: number[],
): Float64Array | undefined {
  const all = range(slope.length);
  /** The bound at which each variable is held, if any. */
  let held = low.map((bound): number | undefined => (bound === 0 ? bound : undefined));
  for (let pivot = 0; pivot < MOST_PIVOTS; pivot++) {
    const free = all.filter((k) => held[k] === undefined);
    const lower = cholesky(curvature, free);
    if (!lower) return undefined;
    const x = Float64Array.from(held, (bound) => bound ?? 0);
    const descent = (k: number) => -slope[k] - dotRange(curvature[k], x);
    solveCholesky(lower, free.map(descent)).forEach((value, i) => (x[free[i]] = value));
    const next = held.map((bound, k) => {
      if (bound === undefined) return x[k] < low[k] ? low[k] : x[k] > high[k] ? high[k] : undefined;
      if (low[k] === high[k]) return bound;
      return (bound === low[k] ? descent(k) <= 0 : descent(k) >= 0) ? bound : undefined;
    });
    if (next.every((bound, k) => bound === held[k])) return x;
    held = next;
  }
  return undefined;
}

/** Marquardt's damping, which shortens a step by growing the diagonal. `floor` lets it act where the diagonal is zero. */
export const damped = (curvature: Float64Array[], damping: number, floor: number) =>
  curvature.map((row, i) => row.with(i, row[i] + damping * (row[i] + floor)));
