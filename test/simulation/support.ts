import { expect } from "vitest";

/** Checks that the means of `sample(path)`, a list, lie within 4.5 standard errors of `expected`. */
export function expectMean(paths, expected, sample) {
  const sums = expected.map(() => 0);
  const squares = expected.map(() => 0);
  for (let path = 0; path < paths; path++) {
    sample(path).forEach((value, k) => {
      sums[k] += value;
      squares[k] += value * value;
    });
  }
  expected.forEach((value, k) => {
    const mean = sums[k] / paths;
    // The second term covers an event too rare to have been seen much.
    const error = Math.sqrt(Math.max(0, squares[k] / paths - mean * mean) / paths) + 2 / paths;
    expect(Math.abs(mean - value), `entry ${k}: ${mean} against ${value}`).toBeLessThan(4.5 * error);
  });
}
