import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cohortLikelihood } from "../../../src/calibration/dependence/correlation/cohort-likelihood.ts";
import { regressCycle } from "../../../src/calibration/dependence/correlation/regression.ts";
import { range, sum } from "../../../src/common/lists.ts";
import { assetCorrelation } from "../../../src/index.ts";
import { normalCdf, normalDensity } from "../../../src/numerics/normal.ts";
import { madeUpCounts } from "../../support/estimation.ts";
import { expectClose } from "../support.ts";

const reasonsOf = ({ notices }) => notices.map(({ reason }) => reason);
const poolOf = (defaults, obligors = 500) =>
  defaults.map((count, k) => ({ period: `${2001 + k}`, rating: "B", obligors, defaults: count }));

describe("the likelihood of a cohort", () => {
  const byTrapezoid = (counts, thresholds, loading) => {
    const edges = [Infinity, ...thresholds, -Infinity];
    const given = (z) =>
      counts.reduce(
        (p, count, j) => p * (normalCdf(edges[j] - loading * z) - normalCdf(edges[j + 1] - loading * z)) ** count,
        1,
      );
    return Math.log(sum(range(9001).map((k) => 0.002 * given(0.002 * k - 9) * normalDensity(0.002 * k - 9))));
  };
  const of = (counts, thresholds, loading) => cohortLikelihood([[{ counts, firstThreshold: 0 }]], thresholds, loading);

  it.each([
    [[180, 15, 5], [-1.3, -2], 0.4],
    [[1000, 0], [-4], 3],
    [[0, 0, 40], [1, -1], 1.5],
  ])("of %j is that of a fine trapezoid rule", (counts, thresholds, loading) => {
    expectClose(of(counts, thresholds, loading).value, byTrapezoid(counts, thresholds, loading), 1e-7);
  });

  it("has the derivatives that it reports", () => {
    const at = (shift, variance = 0.25) => of([180, 15, 5], [-1.3 + shift, -2], Math.sqrt(variance));
    const { gradient, information, varianceSlope } = at(0);
    expectClose(gradient[0], (at(1e-5).value - at(-1e-5).value) / 2e-5, 1e-6);
    expectClose(
      [information[0][0], information[1][0]],
      range(2).map((k) => (at(-1e-5).gradient[k] - at(1e-5).gradient[k]) / 2e-5),
      1e-5,
    );
    expectClose(varianceSlope, (at(0, 0.25001).value - at(0, 0.24999).value) / 2e-5, 1e-6);
  });
});

describe("asset correlation", () => {
  it("recovers the copula that the product simulates", () => {
    const fits = range(6).map(
      (seed) =>
        assetCorrelation({ counts: madeUpCounts({ names: 600, years: 30, seed, correlation: 0.15 }) }).correlation,
    );
    // The mean of the six has a standard error of about 0.015.
    expectClose(sum(fits.map(({ value }) => value)) / 6, 0.15, 0.04);
  });

  it("is the variance of the yearly probits where cohorts are huge", () => {
    const probits = [-2.4, -2.2, -2, -2, -1.8, -1.6];
    const fit = assetCorrelation({
      counts: poolOf(
        probits.map((x) => Math.round(1e8 * normalCdf(x))),
        1e8,
      ),
    });
    expectClose(fit.correlation.value, 0.4 / 6 / (1 + 0.4 / 6), 1e-5);
    expectClose(
      fit.periods.map(({ index }) => index),
      probits.map((x) => -(x + 2) / Math.sqrt(0.4 / 6)),
      1e-3,
    );
  });

  it("is zero where the years are alike, and says so", () => {
    const fit = assetCorrelation({ counts: poolOf([10, 10, 10, 10, 10]) });
    expect(fit).toMatchObject({ correlation: { value: 0, lower: 0 }, test: { statistic: 0, pValue: 0.5 } });
    expectClose(fit.defaultProbabilities(), [0.02]);
    expect(reasonsOf(fit)).toEqual(["ESTIMATE_AT_LIMIT", "NOT_SIGNIFICANT", "SHORT_HISTORY"]);
    expect(() => fit.regression(range(5).map((k) => ({ period: 2001 + k, gdp: k })))).toThrow("no cycle");
  });

  it("gives an ordered interval for any table, however odd", () => {
    const cell = fc.tuple(fc.constantFrom(1, 7, 300, 1e6), fc.constantFrom(0, 0, 0.01, 0.3, 1));
    const property = fc.property(fc.array(fc.tuple(cell, cell), { minLength: 5, maxLength: 7 }), (years) => {
      const rows = years.flatMap((cells, year) =>
        cells.map(([obligors, share], k) => ({
          period: `P${year}`,
          rating: `R${k}`,
          obligors,
          defaults: Math.round(share * obligors),
        })),
      );
      const { correlation, logLikelihood } = assetCorrelation({
        counts: [...rows, { period: "P0", rating: "X", obligors: 40, defaults: 10 }],
      });
      expect(
        [0, correlation.lower, correlation.value, correlation.upper, 0.9].every(
          (x, k, all) => k === 0 || x >= all[k - 1],
        ),
      ).toBe(true);
      expect(logLikelihood).toBeLessThan(0);
    });
    fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 8) });
  });

  it.each([
    [poolOf([5, 9, 3, 8]), "TOO_FEW_PERIODS"],
    [poolOf([1, 2, 3, 2, 1]), "TOO_FEW_EVENTS"],
    [poolOf([1, 2, 501, 2, 1]), "MORE_DEFAULTS_THAN_OBLIGORS"],
    [poolOf([1, 2, 30.5, 2, 1]), "NOT_WHOLE"],
    [[...poolOf([5, 9, 3, 8, 7]), ...poolOf([1])], "REPEATED"],
    [poolOf([500, 500, 500, 500, 500]), "NO_VARIATION"],
  ])("refuses a table: %#", (counts, reason) => {
    expect(() => assetCorrelation({ counts })).toThrow(expect.objectContaining({ reason }));
  });
});

