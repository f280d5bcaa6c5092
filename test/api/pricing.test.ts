import { beforeAll, describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { BAO, FOUR_GRADES, JUMPY } from "../pricing/models.ts";
import { startTestServer, useServer } from "../support/server.ts";

const server = useServer();

const queryOf = (
  fields,
) => `query ($model: ModelInput!, $names: [NameInput!]!, $asOf: Date, $scenario: ScenarioInput, $numerics: NumericsInput) {
  pricer(model: $model, names: $names, asOf: $asOf, scenario: $scenario, numerics: $numerics) { ${fields} }
}`;
const price = async (variables, fields, client = server) => (await client.ask(queryOf(fields), variables)).pricer;
const refusal = (variables, fields) => server.refusal(queryOf(fields), variables);
const valuesOf = (estimates) => estimates.map(({ value }) => value);

const flat = (hazards, model = {}) => ({
  model,
  names: Object.entries(hazards).map(([id, constant]) => ({ id, clock: { constant } })),
});
const RATED = {
  model: { ...JUMPY, generator: FOUR_GRADES, recovery: [0.6, 0.4, 0.2] },
  names: [{ id: "n", rating: "R1" }],
};

describe("single names", () => {
  it("gives curves by rating that agree with the bond and the swap", async () => {
    const { curves, bond, cds } = await price(
      RATED,
      `curves(name: "n", maturities: [7, 2.6], recoveryOf: TREASURY) { rating maturity zeroPrice { value } yield { value } yieldSpread { value } parSpread { value engine } }
       bond(name: "n", terms: { maturity: 2.6, recoveryOf: TREASURY }) { value }
       cds(name: "n", terms: { maturity: 2.6 }) { parSpread { value } }`,
    );
    expect(curves.map(({ rating, maturity }) => `${rating} ${maturity}`)).toEqual([
      "R0 7",
      "R0 2.6",
      "R1 7",
      "R1 2.6",
      "R2 7",
      "R2 2.6",
    ]);
    expect(curves[3].zeroPrice.value).toBeCloseTo(bond.value, 11);
    expect(curves[3].yield.value).toBeCloseTo(-Math.log(bond.value) / 2.6, 11);
    expect(curves[3].parSpread).toEqual({ value: expect.closeTo(cds.parSpread.value, 11), engine: "AFFINE" });
  });

  it("gives a spread equal to the hazard when nothing is recovered", async () => {
    const variables = flat({ n: 0.03 }, { recovery: [0], discountCurve: [{ time: 2, rate: 0.04 }] });
    const { curves } = await price(variables, `curves(name: "n", maturities: [5]) { yieldSpread { value } }`);
    expect(curves[0].yieldSpread.value).toBeCloseTo(0.03, 12);
  });

  it("splits the default probability by the rating held before", async () => {
    const { law, total } = await price(
      RATED,
      `law: defaultTimeLaw(name: "n", times: [0, 4]) { time rating probability { value } } total: defaultProbability(name: "n", horizon: 4) { value }`,
    );
    const at = (time) => sum(law.filter((row) => row.time === time).map(({ probability }) => probability.value));
    expect([at(0), at(4)]).toEqual([0, expect.closeTo(total.value, 12)]);
  });

  it("stacks scenarios, and names each", async () => {
    const { under } = await price(
      { ...flat({ n: 0.02 }), scenario: { clockScale: 2 } },
      `under(scenarios: [{ name: "worse", clockScale: 3 }]) { scenarioName under(scenarios: [{ clockScale: 0.5 }, { defaulted: ["n"] }]) {
         names { rating } defaultProbability(name: "n", horizon: 1) { value } } }`,
    );
    expect(under[0].scenarioName).toBe("worse");
    expect(under[0].under).toEqual([
      { names: [{ rating: "Alive" }], defaultProbability: { value: expect.closeTo(-Math.expm1(-0.06), 13) } },
      { names: [{ rating: "Default" }], defaultProbability: { value: 1 } },
    ]);
  });

  it("settles contracts on a name that is already in default", async () => {
    const variables = {
      ...flat({ a: 0.1, b: 0.2 }, { shortRate: { constant: 0.05 } }),
      scenario: { defaulted: ["a"] },
    };
    const prices = await price(
      variables,
      `par: bond(name: "a", terms: { maturity: 2, coupon: 0.1 }) { value }
       treasury: bond(name: "a", terms: { maturity: 2, recoveryOf: TREASURY }) { value }
       cds(name: "a", terms: { maturity: 2, spread: 0.01 }) { value { value } }
       sold: cds(name: "b", seller: "a", terms: { maturity: 2 }) { value { value } }
       basket(trigger: DEFAULT, nth: 2, terms: { maturity: 2 }) { triggeredBy { estimate { value } } }`,
    );
    const { par, treasury, cds, sold, basket } = prices;
    const causes = basket.triggeredBy.map(({ estimate }) => estimate);
    const expected = [0.4, 0.4 * Math.exp(-0.1), 0.6, 0, 0, -Math.expm1(-0.4)];
    expect(valuesOf([par, treasury, cds.value, sold.value, ...causes])).toEqual(
      expected.map((value) => expect.closeTo(value, 12)),
    );
    expect(await refusal(variables, `cds(name: "a", terms: { maturity: 2 }) { parSpread { value } }`)).toMatch(
      /^BAD_USER_INPUT.*no par spread/,
    );
  });
});

describe("several names", () => {
  it("gives default correlations, and none for a name that cannot default", async () => {
    const links = [{ source: "a", target: "b", effect: { addHazard: 1e4 } }];
    const { defaultCorrelations } = await price(
      flat({ a: 0.1, b: 0, safe: 0, apart: 0.2 }, { links }),
      `defaultCorrelations(horizon: 3) { first second correlation { value } }`,
    );
    expect(defaultCorrelations.slice(0, 3)).toEqual([
      { first: "a", second: "b", correlation: { value: expect.closeTo(1, 4) } },
      { first: "a", second: "safe", correlation: null },
      { first: "a", second: "apart", correlation: { value: 0 } },
    ]);
  });

  it("counts defaults exactly among many independent names", async () => {
    const hazards = Object.fromEntries(range(200).map((place) => [`n${place}`, 0.01]));
    const { defaultCount } = await price(flat(hazards), `defaultCount(horizon: 1) { value method }`);
    expect(defaultCount[1]).toEqual({
      value: expect.closeTo(200 * Math.expm1(0.01) * Math.exp(-2), 12),
      method: "EXACT",
    });
  });

  it("simulates the same digits on any number of threads", async () => {
    const variables = { ...RATED, numerics: { method: "MONTE_CARLO", paths: 90_001, seed: 5 } };
    const fields = `cds(name: "n", terms: { maturity: 5 }) { parSpread { value standardError } }`;
    const single = await startTestServer({ OBLIGO_THREADS: "1" });
    const [one, two] = await Promise.all([
      price(variables, fields, single).finally(single.close),
      price(variables, fields),
    ]);
    expect(one).toEqual(two);
    const { value, standardError } = one.cds.parSpread;
    expect(Math.abs(value - (await price(RATED, fields)).cds.parSpread.value)).toBeLessThan(4 * standardError);
  });
});

describe("guaranty", () => {
  const MUTUAL = `[{ guarantor: "A", debtor: "B" }, { guarantor: "B", debtor: "A" }]`;
  const breakEven = async (variables, guarantees = MUTUAL) =>
    (
      await price(
        variables,
        `guaranty(guarantees: ${guarantees}, maturity: 5) { breakEvenScale { value standardError } }`,
      )
    ).guaranty.breakEvenScale;

  it.each([0.5, 1000])("breaks even at the paper's transfer of 8.4996, starting from %d", async (transfer) => {
    const { value } = await breakEven({ ...BAO, model: { ...BAO.model, guaranteeEffect: { transfer } } });
    expect(value * transfer).toBeCloseTo(8.4996, 4);
  });

  it("simulates the break-even with an error of its own", async () => {
    const { value, standardError } = await breakEven({ ...BAO, numerics: { method: "MONTE_CARLO", paths: 10_000 } });
    expect(standardError).toBeLessThan(2);
    expect(Math.abs(value - 16.9992)).toBeLessThan(4 * standardError);
  });

  it("has no break-even where contagion can cost no more than the cover saves", async () => {
    const names = [{ ...BAO.names[0], notional: 0 }, BAO.names[1]];
    expect(await breakEven({ ...BAO, names }, `[{ guarantor: "A", debtor: "B" }]`)).toBeNull();
  });

  it("shows which guarantee hurts", async () => {
    const variables = flat(
      { bank: 0.01, shop: 0.1, mill: 0.05, fund: 0.001 },
      { guaranteeEffect: { addHazard: 0.05 } },
    );
    variables.names[0].notional = 50;
    const { guaranty } = await price(
      variables,
      `guaranty(guarantees: [{ guarantor: "bank", debtor: "shop" }, { guarantor: "fund", debtor: "mill" }], maturity: 5) {
         value { value } guarantees { guarantor worth { value } } }`,
    );
    const worths = guaranty.guarantees.map(({ worth }) => worth.value);
    expect(worths.map(Math.sign)).toEqual([-1, 1]);
    expect(sum(worths)).toBeCloseTo(guaranty.value.value, 12);
  });

  it("simulates the worths that have no exact engine, and keeps the order given", async () => {
    const ring = range(40).map((place) => ({ id: `n${place}`, sector: "s", clock: { constant: 0.05 } }));
    const { model, names } = flat({ a: 0.1, b: 0.05 }, { guaranteeEffect: { addHazard: 0.05 } });
    // The sector's effect is too weak to matter, but it joins too many names for the joint chain.
    const sectorEffects = [{ sector: "s", effect: { addHazard: 1e-12 } }];
    const guarantees = `[{ debtor: "n3", guarantor: "n9", share: 0.5 }, { debtor: "a", guarantor: "b" }, { debtor: "n1", guarantor: "n2" }]`;
    const worthsUnder = async (more) => {
      const { guaranty } = await price(
        { model: { ...model, ...more }, names: [...ring, ...names], numerics: { paths: 20_000 } },
        `guaranty(guarantees: ${guarantees}, maturity: 5) { guarantees { worth { value standardError method } } }`,
      );
      return guaranty.guarantees.map(({ worth }) => worth);
    };
    const [mixed, exact] = await Promise.all([worthsUnder({ sectorEffects }), worthsUnder({})]);
    expect(mixed.map(({ method }) => method)).toEqual(["MONTE_CARLO", "EXACT", "MONTE_CARLO"]);
    mixed.forEach(({ value, standardError }, index) =>
      expect(Math.abs(value - exact[index].value)).toBeLessThanOrEqual(4 * standardError),
    );
  });

  it("gives the default law of chosen names", async () => {
    const { guaranty } = await price(
      flat({ A: 0.1, B: 0.2, doomed: 50 }, { guaranteeEffect: { addHazard: 0.3 } }),
      `guaranty(guarantees: ${MUTUAL}, maturity: 1) { guaranteed(names: ["B", "A"]) { oddsRatios { estimate { value } } } }`,
    );
    // The one defaults at t, and the other then survives an added hazard of 0.3 to maturity.
    const odds = (hazard) => (hazard * Math.expm1(hazard - 0.3)) / (hazard - 0.3);
    expect(guaranty.guaranteed.oddsRatios.map(({ estimate }) => estimate.value)).toEqual(
      [0.2, 0.1].map((hazard) => expect.closeTo(odds(hazard), 10)),
    );
  });
});

describe("stored data", () => {
  const link = (source, target) => ({ source, target, effect: { multiplier: 3 } });

  beforeAll(async () => {
    const text =
      "obligor,date,rating\nmaker,2020-01-01,R0\nbuyer,2020-01-01,R1\nbuyer,2024-01-01,R2\nshop,2020-01-01,R0\n";
    await server.ask(
      `mutation ($file: FileInput!, $model: ModelInput!, $positions: [PositionInput!]!) {
        saveRatingScale(key: "four", ratings: ["R0", "R1", "R2", "D"]) { key }
        importRatingHistory(scale: "four", file: $file) { rowsStored }
        saveModel(key: "linked", model: $model) { version }
        savePortfolio(key: "book", positions: $positions) { version }
      }`,
      {
        file: { text },
        model: {
          generator: FOUR_GRADES,
          links: [link("buyer", "maker"), link("maker", "shop")],
          guaranteeEffect: { multiplier: 2 },
        },
        positions: [
          { obligor: "buyer", exposure: 30, guarantor: "shop", guaranteedShare: 0.8 },
          { obligor: "buyer", exposure: 10 },
          { obligor: "shop", exposure: 20 },
          { obligor: "shop", exposure: 99, maturity: "2021-01-01" },
        ],
      },
    );
  });

  it("brings in the stored obligors that a stored model links to the names", async () => {
    const fields = `warnings defaultCount(horizon: 3, names: ["maker"]) { value } names { id }`;
    const stored = await price({ model: { base: "linked" }, names: [{ id: "maker" }], asOf: "2022-01-01" }, fields);
    const names = [
      { id: "maker", rating: "R0" },
      { id: "buyer", rating: "R1" },
    ];
    const inline = await price({ model: { generator: FOUR_GRADES, links: [link("buyer", "maker")] }, names }, fields);
    expect(stored).toEqual({
      warnings: [expect.stringContaining("guaranteeEffect does nothing"), expect.stringContaining('"buyer"')],
      defaultCount: inline.defaultCount,
      names: [{ id: "maker" }],
    });
  });

  it("refuses an inline link from a stored obligor that is not among the names", async () => {
    const variables = { model: { base: "linked", links: [link("buyer", "maker")] }, names: [{ id: "maker" }] };
    expect(await refusal(variables, "warnings")).toMatch(/^BAD_USER_INPUT.*"buyer"/);
  });

  it("prices on a portfolio's names and guarantees", async () => {
    const { portfolio } =
      await server.ask(`{ portfolio(key: "book") { pricer(model: { base: "linked" }, asOf: "2025-01-01") {
      names { id rating notional }
      defaultProbability(name: "shop", horizon: 3) { value }
      guaranty: portfolioGuaranty(maturity: 3) { value { value } guarantees { share } }
    } } }`);
    const names = [
      { id: "buyer", rating: "R2", notional: 40 },
      { id: "shop", rating: "R0", notional: 20 },
    ];
    const { guaranty } = await price(
      { model: { base: "linked" }, names, asOf: "2025-01-01" },
      `guaranty(guarantees: [{ guarantor: "shop", debtor: "buyer", share: 0.6 }], maturity: 3) {
         value { value } guaranteed { defaultProbabilities { estimate { value } } } }`,
    );
    expect(portfolio.pricer).toEqual({
      names,
      defaultProbability: { value: expect.closeTo(guaranty.guaranteed.defaultProbabilities[1].estimate.value, 12) },
      guaranty: {
        value: { value: expect.closeTo(guaranty.value.value, 10) },
        guarantees: [{ share: expect.closeTo(0.6, 12) }],
      },
    });
  });
});

describe("refusals", () => {
  const pair = flat({ a: 0.1, b: 0.2 });

  it.each([
    [`bond(name: "a", terms: { maturity: 0 }) { value }`, "terms.maturity"],
    [`bond(name: "a", terms: { maturity: 1, coupon: 5 }) { value }`, "terms.coupon"],
    [`cds(name: "a", terms: { maturity: 1, frequency: 0 }) { value { value } }`, "terms.frequency"],
    [`cds(name: "a", terms: { maturity: 1, spread: 150 }) { value { value } }`, "basis points"],
    [`cds(name: "a", seller: "a", terms: { maturity: 1 }) { value { value } }`, "seller"],
    [`basket(trigger: JUMP, names: ["a", "a"], terms: { maturity: 1 }) { value { value } }`, "twice"],
    [`basket(trigger: JUMP, nth: 0, terms: { maturity: 1 }) { value { value } }`, "nth"],
    [`jointDefaultProbability(names: [], horizon: 1) { value }`, "names is empty"],
    [`defaultTimeLaw(name: "c", times: [1]) { time }`, '"c"'],
    [`portfolioGuaranty(maturity: 1) { value { value } }`, "stored portfolio"],
    [`under(scenarios: [{ notches: 1 }]) { defaultCount(horizon: 1) { value } }`, "notches"],
  ])("names what is wrong with %s", async (fields, mention) => {
    const message = await refusal(pair, fields);
    expect(message).toMatch(/^BAD_USER_INPUT/);
    expect(message).toContain(mention);
  });

  it("adds up the work of aliases and nested scenarios before any starts", async () => {
    const scenarios = `[${"{} ".repeat(8)}]`;
    const field = `defaultProbability(name: "n", horizon: 5) { value }`;
    const nested = `under(scenarios: ${scenarios}) { under(scenarios: ${scenarios}) { first: ${field} second: ${field} } }`;
    expect(await refusal({ ...RATED, numerics: { method: "MONTE_CARLO", paths: 1e6 } }, nested)).toMatch(
      /^LIMIT_EXCEEDED.*OBLIGO_MAX_WORK/,
    );
  });
});
