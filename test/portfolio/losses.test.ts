import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { transitionMatrix } from "../../src/model/generator.ts";
import { pricingNames } from "../../src/portfolio/pricing-names.ts";
import { blocksOf, mergeBlocks, simulateBlock } from "../../src/portfolio/simulate.ts";
import { expectNear, GENERATOR, inputsOf, positionsOf, riskOf } from "./support.ts";

const model = { generator: GENERATOR };
const pd = (rating, time) => transitionMatrix(GENERATOR.rates, time)[rating][3];

describe.each([
  ["a copula", { correlation: 0 }],
  ["intensities", undefined],
])("losses under %s", (_, copula) => {
  const expectedLoss = (positions, settings, variant) =>
    riskOf(positions, { copula, paths: 50_000, ...settings }, variant).measure("expectedLoss");

  it("follow one default time for all of an obligor's maturities", () => {
    const positions = [
      { obligor: "a", exposure: 1, recovery: 0, pd: 0.4, maturity: "2025-07-02" },
      { obligor: "a", exposure: 10, recovery: 0 },
      { obligor: "a", exposure: 100, recovery: 0, maturity: "2025-01-01" },
    ];
    const risk = riskOf(positions, { copula });
    expect(new Set(risk.distribution.sorted)).toEqual(new Set([0, 10, 11]));
    expectNear(risk.measure("probabilityOfLossAbove", { loss: 10 }), 1 - 0.6 ** (182 / 365.25));
    expectNear(risk.measure("probabilityOfLossAbove", { loss: 0 }), 0.4);
  });

  it("are covered by a guarantor that is alive at the horizon, though the loan ended before", () => {
    const positions = [
      { obligor: "a", exposure: 10, rating: "C", maturity: "2025-07-02", guarantor: "g", guaranteedShare: 0.8 },
    ];
    const settings = { model, horizon: 3, obligorsJson: JSON.stringify([{ id: "g", rating: "C" }]) };
    const gross = 6 * pd(2, 182 / 365.25);
    expectNear(expectedLoss(positions, settings), gross * (1 - 0.8 * (1 - pd(2, 3))));
    expectNear(expectedLoss(positions, settings, { withoutGuarantees: true }), gross);
    expectNear(expectedLoss(positions, settings, { scenario: { defaulted: ["g"] } }), gross);
  });

  it("count the fall in a bond's value from migration, under the revaluation model and the scenario", () => {
    const positions = positionsOf(20, () => ({ exposure: 5, rating: "B", recovery: 0.2, maturity: "2029-01-01" }));
    const revaluation = { ...model, clock: { constant: 1.5 } };
    const scenario = { clockScale: 2, recoveryShift: 0.1 };
    const values = [...range(3).map((rating) => 1 - 0.7 * pd(rating, 3 * 1.5 * 2)), 0.3];
    const law = transitionMatrix(GENERATOR.rates, 2)[1];
    const expected = 100 * sum(law.map((p, rating) => p * (values[1] - values[rating])));
    expectNear(expectedLoss(positions, { model, revaluation, mode: "MIGRATION" }, { scenario }), expected);
  });

  it("are certain for a name in default, which loses no more value unless a scenario put it there", () => {
    const fallen = [{ obligor: "a", exposure: 3, rating: "D" }];
    expect(expectedLoss(fallen, { model })).toMatchObject({ value: 1.8, standardError: 0 });
    expect(expectedLoss(fallen, { model, mode: "MIGRATION" }).value).toBe(0);
    const scenario = { defaulted: ["a"] };
    expect(expectedLoss([{ ...fallen[0], rating: "A" }], { model, mode: "MIGRATION" }, { scenario }).value).toBe(1.8);
  });

  it("are the same bits however the paths are cut into blocks", () => {
    const positions = positionsOf(100, (n) => ({ exposure: 1 + n / 7, rating: "ABC"[n % 3], sector: "S" }));
    const contagious = { ...model, sectorEffects: [{ sector: "S", effect: { multiplier: 1.1, addHazard: 0.001 } }] };
    const { simulation, distribution } = riskOf(positions, { model: copula ? model : contagious, copula, paths: 1000 });
    // Backwards, and with every third block set up afresh as on another thread.
    const blocks = blocksOf(1000, 1e6)
      .toReversed()
      .map((block, at) =>
        simulateBlock({ simulation: { ...simulation, id: simulation.id + Math.floor(at / 3) }, block }),
      )
      .toReversed();
    expect(blocks.length).toBeGreaterThan(5);
    expect([...mergeBlocks(blocks).losses]).toEqual([...distribution.losses]);
  });
});

describe("losses under intensities", () => {
  it("take the recovery of the rating held just before default", () => {
    const risk = riskOf([{ obligor: "a", exposure: 1, rating: "A" }], {
      model: { ...model, recovery: [1, 1, 0] },
      horizon: 10,
    });
    const timeInC = sum(range(1000).map((step) => transitionMatrix(GENERATOR.rates, (step + 0.5) / 100)[0][2] / 100));
    expectNear(risk.measure("expectedLoss"), 0.2 * timeInC);
  });
});

describe("a book's names for a pricer", () => {
  it("keep each obligor's loss at default and what its guarantor pays", () => {
    const positions = [
      { obligor: "a", exposure: 10, recovery: 0.8, rating: "B", guarantor: "g", guaranteedShare: 0.5 },
      { obligor: "a", exposure: 30 },
      { obligor: "a", exposure: 99, maturity: "2020-01-01", guarantor: "gone" },
    ];
    const obligorsJson = JSON.stringify([{ id: "g", rating: "A", sector: "Banks" }]);
    expect(pricingNames(inputsOf(positions, { model, obligorsJson }))).toMatchObject({
      names: [
        { id: "a", rating: "B", notional: 40 },
        { id: "g", rating: "A", sector: "Banks", notional: 0 },
      ],
      debts: new Map([
        [
          0,
          [
            { unsecured: 0.25, recovery: [0.8, 0.8, 0.8] },
            { unsecured: 0.75, recovery: [0.4, 0.4, 0.4] },
          ],
        ],
      ]),
      guarantees: [{ debtor: 0, guarantor: 1, share: expect.closeTo(1 / 20), debtShares: [0.5, 0] }],
    });
  });
});
