import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { calibrateToSpreads, pricer } from "../../src/index.ts";
import { BAO, FOUR_GRADES, JUMPY, on } from "../pricing/models.ts";
import { expectAgreement, quotesOf, refusal, SIMULATE, valueOf } from "./support.ts";

const RISING = { 1: 40, 3: 80, 5: 120, 10: 160 };
const WIDE = { 0.5: 700, 2.2: 650, 4: 800 };
const QUOTES = [...quotesOf("a", { 1: 200, 3: 350, 5: 420 }), ...quotesOf("b", WIDE)];
const RATE = { shortRate: { constant: 0.03 } };
const CURVE = { discountCurve: [0.4, 2, 7].map((time) => ({ time, rate: 0.006 * time - 0.005 })) };
const PAIR = [{ id: "a" }, { id: "b" }];
const RATED = [
  { id: "a", rating: "R0" },
  { id: "b", rating: "R1" },
];
const SLOW_CYCLE = { ...JUMPY, generator: FOUR_GRADES, clock: on({ cycle: 0.3 }, 1) };

async function expectRepriced(bound, quotes) {
  for (const { name, maturity, spread } of quotes) {
    expect(await bound.cds(name, { maturity }).parSpread).toMatchObject({
      value: expect.closeTo(spread, 10),
      method: "EXACT",
    });
  }
}

describe("a quoted name reprices its own swaps", () => {
  it.each([
    ["without ratings", CURVE, PAIR],
    ["with ratings, and recoveries by rating", { ...CURVE, generator: FOUR_GRADES, recovery: [0.6, 0.4, 0.2] }, RATED],
    [
      "with ratings under a copula",
      { generator: FOUR_GRADES, recovery: [0.6, 0.4, 0.2], copula: { correlation: 0.3 } },
      RATED,
    ],
    ["on factors that move the short rate too", { ...JUMPY, clock: on({ cycle: 0.01 }) }, PAIR],
    ["with ratings and factors", SLOW_CYCLE, RATED],
    ["under a constant stress", { generator: FOUR_GRADES, stress: { constant: 1.5 } }, RATED],
    ["whatever its pd", RATE, PAIR.map((name) => ({ ...name, pd: 0.3 }))],
  ])("%s", (_, model, names) => expectRepriced(pricer({ model: { ...model, quotes: QUOTES }, names }), QUOTES));

  it("for any rising curve", () =>
    fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(fc.integer({ min: 1, max: 120 }), { minLength: 1, maxLength: 6 }),
        fc.integer({ min: 1, max: 2000 }),
        fc.boolean(),
        (months, points, rated) => {
          const quotes = months.map((month) => ({ name: "a", maturity: month / 12, spread: (points + month) / 1e4 }));
          const model = { ...CURVE, quotes, generator: rated ? FOUR_GRADES : undefined };
          return expectRepriced(pricer({ model, names: [(rated ? RATED : PAIR)[0]] }), quotes);
        },
      ),
      { numRuns: 25 },
    ));

  it("at the quote's recovery, while prices use the name's", async () => {
    const model = { quotes: quotesOf("a", { 5: 300 }, 0.25) };
    await expectRepriced(pricer({ model, names: [{ id: "a" }] }), model.quotes);
    const own = pricer({ model, names: [{ id: "a", recovery: 0.5 }] });
    expect(await valueOf(own.defaultProbability("a", 5))).toBeCloseTo(1 - Math.exp((-5 * 0.03) / 0.75), 12);
    expect(await valueOf(own.cds("a", { maturity: 5 }).parSpread)).toBeCloseTo(0.02, 12);
    expect(own.notices.map(({ reason }) => reason)).toContain("RECOVERY_NOT_AS_QUOTED");
  });

  it("and a scenario acts after the fit", async () => {
    const [calm, stressed] = [1, 2].map((clockScale) =>
      valueOf(pricer({ model: { quotes: QUOTES }, names: PAIR, scenario: { clockScale } }).defaultProbability("b", 3)),
    );
    expect(1 - (await stressed)).toBeCloseTo((1 - (await calm)) ** 2, 12);
  });
});

