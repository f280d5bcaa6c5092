import fc from "fast-check";
import { expm as mathjsExpm } from "mathjs";
import { describe, expect, it } from "vitest";
import {
  addScaled,
  dot,
  expm,
  frobeniusNorm,
  identity,
  maxRowNorm,
  multiply,
  solve,
} from "../../src/numerics/matrix.ts";
import { normalCdf, normalQuantile } from "../../src/numerics/normal.ts";
import { gaussLegendre } from "../../src/numerics/quadrature.ts";
import { findRoot } from "../../src/numerics/roots.ts";

const entry = fc.integer({ min: -2000, max: 2000 }).map((value) => value / 1000);
const square = fc.integer({ min: 2, max: 6 }).chain((size) => {
  const exactly = { minLength: size, maxLength: size };
  return fc.array(fc.array(entry, exactly), exactly);
});
const distance = (a, b) => frobeniusNorm(addScaled(a, b, -1));

describe("matrices", () => {
  it("exponentiate as mathjs does", () => {
    fc.assert(
      fc.property(square, (a) => {
        const expected = mathjsExpm(a).toArray();
        expect(distance(expm(a), expected)).toBeLessThan(1e-12 * (1 + frobeniusNorm(expected)));
      }),
    );
  });

  it("keep the relative accuracy of a tiny probability", () => {
    const chain = identity(12).map((row, i) => row.map((_, j) => (j === i + 1 ? 0.01 : j === i ? -0.01 : 0)));
    const poisson = (Math.exp(-0.01) * 0.01 ** 11) / 39_916_800;
    expect(expm(chain)[0][11] / poisson).toBeCloseTo(1, 13);
  });

  it("solve a system, and say when it is singular", () => {
    fc.assert(
      fc.property(square, (x) => {
        const a = addScaled(x, identity(x.length), 1 + maxRowNorm(x)).toReversed();
        expect(distance(solve(a, multiply(a, x)), x)).toBeLessThan(1e-12);
      }),
    );
    expect(
      solve(
        [
          [1, 2],
          [2, 4],
        ],
        identity(2),
      ),
    ).toBeUndefined();
  });
});

it.each([1, 2, 7, 40])("integrates the highest power that a Gauss rule of %i points should", (points) => {
  const { nodes, weights } = gaussLegendre(points);
  expect(
    dot(
      weights,
      nodes.map((x) => x ** (2 * points - 1)),
    ),
  ).toBeCloseTo(1 / (2 * points), 14);
});

it("finds smooth, flat and broken roots", () => {
  expect(findRoot((x) => x * x - 2, 0, 10)).toBeCloseTo(Math.SQRT2, 11);
  expect(findRoot((x) => (x - 1) ** 9, -3, 10)).toBeCloseTo(1, 11);
  expect(findRoot((x) => (x < 0.3 ? -1 : 1), 0, 1)).toBeCloseTo(0.3, 11);
  expect(() => findRoot((x) => x * x + 1, -1, 1)).toThrow(/No sign change/);
});

it("has the normal law's tabulated quantile, and inverts it far into the tail", () => {
  expect(normalQuantile(0.975)).toBeCloseTo(1.959963984540054, 14);
  expect(normalCdf(normalQuantile(1e-200)) / 1e-200).toBeCloseTo(1, 11);
});
