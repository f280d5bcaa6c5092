import { describe, expect, it } from "vitest";
import { textsOf } from "../../src/common/notices.ts";
import { buildModel } from "../../src/model/credit-model.ts";
import { bindGuarantees, withGuaranteeLinks } from "../../src/model/guarantees.ts";
import { bindNames } from "../../src/model/network.ts";
import { matchRating } from "../../src/model/rating-symbols.ts";
import { applyScenario } from "../../src/model/scenario.ts";

const ratings = ["A", "B", "D"];
const generator = {
  ratings,
  rates: [
    [-0.375, 0.25, 0.125],
    [0.5, -0.75, 0.25],
    [0, 0, 0],
  ],
};
const pair = [
  { id: "a", rating: "A", sector: "s" },
  { id: "b", rating: "B" },
];
const network = (spec, names = pair) => bindNames(buildModel({ generator, ...spec }), names);

describe("a model", () => {
  it("takes a name's own clock, then its sector's, then the model's", () => {
    const spec = { clock: { constant: 2 }, sectorClocks: [{ sector: "s", clock: { constant: 3 } }] };
    const { names } = network(spec, [...pair, { ...pair[0], id: "c", clock: { constant: 4 } }]);
    expect(names.map(({ clock }) => clock.constant)).toEqual([3, 2, 4]);
  });

  it("warns of a rounded diagonal, a mapped rating and a sector with no names", () => {
    const rates = generator.rates.with(0, [-0.3751, 0.25, 0.125]);
    const bound = network({ generator: { ratings, rates }, sectorClocks: [{ sector: "S", clock: {} }] }, [
      { id: "a", rating: "A2" },
    ]);
    expect(bound.rates).toEqual(generator.rates);
    expect(textsOf(bound.warnings).join()).toMatch(/rows A.*"S".*A2 as A/);
  });

  it.each([
    [{ generator: { ratings, rates: generator.rates.slice(1) } }, /one row for each/],
    [{ generator: { ratings, rates: generator.rates.with(2, [1, 0, -1]) } }, /"D".*all zeros/],
    [{ generator: { ratings: ["A", "A", "D"], rates: generator.rates } }, /"A" twice/],
    [{ recovery: [0.1, 0.2, 0.3] }, /one per live rating \(2\)/],
    [{ shortRate: { constant: 3 } }, /0.03 for 3%/],
    [{ links: [{ source: "a", target: "b", when: ["Z"], effect: {} }] }, /when has "Z"/],
    [{ links: [{ source: "a", target: "a", effect: {} }] }, /itself/],
    [{ guaranteeEffect: { multiplier: -1 } }, /guaranteeEffect.multiplier/],
    [{ unobservedRatings: ["B"] }, /"b" starts in "B".*riskless/],
  ])("refuses %j", (spec, message) => {
    expect(() => network(spec)).toThrow(message);
  });

  it("links a pair once however many guarantees it has", () => {
    const bound = network({ guaranteeEffect: { multiplier: 2 } });
    const half = { guarantor: "a", debtor: "b", share: 0.5 };
    expect(withGuaranteeLinks(bound, bindGuarantees(bound, [half, half])).links).toMatchObject([
      { source: 1, target: 0 },
    ]);
  });
});

describe("a scenario", () => {
  it("scales downgrades but not upgrades", () => {
    expect(applyScenario(network({}), { downgradeScale: 2 }).rates).toEqual([
      [-0.75, 0.5, 0.25],
      [0.5, -1, 0.5],
      [0, 0, 0],
    ]);
  });

  it("extends each effect linearly, and stops rates at zero", () => {
    const rates = [
      [-0.5, 0.25, 0.25],
      [0.125, -0.375, 0.25],
      [0, 0, 0],
    ];
    const effect = { generator: { ratings, rates }, multiplier: 1.5, addHazard: 0.25, transfer: 1 };
    expect(applyScenario(network({ guaranteeEffect: effect }), { contagionScale: 2 }).guaranteeEffect).toEqual({
      duration: Infinity,
      rates: [
        [-0.625, 0.25, 0.375],
        [0, -0.25, 0.25],
        [0, 0, 0],
      ],
      multiplier: 2,
      addHazard: 0.5,
      transfer: 2,
    });
  });

  it("never notches into default, and remembers the rating before a default", () => {
    expect(applyScenario(network({}), { notches: 5, defaulted: ["a"] }).names).toMatchObject([
      { rating: 2, lastLiveRating: 1 },
      { rating: 1 },
    ]);
  });

  it("stacks the shocks to all, to a sector and to a name", () => {
    const { names } = applyScenario(network({}), {
      clockScale: 2,
      sectorShocks: [{ sector: "s", clockScale: 3, recoveryShift: -1 }],
      obligorShocks: [{ obligor: "a", clockScale: 5 }],
    });
    expect(names).toMatchObject([
      { clock: { constant: 30 }, recovery: [0, 0] },
      { clock: { constant: 2 }, recovery: [0.4, 0.4] },
    ]);
  });

  it.each([
    [{ defaulted: ["ghost"] }, /"ghost"/],
    [{ sectorShocks: [{ sector: "S" }] }, /"S", which no name is in/],
    [{ factorShocks: [{ factor: "x" }] }, /"x"/],
    [{ recoveryShift: -10 }, /recoveryShift/],
  ])("refuses %j", (scenario, message) => {
    expect(() => applyScenario(network({}), scenario)).toThrow(message);
  });
});

it.each([
  [" bb ", "AAA BB D", "BB"],
  ["Baa3", "BBB BBB- D", "BBB-"],
  ["BBB−", "Baa2 Baa3 D", "Baa3"],
  ["Caa1", "B CCC/C D", "CCC/C"],
  ["BB+", "Baa Ba B D", "Ba"],
  ["C", "B CCC D", "CCC"],
  ["SD", "A B Lost", "Lost"],
  ["D", "A B C D E Lost", "D"],
  ["Q9", "A B D", undefined],
])("matches %s on the scale %s to %s", (symbol, scale, expected) => {
  const labels = scale.split(" ");
  expect(labels[matchRating(symbol, labels)]).toBe(expected);
});
