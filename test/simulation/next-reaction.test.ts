import { describe, expect, it } from "vitest";
import { range } from "../../src/common/lists.ts";
import { closeRows, scaleDowngrades, transitionMatrix } from "../../src/model/generator.ts";
import { withGuaranteeLinks } from "../../src/model/guarantees.ts";
import { applyScenario } from "../../src/model/scenario.ts";
import { normalCdf, normalDensity, normalQuantile } from "../../src/numerics/normal.ts";
import { planChain } from "../../src/simulation/chain/chain-plan.ts";
import { RatingChain } from "../../src/simulation/chain/rating-chain.ts";
import { exactly, FOUR_GRADES, networkOf, on } from "../pricing/support.ts";
import { expectMean } from "./support.ts";

const PATHS = 30_000;
const at = (id, constant, more = {}) => ({ id, clock: { constant }, ...more });
const integrate = (f, low, high, steps = 2000) =>
  (range(steps).reduce((total, step) => total + f(low + ((step + 0.5) * (high - low)) / steps), 0) * (high - low)) /
  steps;

/** Checks the means of `read(ratings at the horizon)`. */
function expectAtHorizon(network, horizon, expected, read) {
  const chain = new RatingChain(planChain(network, horizon));
  expectMean(PATHS, expected, (path) => {
    const ratings = network.names.map(({ rating }) => rating);
    chain.run(7, path);
    chain.reportOutcomes({
      recordDefault: (name) => void (ratings[name] = network.ratings.length - 1),
      recordMove: (name, rating) => void (ratings[name] = rating),
    });
    return read(ratings);
  });
}
const lawOf = (name) => (ratings) => range(4).map((rating) => Number(ratings[name] === rating));

describe("windows", () => {
  /** Of b (hazard 0.1) by 3 years, where a (hazard 0.6) adds `extra` for `duration` if it defaults by `until`. */
  const chance = (extra, duration, until = 3) =>
    1 -
    Math.exp(-0.3) *
      (Math.exp(-0.6 * until) +
        integrate((t) => 0.6 * Math.exp(-0.6 * t - extra * Math.min(duration, 3 - t)), 0, until));
  const effect = { multiplier: 4, addHazard: 0.2, transfer: 0.5 };
  const pair = [at("a", 0.6), at("b", 0.1)];

  it("closes a link after its duration", () => {
    const network = networkOf({ links: [{ source: "a", target: "b", effect: { ...effect, duration: 0.7 } }] }, pair);
    expectAtHorizon(network, 3, [chance(0.8, 0.7)], ([, b]) => [b]);
  });

  it.each([undefined, 0.7])("lets a guarantee expire, at its scale, with a duration of %s", (duration) => {
    const guarantees = [1, 0.4].map((until) => ({ debtor: 0, guarantor: 1, share: 0.5, until, scale: 0.5 }));
    const network = withGuaranteeLinks(networkOf({ guaranteeEffect: { ...effect, duration } }, pair), guarantees);
    expectAtHorizon(network, 3, [chance(0.4, duration ?? Infinity, 1)], ([, b]) => [b]);
  });

  it.each([
    [{ sectorEffects: [{ sector: "S", effect: { multiplier: 2, addHazard: 0.1, duration: 1 } }] }, 0.5],
    [
      { sectorEffects: [{ sector: "S", effect: { multiplier: 2, addHazard: 0.1, duration: 1 }, compounds: false }] },
      0.2,
    ],
    [{ groupEffect: { multiplier: 2, addHazard: 0.1, duration: 1 } }, 0.2],
  ])("counts two defaults at time 0 under %j", (model, extra) => {
    const names = ["a", "b", "c"].map((id) => at(id, 0.1, { sector: "S", group: "G" }));
    const network = applyScenario(networkOf(model, names), { defaulted: ["a", "b"] });
    expectAtHorizon(network, 2, [1 - Math.exp(-0.2 - extra)], ([, , c]) => [c]);
  });
});

it("agrees with the joint chain on live links, generators, sectors and groups", () => {
  const generator = { ...FOUR_GRADES, rates: scaleDowngrades(FOUR_GRADES.rates, 3) };
  const links = [
    { source: "a", target: "b", when: ["R1", "R2"], effect: { generator, transfer: 2, addHazard: 0.05 } },
    { source: "b", target: "a", when: ["R2", "D"], effect: { multiplier: 0.3 } },
    { source: "c", target: "a", effect: { multiplier: 3, duration: 100 } },
  ];
  const sectorEffects = [true, false].map((compounds) => ({
    sector: "S",
    effect: { multiplier: 1.7, addHazard: 0.1 },
    compounds,
  }));
  const names = ["a", "b", "c"].map((id, place) => ({
    id,
    rating: `R${place}`,
    sector: "S",
    group: place > 0 ? "G" : undefined,
  }));
  for (const more of [{ sectorEffects }, { groupEffect: { multiplier: 4 } }]) {
    const network = networkOf({ generator: FOUR_GRADES, stress: { constant: 1.5 }, links, ...more }, names);
    const laws = [0, 1].flatMap((name) => exactly(network, { kind: "ratingLaw", name, horizon: 3 }));
    expectAtHorizon(network, 3, laws, (ratings) => [...lawOf(0)(ratings), ...lawOf(1)(ratings)]);
  }
});

