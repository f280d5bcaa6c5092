import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { expectedCreditLoss, irbCapital, largeExposures } from "../../src/library/regulatory.ts";
import { normalCdf, normalQuantile } from "../../src/numerics/normal.ts";
import { discountedLoss } from "../../src/portfolio/regulatory/discounted-loss.ts";

const asOf = "2026-06-30";
/** Four years of 365.25 days. */
const maturity = "2030-06-30";
const loan = (obligor, fields) => ({ obligor, exposure: 100, recovery: 0.55, ...fields });
const capitalOf = (positions, model = {}, scenario) => irbCapital({ positions, model, asOf, scenario });
const allowanceOf = (positions, model = {}, more = {}) => expectedCreditLoss({ positions, model, asOf, ...more });
const RATED = {
  generator: {
    ratings: ["A", "B", "C", "D"],
    rates: [
      [-0.11, 0.1, 0, 0.01],
      [0.05, -0.2, 0.1, 0.05],
      [0, 0.1, -0.4, 0.3],
      [0, 0, 0, 0],
    ],
  },
};

describe("Basel capital", () => {
  // Basel II (2006), Annex 5: an LGD of 45% and 2.5 years.
  it.each([
    [{ pd: 0.001 }, 29.65],
    [{ pd: 0.01 }, 92.32],
    [{ pd: 0.2 }, 238.23],
    [{ pd: 0.01, sales: 5 }, 72.4],
    [{ pd: 0.01, assetClass: "MORTGAGE" }, 56.4],
    [{ pd: 0.01, assetClass: "OTHER_RETAIL" }, 45.77],
    [{ pd: 0.01, assetClass: "REVOLVING_RETAIL" }, 17.22],
  ])("gives the published weight for %j", (fields, percent) => {
    expect(Math.abs(capitalOf([loan("a", fields)]).riskWeightedAssets - percent)).toBeLessThan(0.01);
  });

  it("floors the PD but for sovereigns, whose weight stays finite through the pole", () => {
    const sovereigns = [0, 1e-6, 2.93e-6, 1e-5].map((pd) => loan(`s${pd}`, { pd, assetClass: "SOVEREIGN" }));
    const { positions, notices } = capitalOf([...sovereigns, loan("c", { pd: 1e-6 })]);
    const weights = positions.map(({ riskWeight }) => riskWeight);
    expect([weights[0], positions[4].pd]).toEqual([0, 0.0005]);
    expect(weights).toEqual(weights.toSorted((a, b) => a - b));
    expect(notices.map(({ reason }) => reason)).toContain("MATURITY_FACTOR_CAPPED");
  });

  it("takes a better guarantor's weight, and any live one's for a debtor in default", () => {
    const backed = (pd) => loan(`d${pd}`, { pd, guarantor: "g", guaranteedShare: 0.5 });
    const { positions } = capitalOf([loan("g", { pd: 0.01 }), backed(0.2), backed(0.001), backed(1)]);
    [0.9232, (0.9232 + 2.3823) / 2, 0.2965, 0.9232 / 2].forEach((weight, row) => {
      expect(positions[row].riskWeight).toBeCloseTo(weight, 3);
    });
    expect(positions[3].expectedLoss).toBeCloseTo(45 * (0.5 + 0.5 * 0.01), 12);
  });

  it("refuses a guarantor of two classes", () => {
    const own = ["FINANCIAL", "SOVEREIGN"].map((assetClass) => loan("g", { pd: 0.01, assetClass }));
    expect(() => capitalOf([...own, loan("d", { pd: 0.1, guarantor: "g" })])).toThrow(/guarantor "g".*assetClass/);
  });

  it.each([undefined, 4])("has PDs that average out over the common factor, with %s degrees of freedom", (freedom) => {
    const model = { copula: { correlation: 0.3, sectorCorrelation: 0.5, degreesOfFreedom: freedom } };
    let mean = 0;
    for (let z = -7; z <= 7; z += 0.5) {
      const { positions } = capitalOf([loan("a", { pd: 0.02, assetClass: "SOVEREIGN" })], model, { commonFactor: z });
      mean += (0.5 * positions[0].pd * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
    }
    expect(mean).toBeCloseTo(0.02, 8);
  });
});

describe("the allowance", () => {
  it("integrates a loss as a fine midpoint rule does", () => {
    const between = (low, high) => fc.integer({ min: 0, max: 20 }).map((step) => low + ((high - low) * step) / 20);
    const hazards = fc.array(between(0, 1), { minLength: 5, maxLength: 5 });
    const position = fc.record({
      exposure: between(0, 100),
      undrawn: between(0, 20),
      collateral: between(0, 80),
      coupon: between(-0.05, 0.2),
      amortization: fc.constantFrom("BULLET", "LINEAR", "ANNUITY"),
    });
    const survival = (yearly, t) =>
      Math.exp(-yearly.reduce((sum, h, y) => sum + h * Math.min(1, Math.max(0, t - y)), 0));
    fc.assert(
      fc.property(position, hazards, hazards, between(0, 1), between(1, 5), (position, debtor, guarantor, share, T) => {
        const { exposure, undrawn, collateral, coupon: c, amortization } = position;
        let expected = 0;
        for (let t = 0.001; t < T; t += 0.002) {
          const annuity = Math.abs(c) < 1e-9 ? 1 - t / T : (1 - (1 + c) ** (t - T)) / (1 - (1 + c) ** -T);
          const left = { BULLET: 1, LINEAR: 1 - t / T, ANNUITY: annuity }[amortization];
          const loss = 0.6 * Math.max(0, exposure * left + undrawn - collateral) * (1 - share * survival(guarantor, t));
          expected += loss * (1 + c) ** -t * (survival(debtor, t - 0.001) - survival(debtor, t + 0.001));
        }
        const terms = { position, recovery: 0.4, maturity: T, horizon: T, debtor, guarantor, share };
        expect(discountedLoss(terms)).toBeCloseTo(expected, 3);
      }),
      { numRuns: 60 },
    );
  });

  it("is the loss times the chance of default, without interest", () => {
    const staged = [1, 2, 3].map((stage) => loan(`s${stage}`, { pd: 0.1, stage, maturity }));
    const { stages } = allowanceOf(staged);
    [4.5, 45 * (1 - 0.9 ** 4), 45].forEach((value, place) => expect(stages[place].allowance).toBeCloseTo(value, 10));
  });

  it("weights a bad year by Vasicek's formula, and a scenario's default in full", () => {
    const bad = normalCdf((normalQuantile(0.1) + 2 * 0.5) / Math.sqrt(0.75));
    const scenarios = [
      { name: "bad", weight: 0.75, cycle: [-2] },
      { name: "failed", weight: 0.25, scenario: { defaulted: ["a"], recoveryShift: -0.05 } },
    ];
    const book = [loan("a", { pd: 0.1, stage: 2, maturity })];
    const { allowance } = allowanceOf(book, { copula: { correlation: 0.25 } }, { scenarios });
    expect(allowance).toBeCloseTo(0.75 * 45 * (1 - (1 - bad) * 0.9 ** 3) + 0.25 * 50, 10);
  });

  it("agrees with the exact engine under a factor that stands still", () => {
    const book = [loan("a", { rating: "B", stage: 2, maturity, coupon: 0.05 })];
    const factors = [{ id: "x", initial: 1, level: 1, meanReversion: 1, volatility: 0 }];
    const model = { ...RATED, factors, clock: { loadings: [{ on: "x", weight: 1 }] } };
    expect(allowanceOf(book, model).allowance).toBeCloseTo(allowanceOf(book, RATED).allowance, 6);
  });

  it("stages by days past due and by the fall since origination", () => {
    const cases = [
      [{ rating: "A", daysPastDue: 30 }, 1],
      [{ rating: "A", daysPastDue: 90 }, 2],
      [{ rating: "A", daysPastDue: 91 }, 3],
      [{ rating: "D" }, 3],
      [{ rating: "B", originationRating: "A" }, 1],
      [{ rating: "C", originationRating: "B" }, 2],
      [{ rating: "C", originationRating: "A", stage: 1 }, 1],
    ];
    const book = cases.map(([fields], row) => loan(`o${row}`, { maturity, ...fields }));
    const { positions } = allowanceOf(book, RATED, { notches: 1, lowRiskRating: "B" });
    expect(positions.map(({ stage }) => stage)).toEqual(cases.map(([, stage]) => stage));
  });

  it.each([
    [{ id: "L1", stage: 2 }, {}, /"L1".*needs a maturity/],
    [{ amortization: "LINEAR" }, {}, /needs a maturity/],
    [{ originationRating: "Z" }, {}, /originationRating "Z"/],
    [{}, { scenarios: [{ name: "a", weight: 0.9 }] }, /sum to 0.9/],
    [{}, { scenarios: [{ name: "a", weight: 1, cycle: [1] }] }, /Gaussian copula/],
    [{}, { scenarios: [{ name: "a", weight: 1, scenario: { defaulted: ["x"] } }] }, /In the scenario "a"/],
  ])("refuses %j with %j", (fields, more, message) => {
    expect(() => allowanceOf([loan("a", { rating: "B", ...fields })], RATED, more)).toThrow(message);
  });
});

describe("large exposures", () => {
  it("count guarantees given, and test the limit after collateral and guarantees", () => {
    const positions = [
      { obligor: "parent", group: "G", exposure: 100, undrawn: 40, conversionFactor: 0.5 },
      { obligor: "child", group: "G", exposure: 80, guarantor: "parent" },
      { obligor: "G", exposure: 300, collateral: 100, guarantor: "parent", guaranteedShare: 0.5 },
      { obligor: "small", exposure: 99 },
    ];
    expect(largeExposures({ positions, asOf, tier1: 1000 })).toMatchObject([
      { name: "G", isGroup: true, direct: 200, indirect: 150, share: 0.35, net: 300, exceedsLimit: true },
      { name: "G", isGroup: false, direct: 300, indirect: 0, share: 0.3, net: 100, exceedsLimit: false },
    ]);
  });
});

describe("warnings", () => {
  const reasonsOf = ({ notices }) => notices.map(({ reason }) => reason);
  const under = (correlation, stage, scenario) =>
    reasonsOf(
      allowanceOf(
        [loan("a", { pd: 0.02, stage, maturity, coupon: 0 })],
        { copula: { correlation } },
        { scenarios: [{ name: "Bad", weight: 1, ...scenario }] },
      ),
    );

  it("say when a common factor holds for a loan's life, and when a cycle does nothing", () => {
    expect(under(0.2, 2, { scenario: { commonFactor: -2 } })).toEqual(["COMMON_FACTOR_FOR_LIFE"]);
    expect(under(0.2, 1, { scenario: { commonFactor: -2 } })).toEqual([]);
    expect(under(0, 2, { cycle: [-2] })).toEqual(["IDLE_INPUT"]);
    expect(under(0.2, 2, { cycle: [-2] })).toEqual([]);
  });

  it("say when only some of an obligor's rows have its sales", () => {
    const rows = (sales) => [loan("a", { pd: 0.01, sales: 5 }), loan("a", { sales })];
    expect(reasonsOf(capitalOf(rows(undefined)))).toContain("SALES_ON_OTHER_ROWS");
    expect(reasonsOf(capitalOf(rows(5)))).not.toContain("SALES_ON_OTHER_ROWS");
  });
});
