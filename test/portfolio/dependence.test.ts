import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { normalCdf, normalDensity, normalQuantile } from "../../src/numerics/normal.ts";
import { lossCeiling } from "../../src/portfolio/measures/ceiling.ts";
import { expectNear, GENERATOR, positionsOf, riskOf } from "./support.ts";

const copula = { correlation: 0.3 };
const meanLoss = (...args) => riskOf(...args).measure("expectedLoss");
const conditionalPd = (pd, factor, correlation = 0.3) =>
  normalCdf((normalQuantile(pd) - Math.sqrt(correlation) * factor) / Math.sqrt(1 - correlation));
const overFactor = (valueAt) =>
  sum(range(1600).map((step) => 0.01 * normalDensity(step / 100 - 8) * valueAt(step / 100 - 8)));

describe("effects on top of a copula", () => {
  const pair = [
    { obligor: "source", exposure: 0, pd: 1 },
    { obligor: "target", exposure: 1, recovery: 0, pd: 0.05 },
  ];
  const linked = (effect) => ({ copula, links: [{ source: "source", target: "target", effect }] });

  it.each([3, 0.4])("raise survival given the factor to the power of a multiplier of %d", (multiplier) => {
    const expected = overFactor((factor) => 1 - Math.exp(-0.1) * (1 - conditionalPd(0.05, factor)) ** multiplier);
    expectNear(meanLoss(pair, { model: linked({ multiplier, addHazard: 0.1 }), paths: 100_000 }), expected);
  });

  it("end after their duration", () => {
    const early = (factor) => 1 - conditionalPd(1 - 0.95 ** 0.25, factor);
    const expected = overFactor((factor) => 1 - early(factor) ** 4 * (1 - conditionalPd(0.05, factor)));
    expectNear(meanLoss(pair, { model: linked({ multiplier: 5, duration: 0.25 }), paths: 100_000 }), expected);
  });

  it("never lower a path's loss", () => {
    const book = positionsOf(200, (n) => ({
      exposure: 1 + (n % 5),
      rating: "ABC"[n % 3],
      sector: `S${n % 2}`,
      group: `G${n >> 2}`,
    }));
    const effect = { multiplier: 2, addHazard: 0.02, duration: 0.5 };
    const links = range(200).map((n) => ({ source: `o${n}`, target: `o${(7 * n + 1) % 200}`, effect }));
    const model = {
      generator: GENERATOR,
      copula,
      links,
      groupEffect: effect,
      sectorEffects: [{ sector: "S0", effect, compounds: false }],
    };
    const lossesOf = (own, variant) => riskOf(book, { model: own, paths: 2000 }, variant).distribution.losses;
    const [without, withEffects] = [lossesOf({ generator: GENERATOR, copula }), lossesOf(model)];
    expect(lossesOf(model, { scenario: { contagionScale: 0 } })).toEqual(without);
    expect(withEffects.every((loss, path) => loss >= without[path])).toBe(true);
    expect(sum(withEffects)).toBeGreaterThan(1.2 * sum(without));
  });
});

it("fixes only the factor that all sectors share", () => {
  const book = [{ obligor: "a", exposure: 1, recovery: 0, pd: 0.02, sector: "S" }];
  const model = { copula: { correlation: 0.1, sectorCorrelation: 0.5, sectors: [{ sector: "S", correlation: 0.4 }] } };
  const risk = meanLoss(book, { model, paths: 100_000 }, { scenario: { commonFactor: -2 } });
  expectNear(risk, conditionalPd(0.02, -2, 0.4 * 0.5));
});

describe("a guarantee's effect", () => {
  const book = (debt, guarantor) => [
    { obligor: "debtor", exposure: 50, recovery: 1, pd: 0.6, guarantor: "backer", ...debt },
    { obligor: "backer", exposure: 1, recovery: 0, pd: 0, ...guarantor },
  ];
  /** The debtor defaults by `until`, and the guarantor within the year at the added hazard. */
  const chance = (added, until) => {
    const hazard = -Math.log(0.4);
    return sum(
      range(1000).map(
        (step) =>
          (until / 1000) *
          hazard *
          Math.exp((-hazard * until * (step + 0.5)) / 1000) *
          -Math.expm1(-added * (1 - (until * (step + 0.5)) / 1000)),
      ),
    );
  };
  const settings = { model: { guaranteeEffect: { addHazard: 2 } }, paths: 50_000 };

  it("is not set off once the loan has matured", () =>
    expectNear(meanLoss(book({ maturity: "2025-04-01" }), settings), chance(2, 90 / 365.25)));

  it("is scaled by the guaranteed exposure at default over the guarantor's net worth", () =>
    expectNear(meanLoss(book({ undrawn: 100, conversionFactor: 0.5 }, { netWorth: 400 }), settings), chance(0.5, 1)));
});

