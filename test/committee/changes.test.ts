import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { useServer } from "../support/server.ts";

const server = useServer();
const [MARCH, JUNE] = ["2026-03-31", "2026-06-30"];
const ESTIMATE = "{ value standardError warning }";
const FIGURES = `expectedLoss ${ESTIMATE} expectedShortfall ${ESTIMATE} exposureAtDefault`;
const RISK = `expectedLoss ${ESTIMATE} expectedShortfall(level: 0.99) ${ESTIMATE}`;
const COPULA = { model: { copula: { correlation: 0.2 } }, numerics: { paths: 40_000 } };
const GENERATOR = {
  ratings: ["A", "B", "D"],
  rates: [
    [-0.11, 0.1, 0.01],
    [0.1, -0.18, 0.08],
    [0, 0, 0],
  ],
};

const loan = (id, fields = {}) => ({ id, obligor: id, exposure: 10, pd: 0.05, recovery: 0.5, ...fields });
const core = range(30).map((place) => loan(`core${place}`));
const expectNear = ({ value, standardError }, expected) =>
  expect(Math.abs(value - expected)).toBeLessThanOrEqual(4 * standardError + 1e-9);

let books = 0;
async function save(...versions) {
  const key = `book-${books++}`;
  for (const [positions, date, currency] of versions) {
    await server.ask(
      `mutation ($key: ID!, $positions: [PositionInput!]!, $date: Date, $currency: String) {
        savePortfolio(key: $key, positions: $positions, reportingDate: $date, currency: $currency) { version } }`,
      { key, positions, date, currency },
    );
  }
  return key;
}

const REPORT = `query ($key: ID!, $input: RiskInput!, $version: Int! = 1) { portfolio(key: $key) {
  changeReport(version: $version, input: $input, level: 0.99) { start { ${FIGURES} } end { ${FIGURES} } total { ${FIGURES} }
    steps { cause positionCount ${FIGURES} } notices { reason } } } }`;

async function reportOn(key, input = COPULA) {
  const report = (await server.ask(REPORT, { key, input })).portfolio.changeReport;
  const byCause = Object.fromEntries(report.steps.map((step) => [step.cause, step]));
  return { ...report, ...byCause, reasons: report.notices.map(({ reason }) => reason) };
}

async function riskOf(key, input, asOf, version) {
  const query = `query ($key: ID!, $input: RiskInput!, $version: Int) {
    portfolio(key: $key, version: $version) { risk(input: $input) { ${RISK} } } }`;
  return (await server.ask(query, { key, input: { ...input, asOf }, version })).portfolio.risk;
}

const WHAT_IF = (fields) => `query ($key: ID!, $input: RiskInput!, $add: [PositionInput!], $remove: [ID!]) {
  portfolio(key: $key) { whatIf(input: $input, add: $add, remove: $remove) { ${fields} } } }`;
const SIDES = `{ subject ${ESTIMATE} baseline ${ESTIMATE} difference ${ESTIMATE} }`;
const BOTH = `expectedLoss ${SIDES} expectedShortfall(level: 0.99) ${SIDES}`;
const whatIf = async (variables, fields = BOTH) =>
  (await server.ask(WHAT_IF(fields), { input: COPULA, ...variables })).portfolio.whatIf;

