import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { pricer } from "../../src/index.ts";
import { tabulatedNormalCdf } from "../../src/numerics/normal-table.ts";
import { normalCdf } from "../../src/numerics/normal.ts";
import { FOUR_GRADES } from "../pricing/models.ts";
import { expectAgreement, quotesOf, refusal, SIMULATE, valueOf } from "./support.ts";

const FIVE = { maturity: 5 };
const alike = (count) => range(count).map((at) => ({ id: `n${at}` }));
const UNLIKE = range(7).map((at) => ({
  id: `n${at}`,
  clock: { constant: 0.01 + 0.012 * at },
  recovery: 0.15 + 0.07 * at,
  notional: 1 + Math.sqrt(at),
  sector: at < 3 ? "banks" : "mines",
}));
const under = (copula, options = {}) =>
  pricer({ names: UNLIKE, ...options, model: { shortRate: { constant: 0.03 }, copula, ...options.model } });

describe("Hull and White's spreads", () => {
  // Source: Hull and White (2004), "Valuation of a CDO and an nth to default CDS without Monte Carlo simulation", for a
  // hazard of 1%, a recovery of 40%, a rate of 5% and a correlation of 0.3. They print whole basis points, which lie up to 0.4% below ours.
  const model = { clock: { constant: 0.01 }, shortRate: { constant: 0.05 }, copula: { correlation: 0.3 } };
  const expectPrinted = async (swap, printed) => {
    const { value, method } = await swap.parSpread;
    expect(method).toBe("EXACT");
    expect(Math.abs(1e4 * value - printed)).toBeLessThan(0.5 + 0.004 * printed);
  };

  it.each([
    [1, 440],
    [2, 139],
    [3, 53],
  ])("for default %i of 10 names", (nth, printed) =>
    expectPrinted(pricer({ model, names: alike(10) }).basket("DEFAULT", FIVE, { nth }), printed),
  );

  it.each([
    [0, 0.03, 1487],
    [0.03, 0.06, 472],
    [0.06, 0.1, 203],
    [0.1, 1, 7],
  ])("for the tranche from %f to %f of 100 names", (attach, detach, printed) =>
    expectPrinted(pricer({ model, names: alike(100) }).tranche(attach, detach, FIVE), printed),
  );
});

it("tabulates the normal law to 1e-14, and its lower tail to nine digits", () => {
  fc.assert(
    fc.property(fc.integer({ min: -84_999, max: 100_000 }), (steps) => {
      const x = steps / 1e4;
      expect(Math.abs(tabulatedNormalCdf(x) - normalCdf(x))).toBeLessThan(Math.min(1e-14, 1e-9 * normalCdf(x)));
    }),
    { numRuns: 1000 },
  );
});

