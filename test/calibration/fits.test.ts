import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { diagonalAdjustment, quasiOptimization, weightedAdjustment } from "../../src/calibration/fits/adjustments.ts";
import { fitDistance } from "../../src/calibration/fits/best-fit.ts";
import { fitGenerator } from "../../src/calibration/fits/fit-generator.ts";
import { logLikelihood } from "../../src/calibration/fits/likelihood.ts";
import { principalLogarithm } from "../../src/calibration/fits/logarithm.ts";
import { movesFrom, sensitivities } from "../../src/calibration/fits/sensitivities.ts";
import { rowShares, unheldRatings } from "../../src/calibration/observed.ts";
import { range, sum } from "../../src/common/lists.ts";
import { textsOf } from "../../src/common/notices.ts";
import { closeRows } from "../../src/model/generator.ts";
import { addScaled, expm, scale } from "../../src/numerics/matrix.ts";
import { expectClose, generators, labels, squares } from "./support.ts";

const METHODS = ["BEST_FIT", "DIAGONAL_ADJUSTMENT", "WEIGHTED_ADJUSTMENT", "QUASI_OPTIMIZATION"];

function fromCounts(counts, horizon = 1) {
  const [ratings, starters] = [labels(counts.length), counts.map(sum)];
  const unobservedRatings = unheldRatings(ratings, starters);
  return { ratings, horizon, matrix: rowShares(counts), counts, starters, unobservedRatings };
}

const nudged = (rates, { from, to }, step) =>
  closeRows(rates.with(from, rates[from].with(to, Math.max(0, rates[from][to] + step))));

describe("the logarithm", () => {
  it("undoes the exponential where eigenvalues are complex or repeated", () => {
    const cycle = closeRows([
      [0, 1.5, 0],
      [0, 0, 1.5],
      [1.5, 0, 0],
    ]);
    const chain = closeRows([
      [0, 2, 0],
      [0, 0, 2],
      [0, 0, 0],
    ]);
    for (const generator of [cycle, chain]) expectClose(principalLogarithm(expm(generator)), generator, 1e-12);
  });

  it.each([
    [
      "negative",
      [
        [0.1, 0.8, 0.1],
        [0.8, 0.1, 0.1],
        [0, 0, 1],
      ],
    ],
    [
      "zero",
      [
        [0.45, 0.45, 0.1],
        [0.45, 0.45, 0.1],
        [0, 0, 1],
      ],
    ],
  ])("does not exist with a %s eigenvalue", (_, matrix) => expect(principalLogarithm(matrix)).toBeUndefined());
});

it("adjusts a row as each method defines it", () => {
  const logarithm = [[-0.3, 0.3, 0.1, -0.1], ...range(3).map(() => [0, 0, 0, 0])];
  expectClose(diagonalAdjustment(logarithm)[0], [-0.4, 0.3, 0.1, 0]);
  expectClose(weightedAdjustment(logarithm)[0], [-0.3, 0.225, 0.075, 0]);
  expectClose(quasiOptimization(logarithm)[0], [-0.3 - 0.1 / 3, 0.3 - 0.1 / 3, 0.1 - 0.1 / 3, 0]);
});

it.each([1, 40])("differentiates the exponential as finite differences do, at speed %d", (speed) => {
  const generator = scale(
    closeRows([
      [0, 0.5, 0.01],
      [0.02, 0, 0.03],
      [0, 0, 0],
    ]),
    speed,
  );
  const moves = movesFrom([0, 1], 3);
  sensitivities(generator, moves).forEach((derivative, k) => {
    const [up, down] = [1e-5, -1e-5].map((step) => expm(nudged(generator, moves[k], step)));
    expectClose([...derivative], scale(addScaled(up, down, -1), 1 / 2e-5), 1e-8);
  });
});

it("recovers any generator from its own matrix, by every method", () => {
  fc.assert(
    fc.property(generators, fc.constantFrom(0.25, 1, 2), (generator, horizon) => {
      const observed = fromCounts(scale(expm(generator, horizon), 1e6), horizon);
      for (const method of [...METHODS, "EXPECTATION_MAXIMIZATION"]) {
        expectClose(fitGenerator(observed, method).rates, generator, 1e-5);
      }
    }),
    { numRuns: 25 },
  );
});

it("leaves no rate whose change would improve the best fit or the likelihood", () => {
  const tables = squares(fc.nat(12)).map((rows) =>
    addScaled(
      rows,
      rows.map((row, i) => row.map((_, j) => +(i === j && i < rows.length - 1))),
      30,
    ),
  );
  fc.assert(
    fc.property(tables, (counts) => {
      const observed = fromCounts(counts);
      const best = fitGenerator(observed, "BEST_FIT");
      const likeliest = fitGenerator(observed, "EXPECTATION_MAXIMIZATION");
      for (const move of movesFrom(range(counts.length - 1), counts.length)) {
        for (const step of [1e-4, -1e-4]) {
          expect(fitDistance(nudged(best.rates, move, step), observed.matrix)).toBeGreaterThan(best.fitError - 1e-9);
          expect(logLikelihood(nudged(likeliest.rates, move, step), counts)).toBeLessThan(
            likeliest.logLikelihood + 1e-8,
          );
        }
      }
    }),
    { numRuns: 25 },
  );
});

it("gives a valid generator for any table of counts, however sparse", () => {
  fc.assert(
    fc.property(squares(fc.nat(2)), fc.constantFrom("BEST_FIT", "EXPECTATION_MAXIMIZATION"), (counts, method) => {
      fc.pre(sum(counts.flat()) > 0);
      const observed = fromCounts(counts);
      const { rates, fitError, precision } = fitGenerator(observed, method);
      expect(fitError).toBeLessThan(2);
      expect(precision.standardErrors.flat().every(Number.isFinite)).toBe(true);
      rates.forEach((row, from) => {
        expect(Math.min(...row.toSpliced(from, 1))).toBeGreaterThanOrEqual(0);
        if (observed.starters[from] === 0) expect(row[from]).toBe(0);
      });
    }),
    { numRuns: 30 },
  );
});

it("gives one rating's closed-form rate, exposure and standard error", () => {
  const { rates, precision } = fitGenerator(
    fromCounts(
      [
        [800, 200],
        [0, 0],
      ],
      2,
    ),
    "EXPECTATION_MAXIMIZATION",
  );
  const rate = -Math.log(0.8) / 2;
  expectClose(rates[0][1], rate, 1e-8);
  expectClose(precision.years[0], 200 / rate, 1e-4);
  expectClose(precision.standardErrors[0][1], Math.sqrt(0.2 / (0.8 * 1000)) / 2, 1e-7);
});

it("says when a fit is loose, a rating empties, or nothing leads to default", () => {
  const warnings = (counts) => textsOf(fitGenerator(fromCounts(counts), "BEST_FIT").warnings).join(" ");
  expect(
    warnings([
      [1, 8, 1],
      [8, 1, 1],
      [0, 0, 0],
    ]),
  ).toMatch(/The fit is loose/);
  expect(
    warnings([
      [9, 1, 0],
      [0, 0, 3],
      [0, 0, 0],
    ]),
  ).toMatch(/Nobody who began in R2 ended there/);
  expect(
    warnings([
      [5, 0, 0],
      [0, 5, 0],
      [0, 0, 0],
    ]),
  ).toMatch(/No moves lead from R1, R2 to default/);
});