describe("changeSince", () => {
  it("gives each cause its own expected loss, and the steps sum to the whole", async () => {
    const [gone, grown, worse, secured] = ["gone", "grown", "worse", "secured"].map((id) => loan(id));
    const [matured, short] = [loan("matured", { maturity: "2026-05-30" }), loan("short", { maturity: "2026-12-31" })];
    const later = [
      ...[matured, short, loan("new", { pd: 0.1 }), { ...grown, exposure: 14, undrawn: 4, conversionFactor: 0.5 }],
      ...[{ ...worse, pd: 0.2 }, loan("worse-again", { obligor: "worse", pd: 0.2 }), { ...secured, collateral: 6 }],
    ];
    const key = await save(
      [[...core, gone, grown, worse, secured, matured, short], MARCH],
      [[...later, ...core], JUNE],
    );
    const report = await reportOn(key);
    const within = (days) => 5 * (1 - 0.95 ** (days / 365.25));
    const expected = [-0.25 - within(60), 0.5 + 0.25, 0.15, 2 * 5 * 0.15, -0.15, within(184) - within(275)];
    report.steps.forEach((step, at) => expectNear(step.expectedLoss, expected[at]));
    expect(report.steps.map((step) => step.positionCount)).toEqual([2, 2, 1, 2, 1, 0]);
    expect(report.steps.map((step) => step.exposureAtDefault)).toEqual([-20, 20, 6, 0, 0, 0]);
    for (const figure of ["expectedLoss", "expectedShortfall"]) {
      const whole = report.end[figure].value - report.start[figure].value;
      expect(sum(report.steps.map((step) => step[figure].value))).toBeCloseTo(whole, 9);
      expect(report.total[figure].value).toBeCloseTo(whole, 9);
    }
    expect(report.EXPOSURE.expectedLoss.standardError).toBeLessThan(report.end.expectedLoss.standardError / 5);
  });

  const rated = (id, place) => ({
    ...{ id, obligor: id, exposure: 5 + place, rating: "AB"[place % 2], sector: `s${place % 3}` },
    ...{ maturity: `202${7 + (place % 3)}-01-15`, coupon: 0.04, guarantor: place % 5 === 1 ? "r0" : undefined },
  });
  const effects = {
    links: [{ source: "r3", target: "r4", effect: { multiplier: 4, addHazard: 0.1 } }],
    sectorEffects: [{ sector: "s1", effect: { multiplier: 1.5 } }],
    guaranteeEffect: { multiplier: 3 },
  };
  const copula = { correlation: 0.2, sectorCorrelation: 0.5, importanceLevel: 0.99 };
  const factors = [{ id: "x", initial: 1, level: 1, meanReversion: 0.5, volatility: 0.5 }];
  it.each([
    ["a copula with effects", { model: { generator: GENERATOR, ...effects, copula } }],
    ["migration losses", { model: { generator: GENERATOR, copula }, mode: "MIGRATION" }],
    [
      "factors",
      { model: { generator: GENERATOR, ...effects, factors, clock: { loadings: [{ on: "x", weight: 1 }] } } },
    ],
    ["migration without a copula", { model: { generator: GENERATOR, ...effects }, mode: "MIGRATION" }],
  ])("ends at the later version's own risk, and starts near the earlier's, under %s", async (_, settings) => {
    const input = { ...settings, numerics: { paths: 5000 } };
    const all = range(24).map((place) => rated(`r${place}`, place));
    const earlier = [...all.slice(0, 20), { ...rated("left", 1), sector: "gone" }];
    const later = all.filter((_, place) => place !== 10).with(7, { ...all[7], rating: "A", sector: "s0" });
    const key = await save([earlier, MARCH], [later, JUNE]);
    const { start, end } = await reportOn(key, input);
    const [before, after] = [await riskOf(key, input, MARCH, 1), await riskOf(key, input, JUNE)];
    for (const figure of ["expectedLoss", "expectedShortfall"]) {
      expect(end[figure].value).toBeCloseTo(after[figure].value, 8);
      const standardError = Math.hypot(start[figure].standardError, before[figure].standardError);
      expectNear({ value: start[figure].value, standardError }, before[figure].value);
    }
  });

  it("matches positions without ids by maturity, passing over one that has matured", async () => {
    const own = (exposure, maturity) => ({ ...loan("A", { exposure, maturity }), id: undefined });
    const key = await save(
      [[own(30, "2031-01-01"), own(1, "2026-05-01"), own(20, "2030-01-01")], MARCH],
      [[own(20, "2030-01-01"), own(34, "2031-01-01")], JUNE],
    );
    const { steps, OTHER } = await reportOn(key);
    expect(steps.map((step) => step.exposureAtDefault)).toEqual([-1, 0, 4, 0, 0, 0]);
    expect(OTHER.expectedLoss).toEqual({ value: 0, standardError: 0, warning: null });
  });

  it("lets a guarantor keep its pd when its own rows leave, and says so", async () => {
    const covered = loan("covered", { guarantor: "parent" });
    const key = await save([[covered, loan("parent", { exposure: 0, pd: 0.5 })], MARCH], [[covered], JUNE]);
    const { total, reasons } = await reportOn(key);
    expectNear(total.expectedLoss, 0);
    expect(reasons).toContain("RATING_FROM_OTHER_VERSION");
  });

  it("widens the error of a step that no path shows", async () => {
    const key = await save([core, MARCH], [[...core, loan("safe", { pd: 1e-7, exposure: 1000 })], JUNE]);
    const { NEW, reasons } = await reportOn(key);
    expect(NEW.expectedLoss).toMatchObject({ value: 0, warning: expect.any(String) });
    expectNear(NEW.expectedLoss, 5e-5);
    expect(reasons).toContain("RARE_EVENTS");
  });

  it("warns of missing dates, and of versions that share no position", async () => {
    const { reasons } = await reportOn(await save([[loan("A")]], [[loan("B")], JUNE]));
    expect(reasons).toEqual(expect.arrayContaining(["NO_REPORTING_DATE", "NO_POSITION_MATCHED"]));
  });

  it("refuses asOf, and versions that cannot be compared", async () => {
    const key = await save([core, JUNE, "EUR"], [core, MARCH, "USD"], [core, MARCH, "EUR"]);
    const refusal = (version, input = COPULA) => server.refusal(REPORT, { key, input, version });
    expect(await refusal(1, { ...COPULA, asOf: JUNE })).toMatch(/Leave input.asOf out/);
    expect(await refusal(1)).toMatch(/Version 1, of 2026-06-30, comes after version 3/);
    expect(await refusal(2)).toMatch(/in USD, and version 3 in EUR/);
    expect(await refusal(9)).toMatch(/^NOT_FOUND/);
  });
});

