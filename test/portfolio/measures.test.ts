import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { textsOf } from "../../src/common/notices.ts";
import { distributionOf } from "../../src/portfolio/measures/distribution.ts";
import { histograms } from "../../src/portfolio/measures/histogram.ts";
import { measureChange, measureRisk } from "../../src/portfolio/measures/measures.ts";
import { tailWarnings } from "../../src/portfolio/measures/tail-warnings.ts";
import { GENERATOR, positionsOf, riskOf } from "./support.ts";

const distributionFrom = (losses, weights) =>
  distributionOf({ losses: Float64Array.from(losses), weights: weights && Float64Array.from(weights) });
const valueOf = (distribution, kind, argument) => measureRisk({ distribution, measure: { kind, ...argument } }).value;

describe("risk measures", () => {
  it("split an atom at the boundary", () => {
    const distribution = distributionFrom(range(100).map((path) => (path < 2 ? 100 : 0)));
    expect(valueOf(distribution, "valueAtRisk", { level: 0.95 })).toBe(0);
    expect(valueOf(distribution, "expectedShortfall", { level: 0.95 })).toBeCloseTo(40, 10);
    expect(valueOf(distribution, "valueAtRisk", { level: 0.98 })).toBe(0);
    expect(valueOf(distribution, "valueAtRisk", { level: 0.981 })).toBe(100);
    expect(valueOf(distribution, "probabilityOfLossAbove", { loss: 100 })).toBe(0);
  });

  it("widen the shortfall's error where another seed could put the value at risk below a gap", () => {
    const shortfallAt = (large) =>
      measureRisk({
        distribution: distributionFrom(range(2000).map((path) => (path < large ? 100 + (path % 2) / 100 : 0))),
        measure: { kind: "expectedShortfall", level: 0.95 },
      });
    // With a 5% chance of 100, the estimate is min(100, a binomial count), whose deviation is 0.58 × √95.
    expect(shortfallAt(105).standardError).toBeCloseTo(0.58 * Math.sqrt(95), -0.3);
    expect(shortfallAt(105).warning).toMatch(/near a gap/);
    expect(shortfallAt(200).standardError).toBeLessThan(0.01);
    expect(shortfallAt(200).warning).toBeUndefined();
  });

  it("treat a whole weight as so many copies of the path, and are never NaN", () => {
    const paths = fc.array(fc.tuple(fc.integer({ min: -3, max: 9 }), fc.integer({ min: 1, max: 4 })), { minLength: 2 });
    const levels = fc.constantFrom(1e-300, 0.1, 0.5, 0.9, 0.99, 1 - 1e-16);
    const property = fc.property(paths, levels, (pairs, level) => {
      const weighted = distributionFrom(
        pairs.map(([loss]) => loss),
        pairs.map(([, weight]) => weight),
      );
      const copied = distributionFrom(pairs.flatMap(([loss, weight]) => range(weight).map(() => loss)));
      for (const kind of [
        "expectedLoss",
        "standardDeviation",
        "valueAtRisk",
        "expectedShortfall",
        "probabilityOfLossAbove",
      ]) {
        const measure = { kind, level, loss: 2 };
        const { value, standardError } = measureRisk({ distribution: weighted, measure });
        expect(value).toBeCloseTo(valueOf(copied, kind, measure), 9);
        expect(Number.isFinite(standardError)).toBe(true);
      }
    });
    fc.assert(property);
  });

  it.each([undefined, 0.99])(
    "have standard errors that match their scatter over seeds (aim: %s)",
    (importanceLevel) => {
      const book = positionsOf(60, (n) => ({ exposure: 1 + 5 * Math.sin(n) ** 2, pd: 0.03, sector: `S${n % 3}` }));
      const measures = [
        { kind: "expectedLoss" },
        { kind: "standardDeviation" },
        { kind: "valueAtRisk", level: 0.98 },
        { kind: "expectedShortfall", level: 0.98 },
        { kind: "probabilityOfLossAbove", loss: 25 },
      ];
      const runs = range(100).map((seed) => {
        const settings = { copula: { correlation: 0.25, sectorCorrelation: 0.6, importanceLevel }, paths: 5000, seed };
        const [base, stressed] = [{}, { scenario: { clockScale: 1.3 } }].map((variant) =>
          riskOf(book, settings, variant),
        );
        const changes = measures.map((measure) =>
          measureChange({ subject: stressed.distribution, baseline: base.distribution, measure }),
        );
        const bySector = base.contributions(0.98, "SECTOR").find(({ name }) => name === "S0").estimate;
        return [bySector, ...changes.flatMap((own) => [own.baseline, own.difference, own.share, own.relativeChange])];
      });
      runs[0].forEach((_, figure) => {
        const mean = sum(runs.map((run) => run[figure].value)) / runs.length;
        const scatter = Math.sqrt(sum(runs.map((run) => (run[figure].value - mean) ** 2)) / (runs.length - 1));
        const stated = Math.sqrt(sum(runs.map((run) => run[figure].standardError ** 2)) / runs.length);
        expect(Math.abs(Math.log(stated / scatter)), `figure ${figure}: ${stated} for ${scatter}`).toBeLessThan(0.3);
      });
    },
  );

  it("warn of a level that too few paths reach", () => {
    const distribution = distributionFrom(range(10_000));
    const warn = (level) => textsOf(tailWarnings({ distribution, measures: [{ kind: "valueAtRisk", level }] }));
    expect(warn(0.99)).toEqual([]);
    expect(warn(0.999)).toEqual([expect.stringContaining("Only 10 of 10000 paths")]);
  });
});

