import { beforeAll, describe, expect, it } from "vitest";
import { quotesOf } from "../market/support.ts";
import { FOUR_GRADES } from "../pricing/models.ts";
import { useServer } from "../support/server.ts";
import { endedRun, startSweep } from "../support/sweeps.ts";

const server = useServer();

const SAVE = `mutation ($key: ID!, $model: ModelInput!) { saveModel(key: $key, model: $model) { version } }`;
const IMPORT = `mutation ($key: ID!, $file: FileInput!) { importQuotes(key: $key, file: $file) {
  version notices { reason } definition { quotes { name maturity spread recovery } } } }`;
const PAR_SPREAD = `query ($model: ModelInput!, $names: [NameInput!]!, $maturity: Float!) { pricer(model: $model, names: $names) {
  cds(name: "a", terms: { maturity: $maturity }) { parSpread { value } } notices { reason values } } }`;
const parSpread = async (model, names, maturity) => {
  const { cds, notices } = (await server.ask(PAR_SPREAD, { model, names, maturity })).pricer;
  return { spread: cds.parSpread.value, notices };
};
const reasons = (notices) => notices.map(({ reason }) => reason);

it("prices a standard CDS", async () => {
  const { standardCds } = await server.ask(`{ standardCds(trade: { tradeDate: "2026-02-11", tenor: "5Y", coupon: 0.01 },
    market: { discountCurve: [], quotes: [{ tenor: "5Y", upfront: 0.02, coupon: 0.01 }] }) {
    maturity upfront survival(date: "2026-02-11") notices { reason } } }`);
  expect(standardCds).toEqual({
    maturity: "2030-12-20",
    upfront: expect.closeTo(0.02, 12),
    survival: 1,
    notices: [{ reason: "NO_DISCOUNTING" }],
  });
});

it("imports quotes, replacing those of the file's names and keeping the others", async () => {
  const quotes = [...quotesOf("a", { 1: 10, 7: 20 }), ...quotesOf("b", { 5: 90 })];
  await server.ask(SAVE, { key: "desk", model: { shortRate: { constant: 0.02 }, quotes } });
  const { importQuotes } = await server.ask(IMPORT, { key: "desk", file: { text: "Ticker,3Y,Recovery\na,75,0.3\n" } });
  expect(importQuotes.definition.quotes).toEqual([
    { name: "b", maturity: 5, spread: 0.009, recovery: null },
    { name: "a", maturity: 3, spread: 0.0075, recovery: 0.3 },
  ]);
  expect(reasons(importQuotes.notices)).toEqual(expect.arrayContaining(["UNIT_ASSUMED", "QUOTES_KEPT"]));
  const { spread, notices } = await parSpread({ base: "desk" }, [{ id: "a" }], 3);
  expect([spread, reasons(notices)]).toEqual([expect.closeTo(0.0075, 12), ["UNUSED_QUOTES"]]);

  expect(await server.refusal(IMPORT, { key: "desk", file: { text: "Ticker,3Y\na,75\na,80\n" } })).toContain("line 3");
  expect((await server.ask(`{ model(key: "desk") { version } }`)).model.version).toBe(2);
});

it("previews a file of quotes", async () => {
  const { previewFile } = await server.ask(
    `{ previewFile(kind: QUOTES, file: { text: "Ticker,5Y\\na,75" }) { problem columns { field firstValues } } }`,
  );
  expect(previewFile).toMatchObject({
    problem: null,
    columns: [{ field: "name" }, { field: "5Y", firstValues: ["0.0075"] }],
  });
});

it("says how far effects take a quoted name's swap off its quote", async () => {
  const model = { quotes: quotesOf("a", { 5: 100 }), links: [{ source: "b", target: "a", effect: { multiplier: 3 } }] };
  const { spread, notices } = await parSpread(model, [{ id: "a" }, { id: "b", clock: { constant: 0.05 } }], 5);
  const { values } = notices.find(({ reason }) => reason === "EFFECTS_ON_QUOTES");
  expect(spread).toBeGreaterThan(0.011);
  expect(values.spreads[0]).toBeCloseTo(spread - 0.01, 9);
});

it("stores a term structure with a calibration, and every rating's curve follows it", async () => {
  const quotes = [40, 80, 120, 160].map((points, at) => ({
    rating: "R1",
    maturity: [1, 3, 5, 10][at],
    spread: points / 1e4,
  }));
  const { calibrateToSpreads } = await server.ask(
    `mutation ($model: ModelInput!, $quotes: [SpreadQuoteInput!]!) {
      calibrateToSpreads(key: "shaped", model: $model, quotes: $quotes, termStructure: true) { fitError quotes { clockScale } } }`,
    { model: { generator: FOUR_GRADES }, quotes },
  );
  expect(calibrateToSpreads.fitError).toBeLessThan(1e-10);
  expect(calibrateToSpreads.quotes[3].clockScale).toBeGreaterThan(calibrateToSpreads.quotes[0].clockScale);
  await server.ask(SAVE, { key: "shaped", model: { calibration: "shaped" } });
  const { pricer } = await server.ask(`{ pricer(model: { base: "shaped" }, names: [{ id: "a", rating: "R0" }]) {
    curves(name: "a", maturities: [1, 3, 5, 10]) { rating parSpread { value } } } }`);
  const spreads = pricer.curves.filter(({ rating }) => rating === "R1").map(({ parSpread }) => parSpread.value);
  expect(spreads).toEqual(quotes.map(({ spread }) => expect.closeTo(spread, 10)));
});