it("a guaranty on stepped hazards matches the forward equation, stepped by hand", async () => {
  const model = { quotes: QUOTES, guaranteeEffect: { multiplier: 2.5 } };
  const bound = pricer({ model, names: PAIR });
  const chances = (name) => Promise.all(range(61).map((step) => valueOf(bound.defaultProbability(name, step / 10))));
  const [a, b] = (await Promise.all(["a", "b"].map(chances))).map((fallen) =>
    range(60).map((step) => Math.log((1 - fallen[step]) / (1 - fallen[step + 1]))),
  );
  // The chances that both are alive, and that only the guarantor is.
  let [both, guarantor] = [1, 0];
  for (const step of range(60)) {
    const [calm, strained] = [Math.exp(-a[step] - b[step]), Math.exp(-2.5 * a[step])];
    guarantor = guarantor * strained + (both * b[step] * (calm - strained)) / (1.5 * a[step] - b[step]);
    both *= calm;
  }
  const [guarantorFalls, debtorFalls] = [1 - both - guarantor, 1 - Math.exp(-sum(b))];
  const unguaranteed = 0.6 * (1 - Math.exp(-sum(a)) + debtorFalls);
  const value = unguaranteed - 0.6 * (guarantorFalls + debtorFalls - guarantor);
  expect(await valueOf(bound.guaranty([{ guarantor: "a", debtor: "b" }], 6).value)).toBeCloseTo(value, 10);
});

describe("on fitted names, the exact engines and the simulation agree", () => {
  const links = [{ source: "b", target: "a", effect: { multiplier: 3, addHazard: 0.02, transfer: 0.4 } }];
  const bao = { factors: BAO.model.factors, clock: on({ x: 0.2, z: 0.3 }) };
  it.each([
    [
      "with ratings and contagion",
      { ...CURVE, generator: FOUR_GRADES, links, guaranteeEffect: { multiplier: 2 } },
      RATED,
    ],
    ["with factors and transfers", { ...bao, ...RATE, guaranteeEffect: { transfer: 0.5 } }, PAIR],
  ])("%s", async (_, model, names) => {
    const both = [{ method: "EXACT" }, SIMULATE].map((numerics) =>
      pricer({ model: { ...model, quotes: QUOTES }, names, numerics }),
    );
    for (const figure of [
      (bound) => bound.bond("a", { maturity: 6, coupon: 0.04, recoveryOf: "TREASURY" }),
      (bound) => bound.basket("JUMP", { maturity: 4.5 }).parSpread,
      (bound) => bound.basket("DEFAULT", { maturity: 6 }, { nth: 2 }).protectionLeg,
      async (bound) => (await bound.basket("DEFAULT", { maturity: 6 }).triggeredBy)[0].estimate,
      (bound) => bound.guaranty([{ guarantor: "a", debtor: "b" }], 5).mitigation,
    ]) {
      await expectAgreement(...both.map(figure));
    }
  });

  it("with ratings and factors", async () => {
    const both = [{ method: "EXACT" }, SIMULATE].map((numerics) =>
      pricer({ model: { ...SLOW_CYCLE, quotes: QUOTES }, names: RATED, numerics }),
    );
    await expectAgreement(...both.map((bound) => bound.basket("JUMP", { maturity: 5 }).parSpread));
    await expectAgreement(...both.map((bound) => bound.defaultProbability("b", 7)));
  });
});