describe("contributions", () => {
  const book = positionsOf(40, (n) => ({
    exposure: 1 + (n % 3),
    rating: "ABC"[n % 3],
    sector: n % 5 ? `S${n % 2}` : undefined,
    maturity: n % 4 ? "2030-01-01" : "2025-08-01",
    guarantor: n % 6 === 2 ? "o0" : undefined,
  }));

  it("sum to expected shortfall, by any grouping and under either engine", () => {
    const cases = fc.record({
      mode: fc.constantFrom("DEFAULT", "MIGRATION"),
      copula: fc.constantFrom(undefined, { correlation: 0.3 }, { correlation: 0.3, importanceLevel: 0.99 }),
      level: fc.constantFrom(0.01, 0.9, 0.9999),
      by: fc.constantFrom("OBLIGOR", "SECTOR", "RATING"),
    });
    const property = fc.property(cases, ({ level, by, ...settings }) => {
      const risk = riskOf(book, { ...settings, model: { generator: GENERATOR }, paths: 1000 });
      const parts = risk.contributions(level, by).map(({ estimate }) => estimate);
      const values = parts.map(({ value }) => value);
      expect(sum(values)).toBeCloseTo(risk.measure("expectedShortfall", { level }).value, 8);
      expect(values).toEqual(values.toSorted((a, b) => b - a));
      expect(parts.every(({ standardError }) => Number.isFinite(standardError))).toBe(true);
    });
    fc.assert(property, { numRuns: 40 });
  });
});

describe("histograms", () => {
  it("share their bins, which include their upper ends", () => {
    const distributions = [distributionFrom([0, 1, 2, 2]), distributionFrom([3, 4])];
    const [first, second] = histograms({ distributions, binning: { bins: 2 } });
    expect(first).toMatchObject([
      { from: 0, to: 2, probability: 1, probabilityAbove: 0 },
      { from: 2, to: 4, probability: 0 },
    ]);
    expect(second.map(({ probability }) => probability)).toEqual([0, 1]);
    const [[bounded]] = histograms({ distributions, binning: { bins: 1, from: 0.5, to: 1.5 } });
    expect(bounded).toMatchObject({ probability: 0.25, probabilityAbove: 0.5, standardError: Math.sqrt(3 / 64) });
  });
});
