import { describe, expect, it } from "vitest";
import { applyScenario } from "../../src/model/scenario.ts";
import { bindSituation } from "../../src/outlook/situation.ts";
import { answer, exactly, expectClose, FOUR_GRADES, generatorOf, networkOf, on } from "./support.ts";

const terms = { maturity: 5, frequency: 4, spread: 0, accrued: true };
const swapOn = (members, more = {}) => ({
  kind: "swap",
  swap: { trigger: "DEFAULT", members, notionals: members.map(() => 1), nth: 1, terms, ...more },
});
const cycle = { id: "x", initial: 1.2, meanReversion: 0.4, level: 1, volatility: 0.9 };
const one = [{ id: "a", rating: "R1" }];

function expectSimulatedAlike(network, question, paths = 40_000) {
  const expected = exactly(network, question);
  answer(network, question, { method: "MONTE_CARLO", paths }).forEach(({ value, standardError }, at) => {
    expect(Math.abs(value - expected[at])).toBeLessThan(4.5 * standardError + 1e-12);
  });
}

describe("a stress", () => {
  it("is a downgrade scale if it is constant", () => {
    const scaled = applyScenario(networkOf({ generator: FOUR_GRADES }, one), { downgradeScale: 2 });
    const stressed = networkOf({ generator: FOUR_GRADES, stress: { constant: 2 } }, one);
    expectClose(exactly(stressed, swapOn([0])), exactly(scaled, swapOn([0])));
  });

  const factors = [cycle, { ...cycle, id: "y", volatility: 0.2 }];
  const market = { factors, shortRate: on({ x: 0.01, y: 0.02 }, 0.01), recovery: [0.5, 0.4, 0.2] };

  it.each([0.9, 0.05, 0])("gives the affine values as upgrades vanish, at a volatility of %s", (volatility) => {
    const generator = generatorOf(
      FOUR_GRADES.rates.map((row, from) => row.map((rate, to) => (to < from ? 1e-13 * rate : rate))),
    );
    const model = { ...market, factors: [{ ...cycle, volatility }, factors[1]], generator };
    const stressed = networkOf({ ...model, stress: on({ x: 0.8 }, 0.2) }, one);
    const clocked = networkOf({ ...model, clock: on({ x: 0.8 }, 0.2) }, one);
    expect(answer(stressed, swapOn([0]))[0].engine).toBe("LAGUERRE");
    for (const question of [swapOn([0]), { kind: "defaultTimeLaw", name: 0, times: [0, 1, 20] }]) {
      expectClose(exactly(stressed, question), exactly(clocked, question));
    }
  });

  it("agrees with simulation where names are upgraded", () => {
    expectSimulatedAlike(
      networkOf({ ...market, generator: FOUR_GRADES, stress: on({ x: 1 }) }, one),
      swapOn([0]),
      20_000,
    );
  });
});

describe("a copula", () => {
  const model = {
    generator: FOUR_GRADES,
    recovery: [0.7, 0.5, 0.1],
    copula: { correlation: 0.4, degreesOfFreedom: 5 },
  };

  it("leaves one name its own law, with the recovery of its starting rating", () => {
    const network = networkOf(model, one);
    const plain = networkOf({ generator: FOUR_GRADES, recovery: [0.5] }, one);
    expectClose(exactly(network, swapOn([0])), exactly(plain, swapOn([0])));
    expectSimulatedAlike(network, swapOn([0]), 20_000);
  });

  it("refuses a trigger on ratings", () => {
    expect(() => answer(networkOf(model, one), swapOn([0], { trigger: "JUMP" }))).toThrow(/JUMP.*copula/);
  });
});

it("simulates a swap without bias where defaults come faster than the factors' usual grid", () => {
  const factors = [{ id: "x", initial: 0.2, meanReversion: 1, level: 3 }];
  expectSimulatedAlike(networkOf({ factors, clock: on({ x: 30 }) }, [{ id: "a" }]), swapOn([0]));
});

describe("an effect with a duration", () => {
  const fading = (duration) =>
    networkOf({ links: [{ source: "a", target: "b", effect: { multiplier: 2, duration } }] }, [
      { id: "a" },
      { id: "b" },
    ]);

  it("is exact only if it outlasts the contract", () => {
    expect(exactly(fading(5), swapOn([1]))).toEqual(exactly(fading(undefined), swapOn([1])));
    expect(() => exactly(fading(1), swapOn([1]))).toThrow(/duration/);
  });

  it("is refused by an outlook, as a copula is", () => {
    expect(() => bindSituation(fading(1), undefined, { now: 0 })).toThrow(/outlook.*duration/);
    const network = networkOf({ copula: { correlation: 0.2 } }, [{ id: "a" }]);
    expect(() => bindSituation(network, undefined, { now: 0 })).toThrow(/outlook.*copula/);
  });
});

const link = (more) => ({ links: [{ source: "a", target: "b", effect: {}, ...more }] });
const copula = { correlation: 0.2 };

it.each([
  [{ copula: { correlation: 1.2 } }, "NOT_A_FRACTION", "model.copula.correlation"],
  [{ copula, factors: [cycle] }, "COPULA_WITH_FACTORS", "model.factors"],
  [{ copula, ...link({ when: ["R1"] }) }, "COPULA_WITH_LIVE_RATING", "model.links[0].when"],
  [{ copula, groupEffect: { generator: FOUR_GRADES } }, "COPULA_WITH_EFFECT_GENERATOR", "model.groupEffect.generator"],
  [link({ when: ["R1"], effect: { duration: 1 } }), "DURATION_ON_LIVE_RATING", "model.links[0].effect.duration"],
  [link({ effect: { duration: 0 } }), "NOT_POSITIVE", "model.links[0].effect.duration"],
  [{ recoveryRisk: { concentration: 3, correlation: 0.3 } }, "NEEDS_COPULA", "model.recoveryRisk.correlation"],
])("refuses a model with its reason and path, case %#", (model, reason, path) => {
  expect(() => networkOf({ generator: FOUR_GRADES, ...model }, one)).toThrow(expect.objectContaining({ reason, path }));
});