describe("sensitivities are what refitting and repricing give", () => {
  const names = [...PAIR, { id: "c", clock: { constant: 0.05 } }, { id: "d", clock: { constant: 0.02 } }];
  const terms = { maturity: 5, spread: 0.03 };
  const copula = { copula: { correlation: 0.35 } };
  const links = { links: [{ source: "c", target: "a", effect: { multiplier: 2 } }] };
  it.each([
    ["a tranche", copula, {}, (bound) => bound.tranche(0.1, 0.35, terms)],
    [
      "a tranche under a scenario",
      copula,
      { clockScale: 1.5, defaulted: ["d"] },
      (bound) => bound.tranche(0.1, 0.35, terms),
    ],
    ["a second to default", copula, {}, (bound) => bound.basket("DEFAULT", terms, { nth: 2 })],
    ["a basket with contagion", links, { clockScale: 0.5 }, (bound) => bound.basket("DEFAULT", terms, { nth: 2 })],
    ["a swap from a seller who can default", copula, {}, (bound) => bound.cds("a", terms, "b")],
  ])("for %s", async (_, extra, scenario, swapOn) => {
    const bind = (quotes, defaulted = []) =>
      pricer({
        model: { ...RATE, ...extra, quotes },
        names,
        scenario: { ...scenario, defaulted: [...(scenario.defaulted ?? []), ...defaulted] },
      });
    const swap = swapOn(bind(QUOTES));
    const change = async (bound) => (await valueOf(swapOn(bound).value)) - (await valueOf(swap.value));
    const rows = await swap.sensitivities;
    expect(rows.map(({ name }) => name)).toEqual((await swap.triggeredBy).map(({ name }) => name));
    for (const { name, cs01, jumpToDefault } of rows) {
      const raised = QUOTES.map((each) => (each.name === name ? { ...each, spread: each.spread + 1e-4 } : each));
      if (name === "c" || name === "d") expect(cs01).toBeNull();
      else expect(cs01.value).toBeCloseTo(await change(bind(raised)), 9);
      expect(jumpToDefault.value).toBeCloseTo(await change(bind(QUOTES, [name])), 7);
    }
  });

  it("on the same paths, where they are simulated", async () => {
    const [[exactly], [simulated]] = await Promise.all(
      [undefined, { ...SIMULATE, paths: 30_000 }].map(
        (numerics) => pricer({ model: { quotes: QUOTES }, names: PAIR, numerics }).tranche(0, 0.5, terms).sensitivities,
      ),
    );
    await expectAgreement(exactly.cs01, simulated.cs01, 0.6);
    await expectAgreement(exactly.jumpToDefault, simulated.jumpToDefault);
  });
});

describe("quotes that cannot be used", () => {
  const bind = (quotes, model) => () => pricer({ model: { ...model, quotes }, names: PAIR.slice(0, 1) });
  it.each([
    ["NEGATIVE_HAZARD", '"a" at 3 years', bind(quotesOf("a", { 1: 900, 3: 100 }))],
    ["NEGATIVE_HAZARD", "factors", bind(quotesOf("a", { 1: 5 }), { ...JUMPY, clock: on({ cycle: 0.1 }) })],
    ["QUOTE_OUT_OF_REACH", '"a" at 10 years', bind(quotesOf("a", { 9: 100, 10: 5000 }))],
    ["REPEATED", 'twice for "a"', bind([...quotesOf("a", { 5: 90 }), ...quotesOf("a", { 5: 95 })])],
    ["NOT_A_SPREAD", "basis points", bind([{ name: "a", maturity: 5, spread: 120 }])],
    ["QUOTES_WITH_RANDOM_STRESS", "stress", bind(quotesOf("a", { 5: 90 }), { ...JUMPY, stress: on({ cycle: 1 }) })],
  ])("are refused as %s, naming %s", (reason, mention, action) => expect(action).toThrow(refusal(reason, mention)));

  it("are named in a warning if their name is not priced", () => {
    expect(bind(QUOTES)().notices).toContainEqual(refusal("UNUSED_QUOTES", '"b"'));
  });
});

describe("a term structure for each rating", () => {
  const quotes = [...quotesOf("R0", RISING), ...quotesOf("R1", { 1: 300, 5: 330 })].map(
    ({ name, maturity, spread }) => ({ rating: name, maturity, spread }),
  );
  const model = { ...RATE, generator: FOUR_GRADES };
  const own = (rating) => quotes.filter((each) => each.rating === rating).map((each) => ({ ...each, name: "a" }));

  it("meets quotes that one scale cannot, and follows a name's rating", async () => {
    const flat = await calibrateToSpreads(model, quotes);
    expect([flat.fitError > 1e-4, flat.termStructures]).toEqual([true, undefined]);
    const { generator, termStructures, fitError } = await calibrateToSpreads(model, quotes, { termStructure: true });
    expect(fitError).toBeLessThan(1e-10);
    const bind = (scenario) => pricer({ model: { ...model, generator, termStructures }, names: [RATED[0]], scenario });
    await expectRepriced(bind(), own("R0"));
    await expectRepriced(bind({ notches: 1 }), own("R1"));
  });

  it("is refused where it would need a negative hazard", async () => {
    const inverted = [0.09, 0.01].map((spread, at) => ({ rating: "R1", maturity: 1 + 2 * at, spread }));
    await expect(calibrateToSpreads(model, inverted, { termStructure: true })).rejects.toEqual(
      refusal("NEGATIVE_HAZARD", '"R1" at 3 years'),
    );
  });
});