describe("random recoveries", () => {
  const fallen = (recovery) => [
    { obligor: "a", exposure: 60, undrawn: 80, conversionFactor: 0.75, collateral: 20, pd: 1, recovery },
  ];

  it.each([0.01, 4, 1e6])("have the beta law's mean and variance at a concentration of %d", (concentration) => {
    const risk = riskOf(fallen(0.3), { model: { recoveryRisk: { concentration } } });
    expectNear(risk.measure("expectedLoss"), 70);
    const deviation = risk.measure("standardDeviation").value;
    expect(deviation / (100 * Math.sqrt(0.21 / (1 + concentration)))).toBeCloseTo(1, 1);
  });

  it.each([0, 1])("leave a recovery of %d fixed", (recovery) => {
    const { losses } = riskOf(fallen(recovery), {
      model: { recoveryRisk: { concentration: 4 } },
      paths: 200,
    }).distribution;
    expect(new Set(losses)).toEqual(new Set([100 * (1 - recovery)]));
  });

  it("keep their means in a book with very many of them", () => {
    const book = positionsOf(200, (n) => ({ exposure: 1, pd: 1, recovery: (n / 199) ** 2 }));
    const risk = meanLoss(book, { model: { recoveryRisk: { concentration: 3 } }, paths: 2000 });
    expectNear(risk, 200 - sum(book.map(({ recovery }) => recovery)));
  });

  it("fall in bad years", () => {
    // A beta law with both shapes 1 is uniform, so the loss given the factor is Φ(−√c Z / √(2 − c)).
    const model = { copula, recoveryRisk: { concentration: 2, correlation: 0.5 } };
    const expected = overFactor(
      (factor) => conditionalPd(0.1, factor) * normalCdf((-Math.sqrt(0.5) * factor) / Math.sqrt(1.5)),
    );
    expectNear(meanLoss([{ obligor: "a", exposure: 1, pd: 0.1, recovery: 0.5 }], { model, paths: 200_000 }), expected);
  });
});

it.each([
  ["a copula", { copula: { ...copula, importanceLevel: 0.99, sectorCorrelation: 0.5 } }, "DEFAULT"],
  ["a copula", { copula }, "MIGRATION"],
  ["no copula", { recovery: [0.5, 0.4, 0.3] }, "DEFAULT"],
  ["no copula", {}, "MIGRATION"],
])("gives the same paths under %s whatever the order of the rows (%#)", (_, own, mode) => {
  const book = positionsOf(120, (n) => ({
    obligor: `o${n % 50}`,
    exposure: 1 + n / 7,
    rating: "ABC"[(n % 50) % 3],
    sector: `S${(n % 50) % 4}`,
    maturity: ["2025-06-01", "2030-01-01"][n % 2],
    guarantor: n % 3 === 0 ? `o${(n + 7) % 50}` : undefined,
  }));
  const model = {
    ...own,
    generator: GENERATOR,
    guaranteeEffect: { multiplier: 3 },
    recoveryRisk: { concentration: 5 },
  };
  const [given, reversed] = [book, book.toReversed()].map(
    (rows) => riskOf(rows, { model, mode, paths: 500 }).distribution,
  );
  expect(reversed.losses).toEqual(given.losses);
  expect(reversed.weights).toEqual(given.weights);
});

it("knows the most that a path can lose, under a scenario too", () => {
  const book = positionsOf(2, () => ({ exposure: 10, rating: "C", maturity: "2030-01-01", coupon: 0.1 }));
  const settings = { model: { generator: GENERATOR }, mode: "MIGRATION", paths: 2000 };
  const { simulation, distribution } = riskOf(book, settings, { scenario: { recoveryShift: -0.3 } });
  expect(lossCeiling(simulation.table, () => true)).toBeCloseTo(distribution.sorted.at(-1), 9);
});
