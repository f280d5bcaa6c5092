import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { transitionMatrix } from "../../src/model/generator.ts";
import { normalCdf, normalDensity, normalQuantile } from "../../src/numerics/normal.ts";
import { measureChange } from "../../src/portfolio/measures/measures.ts";
import { expectNear, GENERATOR, positionsOf, riskOf } from "./support.ts";

const rated = { generator: GENERATOR };
const mixed = positionsOf(300, (n) => ({
  exposure: 1 + (n % 7),
  rating: "ABC"[n % 3],
  sector: `S${n % 4}`,
  maturity: ["2025-04-01", "2028-01-01", "2031-06-30"][Math.floor(n / 3) % 3],
}));

/** The law of the number of defaults among equal names under one Gaussian factor, by quadrature. */
function defaultCountLaw(size, pd, correlation) {
  const law = range(size + 1).map(() => 0);
  for (let factor = -8; factor < 8; factor += 0.01) {
    const p = normalCdf((normalQuantile(pd) - Math.sqrt(correlation) * factor) / Math.sqrt(1 - correlation));
    let logChoices = 0;
    for (let k = 0; k <= size; logChoices += Math.log((size - k) / (k + 1)), k++) {
      law[k] += 0.01 * normalDensity(factor) * Math.exp(logChoices + k * Math.log(p) + (size - k) * Math.log1p(-p));
    }
  }
  return law;
}

const shortfallOf = (law, level) =>
  Math.min(...law.map((_, at) => at + sum(law.map((p, loss) => p * Math.max(0, loss - at))) / (1 - level)));

describe("a copula", () => {
  const pool = positionsOf(200, () => ({ exposure: 1, recovery: 0, pd: 0.02 }));
  const law = defaultCountLaw(200, 0.02, 0.2);

  it("gives the one-factor law of a pool", () => {
    const risk = riskOf(pool, { copula: { correlation: 0.2 }, paths: 200_000 });
    expectNear(risk.measure("expectedLoss"), 4);
    expectNear(risk.measure("standardDeviation"), Math.sqrt(sum(law.map((p, k) => p * (k - 4) ** 2))));
    expectNear(risk.measure("probabilityOfLossAbove", { loss: 20 }), sum(law.slice(21)));
    expectNear(risk.measure("expectedShortfall", { level: 0.99 }), shortfallOf(law, 0.99));
  });

  it("gives the same law under importance sampling, with a far smaller error in the tail", () => {
    const shortfall = (copula) => riskOf(pool, { copula }).measure("expectedShortfall", { level: 0.999 });
    const aimed = shortfall({ correlation: 0.2, importanceLevel: 0.999 });
    expectNear(aimed, shortfallOf(law, 0.999));
    expect((shortfall({ correlation: 0.2 }).standardError / aimed.standardError) ** 2).toBeGreaterThan(20);
  });

  it("keeps every name's own law, whatever the dependence and the aim", () => {
    const copulas = fc.record({
      correlation: fc.constantFrom(0, 0.15, 0.9, 1),
      sectorCorrelation: fc.constantFrom(0, 0.5, 1),
      degreesOfFreedom: fc.constantFrom(undefined, 0.5, 2.5, 1e6),
      importanceLevel: fc.constantFrom(undefined, 0.5, 0.9999),
    });
    const lossOf = ({ exposure, rating, maturity }) =>
      0.6 * exposure * transitionMatrix(GENERATOR.rates, maturity < "2026" ? 90 / 365.25 : 2)["ABC".indexOf(rating)][3];
    const expected = sum(mixed.map(lossOf));
    const property = fc.property(copulas, (copula) =>
      expectNear(riskOf(mixed, { model: rated, copula, horizon: 2, paths: 10_000 }).measure("expectedLoss"), expected),
    );
    fc.assert(property, { numRuns: 25 });
  });

  it("gives two names in two sectors Sheppard's joint probability, under any degrees of freedom", () => {
    const pair = positionsOf(2, (n) => ({ exposure: 1, recovery: 0, pd: 0.5, sector: `S${n}` }));
    for (const degreesOfFreedom of [undefined, 3]) {
      const risk = riskOf(pair, {
        copula: { correlation: 0.8, sectorCorrelation: 0.5, degreesOfFreedom },
        paths: 100_000,
      });
      expectNear(risk.measure("probabilityOfLossAbove", { loss: 1 }), 0.25 + Math.asin(0.4) / (2 * Math.PI));
    }
  });

  it("only adds to a path's loss under a worse scenario, even one that reorders the names", () => {
    const settings = { model: rated, copula: { correlation: 0.2, importanceLevel: 0.99 }, paths: 5000 };
    const scenario = { clockScale: 1.05, sectorShocks: [{ sector: "S1", notches: 1 }], defaulted: ["o4"] };
    const [baseline, subject] = [{}, { scenario }].map((variant) => riskOf(mixed, settings, variant).distribution);
    expect(subject.losses.every((loss, path) => loss >= baseline.losses[path])).toBe(true);
    expect(subject.weights).toEqual(baseline.weights);
    const change = measureChange({ subject, baseline, measure: { kind: "expectedLoss" } });
    expect(change.difference.standardError).toBeLessThan(change.baseline.standardError / 2);
  });

  it("copes with a sector for every obligor", () => {
    const apart = positionsOf(500, (n) => ({ exposure: 1, recovery: 0, pd: 0.1, sector: `S${n}` }));
    const risk = riskOf(apart, { copula: { correlation: 0.6, sectorCorrelation: 0 }, paths: 4000 });
    expectNear(risk.measure("standardDeviation"), Math.sqrt(500 * 0.1 * 0.9));
  });
});

it.each([
  [{ downgradeScale: 2 }, 100 * (1 - 0.9 ** 2)],
  [{ downgradeScale: 0 }, 0],
  [{ clockScale: 1.5, downgradeScale: 2, recoveryShift: 0.25 }, 75 * (1 - 0.9 ** 3)],
])("stresses names without ratings by %j", (scenario, expectedLoss) => {
  const positions = [{ obligor: "a", exposure: 100, pd: 0.1, recovery: 0 }];
  expectNear(riskOf(positions, { copula: { correlation: 0.2 } }, { scenario }).measure("expectedLoss"), expectedLoss);
});
