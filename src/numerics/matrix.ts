import { range, sum } from "../common/lists.ts";

/** Small and dense, by rows. */
export type Matrix = number[][];

export function tabulate(rows: number, columns: number, entry: (row: number, column: number) => number): Matrix {
  const matrix: Matrix = [];
  for (let i = 0; i < rows; i++) {
    const row: number[] = [];
    for (let j = 0; j < columns; j++) row.push(entry(i, j));
    matrix.push(row);
  }
  return matrix;
}

export const zeros = (rows: number, columns = rows) => tabulate(rows, columns, () => 0);
export const identity = (size: number) => tabulate(size, size, (i, j) => (i === j ? 1 : 0));
export const transpose = (a: Matrix) => tabulate(a[0].length, a.length, (i, j) => a[j][i]);
export const scale = (a: Matrix, factor: number) => a.map((row) => row.map((entry) => entry * factor));

/** a + factor · b */
export const addScaled = (a: Matrix, b: Matrix, factor = 1) =>
  a.map((row, i) => row.map((entry, j) => entry + factor * b[i][j]));

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The row vector v · a. */
export function rowTimes(v: ArrayLike<number>, a: Matrix): number[] {
  const product = new Array<number>(a[0].length).fill(0);
  for (let k = 0; k < a.length; k++) {
    const weight = v[k];
    if (weight === 0) continue;
    const row = a[k];
    for (let j = 0; j < row.length; j++) product[j] += weight * row[j];
  }
  return product;
}

export const multiply = (a: Matrix, b: Matrix): Matrix => a.map((row) => rowTimes(row, b));
export const frobeniusNorm = (a: Matrix) => Math.sqrt(sum(a.map((row) => dot(row, row))));
export const maxRowNorm = (a: Matrix) => Math.max(...a.map((row) => sum(row.map(Math.abs))));

/** The x of a · x = b, by elimination with partial pivoting. Undefined if `a` is singular. */
export function solve(a: Matrix, b: Matrix): Matrix | undefined {
  const size = a.length;
  const rows = a.map((row, i) => [...row, ...b[i]]);
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let i = column + 1; i < size; i++) if (Math.abs(rows[i][column]) > Math.abs(rows[best][column])) best = i;
    [rows[column], rows[best]] = [rows[best], rows[column]];
    const pivot = rows[column];
    if (!(Math.abs(pivot[column]) > 0)) return undefined;
    for (let i = column + 1; i < size; i++) {
      const row = rows[i];
      const factor = row[column] / pivot[column];
      if (factor !== 0) for (let j = column; j < row.length; j++) row[j] -= factor * pivot[j];
    }
  }
  const x = rows.map((row) => row.slice(size));
  for (let i = size - 1; i >= 0; i--) {
    for (let j = 0; j < x[i].length; j++) {
      for (let k = i + 1; k < size; k++) x[i][j] -= rows[i][k] * x[k][j];
      x[i][j] /= rows[i][i];
    }
  }
  return x;
}

/**
 * exp(a · time), by a shifted Taylor series and squaring. Where no off-diagonal entry is negative, as in a generator,
 * nothing is ever subtracted, so even a probability of 1e-20 keeps its relative accuracy.
 */
export function expm(a: Matrix, time = 1): Matrix {
  const size = a.length;
  const shift = Math.max(0, ...range(size).map((i) => -a[i][i] * time));
  const shifted = tabulate(size, size, (i, j) => a[i][j] * time + (i === j ? shift : 0));
  const norm = Math.max(shift, maxRowNorm(shifted));
  if (!Number.isFinite(norm)) throw new RangeError("The matrix exponential needs finite entries.");
  const squarings = Math.max(0, Math.ceil(Math.log2(norm)));
  const step = scale(shifted, 2 ** -squarings);
  let term = identity(size);
  let result = term;
  // The step's norm is at most 1 and 1/20! is below 1e-18. An entry that is k moves away begins at order k.
  for (let order = 1; order <= 20 + size; order++) {
    term = scale(multiply(term, step), 1 / order);
    if (term.every((row, i) => row.every((entry, j) => Math.abs(entry) <= 1e-18 * Math.abs(result[i][j])))) break;
    result = addScaled(result, term);
  }
  result = scale(result, Math.exp(-shift * 2 ** -squarings));
  for (let i = 0; i < squarings; i++) result = multiply(result, result);
  return result;
}