describe("on a stored portfolio", () => {
  const asOf = "2026-01-01";
  // With no interest, a flat spread s means a hazard of s / (1 − recovery): here 0.05 for a, and 0.2 for b.
  const quotes = [...quotesOf("a", { 1: 300, 5: 500 }), ...quotesOf("b", { 2: 1500 }, 0.25)];
  const EXPECTED_LOSS = 100 * 0.6 * -Math.expm1(-0.05) + 50 * 0.75 * -Math.expm1(-0.2);
  const RISK = `query ($key: ID!, $input: RiskInput!) { portfolio(key: $key) { risk(input: $input) {
    expectedLoss { value standardError } notices { reason } } } }`;
  const risk = async (input, key = "book") =>
    (await server.ask(RISK, { key, input: { asOf, ...input } })).portfolio.risk;
  const expectNear = ({ value, standardError }, expected) => {
    expect(Math.abs(value - expected)).toBeLessThan(4 * standardError + 1e-9);
    expect(standardError).toBeLessThan(0.02 * expected);
  };

  beforeAll(async () => {
    const store = (key, text) =>
      server.ask(`mutation ($key: ID!, $file: FileInput!) { importPortfolio(key: $key, file: $file) { version } }`, {
        key,
        file: { text },
      });
    await store("book", "obligor,exposure,maturity\na,100,2029-01-01\nb,50,2029-01-01\n");
    await store("rated", "obligor,exposure,maturity,rating\na,100,2029-01-01,R0\nb,50,2029-01-01,R0\n");
  });

  it.each([
    ["independently", {}],
    ["under a copula", { copula: { correlation: 0.3 } }],
  ])("quotes give the default probabilities %s, with a warning", async (_, dependence) => {
    const { expectedLoss, notices } = await risk({ model: { quotes, ...dependence } });
    expectNear(expectedLoss, EXPECTED_LOSS);
    expect(reasons(notices)).toContain("MARKET_IMPLIED_PROBABILITIES");
  });

  it.each([
    ["independently", {}],
    ["under a copula", { copula: { correlation: 0.3 } }],
  ])("names of one rating keep their own steps %s, as in the book's pricer", async (_, dependence) => {
    const model = { generator: FOUR_GRADES, quotes, ...dependence };
    const { portfolio } = await server.ask(
      `query ($model: ModelInput!) { portfolio(key: "rated") { pricer(model: $model, asOf: "${asOf}") {
        a: defaultProbability(name: "a", horizon: 2.5) { value } b: defaultProbability(name: "b", horizon: 2.5) { value } } } }`,
      { model },
    );
    const { expectedLoss } = await risk({ model, horizon: 2.5 }, "rated");
    expectNear(expectedLoss, 60 * portfolio.pricer.a.value + 37.5 * portfolio.pricer.b.value);
  });

  it("a loan's own recovery moves neither the fit to a quote nor its sensitivity to a bump", async () => {
    const text = "obligor,exposure,recovery\na,100,0.9\n";
    await server.ask(`mutation ($text: String!) { importPortfolio(key: "secured", file: { text: $text }) { key } }`, {
      text,
    });
    const priced = async (spread) => {
      const { portfolio } = await server.ask(
        `query ($model: ModelInput!) { portfolio(key: "secured") { pricer(model: $model, asOf: "${asOf}") {
          defaultProbability(name: "a", horizon: 1) { value }
          cds(name: "a", terms: { maturity: 5 }) { value { value } sensitivities { cs01 { value } } } } } }`,
        { model: { quotes: quotesOf("a", { 5: spread }) } },
      );
      return portfolio.pricer;
    };
    const [base, bumped] = [await priced(300), await priced(301)];
    expect(base.defaultProbability.value).toBeCloseTo(-Math.expm1(-0.03 / 0.6), 8);
    expect(base.cds.sensitivities[0].cs01.value).toBeCloseTo(bumped.cds.value.value - base.cds.value.value, 8);
  });

  it("quotes in revaluation change the values at the horizon, and not the moves", async () => {
    const model = { generator: FOUR_GRADES };
    const [plain, quoted] = await Promise.all(
      [model, { ...model, quotes }].map((revaluation) => risk({ model, revaluation, mode: "MIGRATION" }, "rated")),
    );
    expect(quoted.expectedLoss.value).toBeGreaterThan(1.2 * plain.expectedLoss.value);
    expect(reasons(quoted.notices)).not.toContain("MARKET_IMPLIED_PROBABILITIES");
  });

  it("a sweep stresses the fitted names", async () => {
    const id = await startSweep(server, {
      portfolio: "book",
      risk: { asOf, model: { quotes } },
      scenarios: [{ clockScale: 2 }],
    });
    const { results } = await endedRun(server, id, "results { risk { expectedLoss { value standardError } } }");
    expectNear(results[0].risk.expectedLoss, 60 * -Math.expm1(-0.1) + 37.5 * -Math.expm1(-0.4));
  });

  it("an outlook refuses quoted names", async () => {
    const query = `query ($model: ModelInput!) { outlook(model: $model, names: [{ id: "a" }], evidence: { now: 1 }) {
      defaultProbability(name: "a", by: 2) } }`;
    expect(await server.refusal(query, { model: { quotes } })).toMatch(/BAD_USER_INPUT.*quotes/);
  });
});