describe("whatIf", () => {
  it("has the book's own risk as its baseline", async () => {
    const key = await save([core, JUNE]);
    const result = await whatIf({ key, add: [loan("a-new", { pd: 0.2 })], remove: ["core3"] });
    const risk = await riskOf(key, COPULA, JUNE);
    expect(result.expectedShortfall.baseline).toEqual(risk.expectedShortfall);
    expectNear(result.expectedLoss.difference, 1 - 0.25);
  });

  it("does not take a value at risk for unchanged because no path crosses it", async () => {
    const book = Array.from({ length: 200 }, (_, n) => loan(`n${n}`, { exposure: 1 + Math.sqrt(n) }));
    const key = await save([book, JUNE]);
    const input = { ...COPULA, numerics: { paths: 2000 } };
    const fields = "valueAtRisk(level: 0.99) { difference { value standardError warning } }";
    const { difference } = (await whatIf({ key, input, add: [loan("safe", { pd: 1e-5 })] }, fields)).valueAtRisk;
    expect(difference).toMatchObject({ value: 0, warning: expect.stringContaining("widened") });
    expect(difference.standardError).toBeGreaterThan(0);
  });

  it("tries a guarantee on a position that is removed and added again", async () => {
    const key = await save([[loan("A", { pd: 0.2 }), loan("G", { pd: 0.1 })], JUNE]);
    const add = [{ id: "A", obligor: "A", exposure: 10, recovery: 0.5, guarantor: "G" }];
    const input = { ...COPULA, model: {} };
    const { expectedLoss } = await whatIf({ key, input, add, remove: ["A", "G"] });
    expectNear(expectedLoss.subject, 5 * 0.2 * 0.1);
  });

  it("counts the contagion that a new obligor brings", async () => {
    const key = await save([[loan("A", { pd: 0 })], JUNE]);
    const input = { ...COPULA, model: { links: [{ source: "A", target: "unstored", effect: { addHazard: 1 } }] } };
    const add = [
      loan("unstored"),
      loan("sister", { pd: 1, group: "g", exposure: 0 }),
      loan("A2", { obligor: "A", pd: 0, group: "g" }),
    ];
    input.model.groupEffect = { addHazard: 50 };
    const { expectedLoss } = await whatIf({ key, input, add });
    // A defaults at the rate 50, and then the new obligor at 1 above its own.
    const spared = 0.95 * ((50 * Math.exp(-1) - Math.exp(-50)) / 49);
    expectNear(expectedLoss.difference, 10 + 5 * (1 - spared));
  });

  it("prices a loan by the expected loss and the capital that it adds", async () => {
    const key = await save([[loan("cash", { pd: 0 })], JUNE]);
    const fields = `loanPrice(hurdleRate: 0.1, level: 0.9) { spread ${ESTIMATE} capital ${ESTIMATE} years }`;
    const input = { ...COPULA, horizon: 2 };
    const { loanPrice } = await whatIf({ key, input, add: [loan("new", { pd: 0.02, exposure: 100 })] }, fields);
    // Its whole loss lies in the worst tenth.
    const loss = 50 * (1 - 0.98 ** 2);
    expectNear(loanPrice.capital, 9 * loss);
    expectNear(loanPrice.spread, loss / 200 + (0.1 * 9 * loss) / 100);
    const relativeError = Math.sqrt(0.98 ** 2 / (1 - 0.98 ** 2) / 40_000);
    expect(loanPrice.spread.standardError / loanPrice.spread.value / relativeError).toBeCloseTo(1, 1);
    expect(loanPrice.years).toBe(2);
  });

  it.each([
    [{ remove: ["core1", "nobody"] }, /remove has "nobody"/],
    [{ remove: core.map(({ id }) => id) }, /every position/],
    [{ add: [loan("core1")] }, /add\[0\].id is "core1"/],
    [{ add: [loan("x", { exposure: -1 })] }, /add\[0\]: exposure/],
    [{ add: [loan("x", { maturity: MARCH })] }, /add\[0\].maturity/],
    [{ add: [loan("x", { obligor: "core1", pd: 0.5 })] }, /add\[0\].pd is 0.5, but in the book "core1" has 0.05/],
    [{ add: [loan("x")], remove: ["core1"] }, /new loans alone/],
  ])("refuses a bad proposal (%#)", async (proposal, message) => {
    const variables = { key: await save([core, JUNE]), input: COPULA, ...proposal };
    const query = WHAT_IF("loanPrice(hurdleRate: 0.1, level: 0.99) { years }");
    expect(await server.refusal(query, variables)).toMatch(message);
  });
});

it("sorts and pages a stored book's guarantees", async () => {
  const covered = range(5).map((place) => loan(`debtor${place}`, { exposure: 10 + place, guarantor: "core0" }));
  const key = await save([[...core, ...covered, { ...covered[0], id: "old", maturity: MARCH }], JUNE]);
  const query = `query ($key: ID!, $input: RiskInput!) { portfolio(key: $key) {
    guaranteeValues(input: $input, sortBy: GUARANTEED_AMOUNT, descending: false, first: 2, offset: 1) {
      asOf totalCount rows { debtor lossSaved ${ESTIMATE} } } } }`;
  const { guaranteeValues } = (await server.ask(query, { key, input: { ...COPULA, model: {} } })).portfolio;
  expect(guaranteeValues).toMatchObject({
    asOf: JUNE,
    totalCount: 5,
    rows: [{ debtor: "debtor1" }, { debtor: "debtor2" }],
  });
  expectNear(guaranteeValues.rows[0].lossSaved, 5.5 * 0.05 * 0.95);
});