describe("the regression on macro series", () => {
  it("is least squares where each index is known: Anscombe's first set (1973)", () => {
    const x = [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5];
    const y = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];
    // Every index is shrunk by the same 0.64, which the regression undoes.
    const periods = y.map((value, k) => ({ period: `${k}`, index: 0.64 * value, standardDeviation: 0.6 }));
    const series = { variables: ["x"], rows: x.map((value, k) => ({ period: `${k}`, values: [value] })) };
    const { terms, rSquared, pValue } = regressCycle({ periods, level: 0.95, series });
    expectClose(
      terms.map(({ coefficient, standardError }) => [coefficient, standardError]),
      [
        [3.0001, 1.1247],
        [0.5001, 0.1179],
      ],
      1e-4,
    );
    expectClose([rSquared, pValue], [0.66654, 0.00217], 1e-5);
  });

  const fit = assetCorrelation({ counts: poolOf([4, 22, 9, 3, 30, 12, 6, 8, 15, 2]) });
  const gdp = [3.5, -1, 2, 4, -2, 1, 3, 2.2, 0.5, 4.5];
  const seriesWith = (more) => gdp.map((value, k) => ({ period: 2001 + k, gdp: value, ...more(value, k) }));

  it("turns values into a common factor, and warns beyond those seen", () => {
    const regression = fit.regression(seriesWith(() => ({})));
    const { commonFactor, defaultProbabilities, notices } = regression.scenario([-4]);
    expectClose(commonFactor.value, regression.terms[0].coefficient - 4 * regression.terms[1].coefficient);
    expectClose(
      [defaultProbabilities[0].value, defaultProbabilities[0].upper],
      [commonFactor.value, commonFactor.lower].flatMap(fit.defaultProbabilities),
    );
    expect(notices).toMatchObject([{ reason: "OUTSIDE_OBSERVED_RANGE", values: { lowest: -2, highest: 4.5 } }]);
    expect(regression.scenario([1]).notices).toEqual([]);
    expect(() => regression.scenario([1, 2])).toThrow('one finite number for each of "gdp"');
  });

  it("warns of a weak relation and of values never seen together, and refuses collinear series", () => {
    expect(reasonsOf(fit.regression(seriesWith((_, k) => ({ gdp: k % 2 }))))).toEqual(["WEAK_RELATION"]);
    const close = fit.regression(seriesWith((value, k) => ({ jobs: value + (k % 3) / 5 })));
    expect(reasonsOf(close.scenario([-1, 4]))).toEqual(["UNSEEN_COMBINATION", "NEARLY_COLLINEAR"]);
    expect(() => fit.regression(seriesWith((value) => ({ jobs: 7 - value / 3 })))).toThrow(
      '"jobs" is collinear with "gdp"',
    );
    expect(() => fit.regression(seriesWith(() => ({ jobs: 7 })))).toThrow("the same in every period");
  });
});