describe("clocks", () => {
  const factors = [{ id: "x", initial: 1.2, meanReversion: 0.4, level: 1, volatility: 0.9 }];

  it("takes a random stress as a clock where nobody is upgraded", () => {
    const rates = closeRows(FOUR_GRADES.rates.map((row, from) => row.map((rate, to) => (to > from ? rate : 0))));
    const model = { generator: { ...FOUR_GRADES, rates }, factors };
    const names = [{ id: "a", rating: "R1" }];
    const question = { kind: "ratingLaw", name: 0, horizon: 4 };
    const law = exactly(networkOf({ ...model, clock: on({ x: 1 }) }, names), question);
    const stressed = networkOf({ ...model, stress: on({ x: 1 }) }, names);
    expect(exactly(stressed, question)).toEqual(law);
    expectAtHorizon(stressed, 4, law, lawOf(0));
  });

  it("integrates a factor that drives both the clock and the stress", () => {
    // The mean of ∫X² over two years, from the CIR process's mean and variance.
    const square = (t, decay = Math.exp(-0.4 * t)) =>
      (1 + 0.2 * decay) ** 2 + (0.81 / 0.4) * (1.2 * (decay - decay ** 2) + (1 - decay) ** 2 / 2);
    const plan = planChain(networkOf({ factors, clock: on({ x: 1 }), stress: on({ x: 1 }) }, [{ id: "a" }]), 2);
    const chain = new RatingChain(plan);
    expectMean(100_000, [integrate(square, 0, 2)], (path) => (chain.run(7, path), [chain.method.clocks[1].totals[0]]));
  });

  it("follows a clock's steps, under a scenario", () => {
    const network = networkOf({ generator: FOUR_GRADES }, [{ id: "a", rating: "R2" }]);
    const clockSteps = [
      { until: 1, constant: 0.2 },
      { until: 2, constant: 2 },
    ];
    const stepped = applyScenario({ ...network, names: [{ ...network.names[0], clockSteps }] }, { clockScale: 0.5 });
    expectAtHorizon(stepped, 3, transitionMatrix(FOUR_GRADES.rates, 2.1)[2], lawOf(0));
  });
});

describe("a copula", () => {
  const given = (hazard, correlation, z) =>
    normalCdf((normalQuantile(1 - Math.exp(-hazard)) - Math.sqrt(correlation) * z) / Math.sqrt(1 - correlation));

  it.each([{ correlation: 0.3 }, { correlation: 0.5, degreesOfFreedom: 3 }, { correlation: 1 }])(
    "leaves a name's law of ratings as it is under %j",
    (copula) => {
      const network = networkOf({ generator: FOUR_GRADES, copula }, [{ id: "a", rating: "R1" }]);
      expectAtHorizon(network, 4, transitionMatrix(FOUR_GRADES.rates, 4)[1], lawOf(0));
    },
  );

  it("correlates sectors by their own correlations and their factors'", () => {
    const copula = { correlation: 0.4, sectorCorrelation: 0.5, sectors: [{ sector: "T", correlation: 0.9 }] };
    const network = networkOf({ copula }, [at("a", 0.2, { sector: "S" }), at("b", 0.3, { sector: "T" })]);
    const both = integrate((z) => normalDensity(z) * given(0.2, 0.3, z) * given(0.3, 0.3, z), -8, 8);
    expectAtHorizon(network, 1, [both], ([a, b]) => [a * b]);
  });

  it.each([0, 0.4, 3])("multiplies the hazard given the common factor by %s", (multiplier) => {
    const links = [{ source: "a", target: "b", effect: { multiplier, addHazard: 0.05, transfer: 0.5, duration: 1 } }];
    const model = networkOf({ copula: { correlation: 0.3 }, links }, [at("a", 0.2), at("b", 0.05)]);
    const network = applyScenario(model, { defaulted: ["a"], commonFactor: -1.5 });
    const [early, whole] = [0.05, 0.1].map((hazard) => 1 - given(hazard, 0.3, -1.5));
    expectAtHorizon(network, 2, [1 - whole * early ** (multiplier - 1) * Math.exp(-0.15)], ([, b]) => [b]);
  });

  it("lets only added hazards act at a correlation of 1", () => {
    const links = [{ source: "a", target: "b", effect: { multiplier: 0, addHazard: 0.1 } }];
    const network = applyScenario(networkOf({ copula: { correlation: 1 }, links }, [at("a", 1), at("b", 0.3)]), {
      defaulted: ["a"],
    });
    expectAtHorizon(network, 1, [1 - Math.exp(-0.4)], ([, b]) => [b]);
  });
});
