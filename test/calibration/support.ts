import fc from "fast-check";
import { expect } from "vitest";
import { closeRows } from "../../src/model/generator.ts";

export function expectClose(actual, expected, tolerance = 1e-10) {
  const [got, wanted] = [actual, expected].map((values) => [values].flat(2));
  expect(got).toHaveLength(wanted.length);
  const misses = got.flatMap((value, i) => (Math.abs(value - wanted[i]) <= tolerance ? [] : [[i, value, wanted[i]]]));
  expect(misses).toEqual([]);
}

export const labels = (size) => Array.from({ length: size }, (_, i) => (i === size - 1 ? "D" : `R${i + 1}`));

/** Squares of 2 to 6 ratings whose default row is zero. */
export const squares = (cell) =>
  fc.integer({ min: 2, max: 6 }).chain((size) => {
    const row = fc.array(cell, { minLength: size, maxLength: size });
    return fc.array(row, { minLength: size - 1, maxLength: size - 1 }).map((rows) => [...rows, Array(size).fill(0)]);
  });

export const generators = squares(fc.integer({ min: -100, max: 300 }).map((n) => Math.max(0, n) / 1000)).map(closeRows);