describe("under any one-factor copula", () => {
  const copulas = fc.record({
    correlation: fc.integer({ min: 0, max: 95 }).map((percent) => percent / 100),
    degreesOfFreedom: fc.option(fc.integer({ min: 8, max: 30 }), { nil: undefined, freq: 2 }),
  });

  it("all the defaults of a basket, and all the tranches of a pool, add up to the names' own swaps", () =>
    fc.assert(
      fc.asyncProperty(copulas, async (copula) => {
        const names = UNLIKE.slice(0, 4).map((name, at) => ({ ...name, notional: 1 + (at % 2) }));
        const bound = under(copula, { names, model: { quotes: quotesOf("n1", { 1: 50, 3: 200 }) } });
        const own = await Promise.all(names.map(({ id }) => valueOf(bound.cds(id, FIVE).protectionLeg)));
        const whole = sum(names.map(({ notional }, at) => notional * own[at]));
        const baskets = range(4).map((at) => valueOf(bound.basket("DEFAULT", FIVE, { nth: at + 1 }).protectionLeg));
        expect(sum(await Promise.all(baskets))).toBeCloseTo(whole, 6);
        const [junior, senior] = [bound.tranche(0, 0.25, FIVE), bound.tranche(0.25, 1, FIVE)];
        const perUnit = 0.25 * (await valueOf(junior.protectionLeg)) + 0.75 * (await valueOf(senior.protectionLeg));
        expect(perUnit).toBeCloseTo(whole / sum(names.map(({ notional }) => notional)), 6);
      }),
      { numRuns: 3 },
    ));

  it("two names at their medians both default with Sheppard's probability", async () => {
    const names = alike(2).map((name) => ({ ...name, pd: 0.5 }));
    for (const degreesOfFreedom of [undefined, 3]) {
      const bound = under({ correlation: 0.6, degreesOfFreedom }, { names });
      const both = 0.25 + Math.asin(0.6) / (2 * Math.PI);
      expect(await bound.jointDefaultProbability(["n0", "n1"], 1)).toMatchObject({ method: "EXACT" });
      expect(await valueOf(bound.jointDefaultProbability(["n0", "n1"], 1))).toBeCloseTo(both, 8);
      expect((await bound.defaultCount(1))[1].value).toBeCloseTo(1 - 2 * both, 8);
    }
  });

  it("a correlation of zero gives the joint chain's basket", async () => {
    const terms = { maturity: 4.1, frequency: 2 };
    const model = { discountCurve: [0.7, 3].map((time) => ({ time, rate: 0.02 * time - 0.02 })) };
    const [copula, chain] = [{ correlation: 0 }, undefined].map((each) =>
      under(each, { model }).basket("DEFAULT", terms, { nth: 2, seller: "n6" }),
    );
    expect([(await copula.annuity).engine, (await chain.annuity).engine]).toEqual(["COPULA", "JOINT_CHAIN"]);
    for (const leg of ["protectionLeg", "annuity"])
      expect(await valueOf(copula[leg])).toBeCloseTo(await valueOf(chain[leg]), 8);
  });
});

describe("the recursion and the simulation agree", () => {
  const rated = UNLIKE.map(({ id, notional }, at) => ({ id, notional, rating: `R${at % 3}` }));
  it.each([
    ["without a copula", undefined, {}],
    ["under Student's t", { correlation: 0.4, degreesOfFreedom: 5 }, {}],
    ["with a sector's own correlation", { correlation: 0.2, sectors: [{ sector: "mines", correlation: 0.7 }] }, {}],
    ["in a bad year", { correlation: 0.4 }, { scenario: { commonFactor: -1 } }],
    ["after a default", { correlation: 0.4 }, { scenario: { defaulted: ["n0"] } }],
    [
      "with ratings",
      { correlation: 0.4 },
      { names: rated, model: { generator: FOUR_GRADES, recovery: [0.6, 0.4, 0.1] } },
    ],
  ])("%s", async (_, copula, options) => {
    const both = [under(copula, options), under(copula, { ...options, numerics: SIMULATE })];
    const tranches = both.map((bound) => bound.tranche(0.08, 0.2, FIVE));
    const baskets = both.map((bound) => bound.basket("DEFAULT", FIVE, { nth: 2, seller: "n1" }));
    for (const [exactly, simulated] of [tranches, baskets]) {
      await expectAgreement(exactly.protectionLeg, simulated.protectionLeg);
      await expectAgreement(exactly.annuity, simulated.annuity);
      await expectAgreement((await exactly.triggeredBy).at(-2).estimate, (await simulated.triggeredBy).at(-2).estimate);
    }
  });
});

