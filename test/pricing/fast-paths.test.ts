import { describe, expect, it } from "vitest";
import { range } from "../../src/common/lists.ts";
import { suitFastPaths } from "../../src/pricing/paths/fast-paths.ts";
import { planJob, valuationOf } from "../../src/pricing/questions.ts";
import { fitToQuotes } from "../../src/pricing/quotes/fit.ts";
import { planValuation } from "../../src/pricing/valuer.ts";
import { FOUR_GRADES, jobOf, JUMPY, networkOf, on } from "./support.ts";

const SIZE = 70;
const NUMERICS = { method: "MONTE_CARLO", paths: 3000 };
const EFFECTS = {
  generator: FOUR_GRADES,
  recovery: [0.6, 0.4, 0.1],
  shortRate: { constant: 0.03 },
  guaranteeEffect: { multiplier: 4, addHazard: 0.3, duration: 1 },
  sectorEffects: [{ sector: "s", effect: { multiplier: 1.3, duration: 0.5 }, compounds: false }],
};
const NAMES = range(SIZE).map((place) => ({ id: `n${place}`, rating: `R${place % 3}`, sector: "s" }));
const guarantees = range(10).map((at) => ({ debtor: 3 * at + 2, guarantor: 3 * at + 1, share: 0.8 }));
const guaranty = { guarantees, maturity: 2 };
/** Steep curves, far from the ratings' own, for a guarantor and its debtor. */
const quotes = ["n1", "n2"].flatMap((name) => [
  { name, maturity: 1, spread: 0.2 },
  { name, maturity: 2, spread: 0.3 },
]);

describe.each([
  ["a copula", { ...EFFECTS, copula: { correlation: 0.3, importanceLevel: 0.99 } }],
  ["factors", { ...JUMPY, ...EFFECTS }],
  ["a random stress", { ...JUMPY, ...EFFECTS, clock: { constant: 1 }, stress: on({ cycle: 1.5 }, 0.2) }],
  ["a copula and quotes", { ...EFFECTS, copula: { correlation: 0.3 }, quotes }],
  ["factors and quotes", { ...JUMPY, ...EFFECTS, quotes }],
])("a pricer of many names under %s", (_, model) => {
  const network = fitToQuotes(networkOf(model, NAMES));

  it.each([
    { kind: "guaranty", guaranty },
    { kind: "sharedWorths", guaranty, indexes: [0, 1, 2] },
    { kind: "defaultTimeLaw", name: 2, times: [0.5, 1, 2] },
  ])("gives the general chain's $kind", (question) => {
    const job = jobOf(network, question, NUMERICS);
    const fast = valuationOf(job);
    expect(suitFastPaths(range(SIZE), fast.claims(fast.items))).toBe(true);
    const claims = (items) => fast.claims(items).map((claim) => ({ ...claim, unstressed: undefined }));
    const [ours, theirs] = [fast, { ...fast, claims }].map((each) => planValuation(each, job.setting.numerics).run());
    ours.forEach(({ value, standardError }, at) => {
      const allowed = 4 * Math.hypot(standardError, theirs[at].standardError);
      expect(Math.abs(value - theirs[at].value)).toBeLessThan(allowed);
    });
  });

  it("gives a scenario the same random numbers", () => {
    const job = jobOf(network, { kind: "guaranty", guaranty }, NUMERICS);
    const scenarios = [{ obligorShocks: [{ obligor: "n40", notches: 1 }] }];
    const [[before], [after]] = [job, { ...job, setting: { ...job.setting, scenarios } }].map((each) =>
      planJob(each).run(),
    );
    expect(Math.abs(after.value - before.value)).toBeLessThan(0.1 * before.standardError);
  });
});

it("refuses a curve whose last forward rate would overflow a discount factor", () => {
  const discountCurve = [
    { time: 0.9999, rate: 0.035 },
    { time: 1, rate: 0.03 },
  ];
  expect(() => networkOf({ discountCurve }, NAMES)).toThrow(/forward rate below -300% from 0.9999 to 1 years/);
});
