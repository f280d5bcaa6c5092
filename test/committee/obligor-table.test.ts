import { beforeAll, expect, it } from "vitest";
import { sum } from "../../src/common/lists.ts";
import { tasksDuring } from "../support/server.ts";
import { about, ALLOWANCE, AS_OF, figuresOfApi, RISK, useBank } from "./bank.ts";

const server = useBank();
const FIGURES = "exposureAtDefault pd expectedLoss shortfall shortfallShare riskWeightedAssets allowance";

async function ask(fields, { key = "example-bank", input = RISK, allowance = ALLOWANCE } = {}) {
  const query = `query ($key: ID!, $input: RiskInput!, $allowance: AllowanceRulesInput) {
    portfolio(key: $key) { obligorTable(input: $input, allowance: $allowance) { ${fields} } } }`;
  return (await server.ask(query, { key, input, allowance })).portfolio.obligorTable;
}
const column = async (field, page, options) =>
  (await ask(`page(${page}) { rows { ${field} } }`, options)).page.rows.map((row) => row[field]);

let api;
beforeAll(async () => void (api = await figuresOfApi(server)));

it("gives each obligor what risk, irbCapital and expectedCreditLoss give its positions", async () => {
  const { asOf, total, page } = await ask(
    `asOf total { ${FIGURES} } page(first: 1000) { rows { id stage shortfallError ${FIGURES} } }`,
  );
  expect(asOf).toBe(AS_OF);
  expect(total).toMatchObject({
    exposureAtDefault: about(api.irbCapital.exposureAtDefault),
    expectedLoss: about(api.irbCapital.expectedLoss),
    riskWeightedAssets: about(api.irbCapital.riskWeightedAssets),
    allowance: about(api.expectedCreditLoss.allowance),
    shortfall: about(api.risk.expectedShortfall.value),
  });
  expect(page.rows).toHaveLength(api.risk.byObligor.length);
  for (const row of page.rows) {
    const [weighted, staged] = [api.irbCapital, api.expectedCreditLoss].map(({ positions }) =>
      positions.filter(({ obligor }) => obligor === row.id),
    );
    const { estimate } = api.risk.byObligor.find(({ name }) => name === row.id);
    expect(row).toMatchObject({
      pd: about(weighted[0].pd),
      riskWeightedAssets: about(sum(weighted.map((own) => own.riskWeight * own.exposureAtDefault))),
      allowance: about(sum(staged.map(({ allowance }) => allowance))),
      stage: Math.max(...staged.map(({ stage }) => stage)),
      shortfall: estimate.value,
      shortfallError: estimate.standardError,
      shortfallShare: about(estimate.value / api.risk.expectedShortfall.value),
    });
  }
});

it.each(["SECTOR", "RATING", "GROUP"])("sums by %s as contributions do, and filters by the same names", async (by) => {
  const { totals } = await ask(`totals(by: ${by}, first: 1000) { name obligorCount shortfall }`);
  expect(Object.fromEntries(totals.map(({ name, shortfall }) => [name, shortfall]))).toEqual(
    Object.fromEntries(api.risk[by].map(({ name, estimate }) => [name, about(estimate.value)])),
  );
  const { name, ...figures } = totals[1];
  const { page } = await ask(`page(filter: { ${by.toLowerCase()}: "${name}" }) { total { obligorCount shortfall } }`);
  expect(page.total).toEqual(figures);
});

it("sums by each position's own stage", async () => {
  const { totals } = await ask("totals(by: STAGE) { name exposureAtDefault allowance shortfall }");
  const { stages } = api.expectedCreditLoss;
  expect(totals).toEqual(stages.map(({ stage, ...figures }) => ({ name: String(stage), shortfall: null, ...figures })));
});

it("sorts ratings in the model's order, and pages through ties without simulating again", async () => {
  const ratings = await column("rating", "sortBy: RATING, descending: false, first: 1000");
  expect([...new Set(ratings)]).toEqual(["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"]);
  const ids = [];
  const tasks = await tasksDuring(server, async () => {
    for (const offset of [0, 150, 300])
      ids.push(...(await column("id", `sortBy: SECTOR, first: 150, offset: ${offset}`)));
  });
  expect(tasks).toEqual(["obligorPage", "obligorPage", "obligorPage"]);
  expect([ids.length, new Set(ids).size]).toEqual([ratings.length, ratings.length]);
});

it("keeps tables of other seeds and rules apart", async () => {
  const total = async (options) => (await ask("total { shortfall allowance }", options)).total;
  const usual = await total();
  expect((await total({ input: { ...RISK, numerics: { paths: 4000, seed: 6 } } })).shortfall).not.toBe(usual.shortfall);
  expect((await total({ allowance: null })).allowance).toBeLessThan(usual.allowance);
});

it("searches names, keeps users' text as text, and says why a column is empty", async () => {
  const text = "obligor,name,exposure,pd,stage\nA10,=1+1,100,0.02,2\nA2,Société Exemple,300,0.01,1\nZ,,0,0.01,1";
  await server.ask(`mutation ($text: String!) { importPortfolio(key: "own", file: { text: $text }) { version } }`, {
    text,
  });
  const own = { key: "own", input: { model: { recovery: [0.5] } }, allowance: null };
  expect(await column("id", `filter: { search: "exemple SOCIETE" }`, own)).toEqual(["A2"]);
  expect(await column("id", "sortBy: ID, descending: false", own)).toEqual(["A2", "A10", "Z"]);
  expect(await column("pd", "sortBy: PD, descending: false", own)).toEqual([about(0.01), about(0.02), null]);
  const { csv, total, notices } = await ask("csv total { expectedLoss allowance } notices { reason message }", own);
  expect(csv.split("\r\n")[2]).toMatch(/^A10,'=1\+1,/);
  expect(total).toEqual({ expectedLoss: about(2.5), allowance: null });
  expect(notices).toContainEqual({
    reason: "COLUMNS_LEFT_OUT",
    message: expect.stringMatching(/"A10".*needs a maturity/),
  });
});

it.each([
  [
    "total { allowance }",
    { scenarios: [{ name: "Half", weight: 0.5 }] },
    "weights of allowance.scenarios must sum to 1",
  ],
  ["total { allowance }", { lowRiskRating: "Good" }, 'lowRiskRating is "Good"'],
  ["page(filter: { stage: 4 }) { rows { id } }", ALLOWANCE, "filter.stage"],
  ["page(offset: -1) { rows { id } }", ALLOWANCE, "offset"],
])("refuses %s with %j", async (fields, allowance, message) => {
  await expect(ask(fields, { allowance })).rejects.toThrow(message);
});