describe("a tranche", () => {
  it("is triggered only by a loss strictly above its attachment", async () => {
    const bound = under({ correlation: 0.3 }, { names: alike(10), model: { clock: { constant: 0.05 } } });
    const causes = await Promise.all(
      [bound.tranche(0.06, 0.5, FIVE), bound.basket("DEFAULT", FIVE, { nth: 2 })].map((swap) => swap.triggeredBy),
    );
    expect(causes[0][3].estimate.value).toBeCloseTo(causes[1][3].estimate.value, 9);
  });

  it("on losses with no common unit matches a sum over every set of defaults", async () => {
    const total = sum(UNLIKE.map(({ notional }) => notional));
    const lost = range(2 ** UNLIKE.length).map((set) => {
      let [chance, loss] = [1, 0];
      UNLIKE.forEach(({ clock, notional, recovery }, at) => {
        const [alive, defaults] = [Math.exp(-5 * clock.constant), (set >> at) & 1];
        chance *= defaults ? 1 - alive : alive;
        loss += (defaults * notional * (1 - recovery)) / total;
      });
      return chance * Math.min(1, Math.max(0, (loss - 0.1) / 0.15));
    });
    const { protectionLeg } = pricer({ model: {}, names: UNLIKE }).tranche(0.1, 0.25, FIVE);
    expect(Math.abs((await valueOf(protectionLeg)) - sum(lost))).toBeLessThan(2e-6);
  });

  it("that earlier defaults have wiped out pays at once", async () => {
    const tranche = under({ correlation: 0.3 }, { scenario: { defaulted: ["n0", "n4"] } }).tranche(0.05, 0.1, FIVE);
    expect([await valueOf(tranche.protectionLeg), await valueOf(tranche.annuity)]).toEqual([1, 0]);
    expect((await tranche.triggeredBy).map(({ estimate }) => estimate.value)).toEqual([0, 0, 0, 0, 1, 0, 0]);
  });

  it.each([
    [3, 7, "NOT_A_FRACTION", "write 0.03"],
    [0.07, 0.03, "EMPTY_TRANCHE", "detach"],
  ])("from %f to %f is refused", (attach, detach, reason, mention) => {
    expect(() => under({ correlation: 0.3 }).tranche(attach, detach, FIVE)).toThrow(refusal(reason, mention));
  });
});

describe("the implied correlation", () => {
  const pool = (correlation, options) =>
    under(
      { correlation },
      { names: alike(25), model: { clock: { constant: 0.02 }, ...options?.model }, numerics: options?.numerics },
    );

  it("of an equity tranche's upfront is the one that priced it", async () => {
    const terms = { maturity: 5, spread: 0.05 };
    const upfront = await valueOf(pool(0.27).tranche(0, 0.03, terms).value);
    const { correlation, warnings } = await pool(0.8).tranche(0, 0.03, terms).impliedCorrelation(upfront);
    expect(correlation.value).toBeCloseTo(0.27, 7);
    expect(warnings).toEqual([]);
  });

  it("of a mezzanine tranche can be two, even close together, or none", async () => {
    const parSpread = (correlation) => valueOf(pool(correlation).tranche(0.12, 0.2, FIVE).parSpread);
    const implied = (spread) => pool(0.5).tranche(0.12, 0.2, { maturity: 5, spread }).impliedCorrelation();
    const highest = Math.max(...(await Promise.all(range(20).map((at) => parSpread(0.3 + 0.02 * at)))));
    for (const spread of [0.9 * highest, 0.99999 * highest]) {
      const { correlation, solutions, notices } = await implied(spread);
      expect([correlation, solutions.length, notices[0].reason]).toEqual([null, 2, "SEVERAL_IMPLIED_CORRELATIONS"]);
      for (const { value } of solutions) expect(await parSpread(value)).toBeCloseTo(spread, 8);
    }
    expect(await implied(1.01 * highest)).toMatchObject({
      solutions: [],
      notices: [{ reason: "NO_IMPLIED_CORRELATION" }],
    });
  });

  it("has a standard error where it is simulated", async () => {
    const spread = await valueOf(pool(0.4).basket("DEFAULT", FIVE).parSpread);
    const basket = pool(0, { numerics: { ...SIMULATE, paths: 1000 } }).basket("DEFAULT", { maturity: 5, spread });
    await expectAgreement({ value: 0.4, method: "EXACT" }, (await basket.impliedCorrelation()).correlation);
  });

  it("is refused for the whole pool, whose value does not depend on it", async () => {
    await expect(pool(0.3).tranche(0, 1, FIVE).impliedCorrelation(0.05)).rejects.toEqual(
      refusal("FLAT_IN_CORRELATION", "does not depend"),
    );
  });
});
