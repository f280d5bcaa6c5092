import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import readWorkbook from "read-excel-file/node";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { sum } from "../../src/common/lists.ts";
import { unpack } from "../../src/files/xlsx/archive.ts";
import { PROGRAM_VERSION } from "../../src/store/package-files.ts";
import { scratchFolder, startObligo } from "../support/process.ts";
import { newDatabase } from "../support/server.ts";
import { until } from "../support/sweeps.ts";
import { about, ALLOWANCE, AS_OF, figuresOfApi, RISK, useBank } from "./bank.ts";

const KEY = "a-key-that-is-long-enough-for-the-tests-0123456789";
const environment = { OBLIGO_ADMIN_KEY: KEY, OBLIGO_THREADS: "1" };
beforeAll(async () => void (environment.DATABASE_URL = await newDatabase()));
const server = useBank(environment);

const START = "mutation ($input: PackInput!) { startPack(input: $input) { id } }";
const JOB = `query ($id: ID!) { job(id: $id) { finishedAt error { message } warnings pack { fileName downloadPath base64
  omissions { section message } source { portfolio { key version } since model { key version } calibration { key version }
  scenarioSet { key version } asOf paths seed programVersion } } } }`;
const BANK = {
  portfolio: "example-bank",
  risk: RISK,
  allowance: ALLOWANCE,
  tier1: 150e6,
  scenarioSet: "example-stresses",
};

const sheetsOf = async (bytes) =>
  Object.fromEntries((await readWorkbook(bytes)).map(({ sheet, data }) => [sheet, data]));
/** The numbers in the row that starts with `label`. */
const numbers = (sheet, label) => sheet.find(([first]) => first === label).filter((cell) => typeof cell === "number");
const download = (path, key = KEY) =>
  fetch(server.url + path, { headers: key ? { authorization: `Bearer ${key}` } : {} });

async function makePack(input) {
  const { id } = (await server.ask(START, { input })).startPack;
  const read = async () => (await server.ask(JOB, { id })).job;
  await until(async () => (await read()).finishedAt);
  const job = await read();
  expect(job.error).toBeNull();
  const bytes = Buffer.from(job.pack.base64, "base64");
  return { ...job, ...job.pack, bytes, sheets: await sheetsOf(bytes) };
}

describe("the pack of the example bank", () => {
  let pack, api;
  beforeAll(async () => void ([pack, api] = [await makePack(BANK), await figuresOfApi(server)]));

  it("is stored with what it used, and has every warning", () => {
    expect(pack.omissions).toEqual([]);
    expect(pack.source).toEqual({
      portfolio: { key: "example-bank", version: 2 },
      since: 1,
      model: { key: "example-bank-model", version: 1 },
      calibration: { key: "sp-1981-2016", version: 1 },
      scenarioSet: { key: "example-stresses", version: 1 },
      asOf: AS_OF,
      ...RISK.numerics,
      programVersion: PROGRAM_VERSION,
    });
    const named = pack.warnings.map((text) =>
      text.replace('"example:C042", "example:C096"', 'Elm Grocers ("example:C042"), Elm Shipping ("example:C096")'),
    );
    expect(named).not.toEqual(pack.warnings);
    expect(pack.sheets.Warnings.slice(3, 3 + named.length).map((row) => row[2])).toEqual(named);
  });

  it("has the API's risk, capital and allowance", () => {
    const { Summary, Obligors, Capital, Allowance } = pack.sheets;
    const { risk, irbCapital, expectedCreditLoss } = api;
    const expected = {
      "Exposure at default": irbCapital.exposureAtDefault,
      "Expected loss": risk.expectedLoss.value,
      "Value at risk, 99%": risk.valueAtRisk.value,
      "Expected shortfall, 99%": risk.expectedShortfall.value,
      "Economic capital, 99.9%": risk.economicCapital.value,
      "Basel capital": irbCapital.capital,
      "Risk-weighted assets": irbCapital.riskWeightedAssets,
      Allowance: expectedCreditLoss.allowance,
    };
    for (const [label, value] of Object.entries(expected))
      expect(numbers(Summary, label)[0], label).toEqual(about(value));
    const rows = Obligors.filter(([id]) => id?.startsWith("example:"));
    const summed = (header) => sum(rows.map((row) => row[Obligors[3].indexOf(header)]));
    expect(["Expected shortfall", "Risk-weighted assets", "Allowance"].map(summed)).toEqual(
      [risk.expectedShortfall.value, irbCapital.riskWeightedAssets, expectedCreditLoss.allowance].map(about),
    );
    expect(numbers(Capital, "Whole book").slice(-2)).toEqual([irbCapital.capital, irbCapital.expectedLoss].map(about));
    expect(numbers(Allowance, "Stage 2: lifetime losses")[2]).toEqual(about(expectedCreditLoss.stages[1].allowance));
    expect(numbers(Allowance, "Downside, weight 30%")[2]).toBe(expectedCreditLoss.scenarios[1].allowance);
  });

  it("has the API's limits, guarantees, stresses and changes", async () => {
    const query = `query ($input: RiskInput!, $dated: RiskInput!, $model: ModelInput!) {
      earlier: portfolio(key: "example-bank", version: 1) { irbCapital(model: $model) { capital } }
      portfolio(key: "example-bank") {
        largeExposures(tier1: 150e6) { direct indirect share net netShare }
        guaranteeValues(input: $input, first: 1000) { rows { netSaving { value } } }
        risk(input: $dated, scenario: { notches: 1 }) { expectedShortfall(level: 0.99) { value } }
        changeSince(version: 1, input: $input, level: 0.99) { expectedShortfall { value } } } }`;
    const { portfolio, earlier } = await server.ask(query, {
      input: RISK,
      dated: { ...RISK, asOf: AS_OF },
      model: RISK.model,
    });
    const { Summary, Guarantees, Stresses, Change } = pack.sheets;
    const large = pack.sheets["Large exposures"].filter((row) => typeof row[1] === "number");
    expect(large.length).toBeGreaterThan(0);
    expect(large.map((row) => row.slice(1, 6))).toEqual(portfolio.largeExposures.map(Object.values));
    const savings = Guarantees.map((row) => row[6]).filter((cell) => typeof cell === "number");
    expect(savings.sort()).toEqual(portfolio.guaranteeValues.rows.map(({ netSaving }) => netSaving.value).sort());
    expect(numbers(Stresses, "Everyone down one rating")[3]).toBe(portfolio.risk.expectedShortfall.value);
    const shortfalls = Change.slice(3, 12).map((row) => row[5]);
    expect(shortfalls.slice(1, 7)).toEqual(
      portfolio.changeSince.map(({ expectedShortfall }) => expectedShortfall.value),
    );
    expect(sum(shortfalls.slice(0, 7))).toEqual(about(api.risk.expectedShortfall.value));
    expect(numbers(Summary, "Basel capital")[1]).toBe(earlier.irbCapital.capital);
  });

  it("sets the earlier value at risk and economic capital beside today's, with the change's own error", async () => {
    const query = `query ($input: RiskInput!) { portfolio(key: "example-bank", version: 1) { risk(input: $input) {
      valueAtRisk(level: 0.99) { value standardError } economicCapital(level: 0.999) { value standardError } } } }`;
    const { risk } = (await server.ask(query, { input: { ...RISK, asOf: "2025-09-30" } })).portfolio;
    const labels = { valueAtRisk: "Value at risk, 99%", economicCapital: "Economic capital, 99.9%" };
    for (const [measure, label] of Object.entries(labels)) {
      const [now, , before, change, error] = numbers(pack.sheets.Summary, label);
      expect(Math.abs(before - risk[measure].value)).toBeLessThan(4 * Math.SQRT2 * risk[measure].standardError);
      expect(change).toEqual(about(now - before));
      expect(error).toBeGreaterThan(0);
    }
  });

  it("is downloaded with a key, and not without", async () => {
    const response = await download(pack.downloadPath);
    expect(response.headers.get("content-disposition")).toBe("attachment; filename=example-bank-2025-12-31.xlsx");
    expect(response.headers.get("content-type")).toContain("spreadsheetml.sheet");
    expect(pack.bytes.equals(Buffer.from(await response.arrayBuffer()))).toBe(true);
    const refused = [await download(pack.downloadPath, null), await download("/packs/999"), await download("/packs/x")];
    expect(refused.map(({ status }) => status)).toEqual([401, 404, 404]);
  });
});

it("says what a bare book cannot give, and keeps its text as text", async () => {
  const ids = ["=1+1", "constructor", "007", "<b>&$&"];
  const positions = ids.map((obligor) => ({ obligor, exposure: 100, pd: 0.05, stage: 2 }));
  await server.ask(
    `mutation ($positions: [PositionInput!]!) { savePortfolio(key: "bare/€", positions: $positions) { key } }`,
    { positions },
  );
  const { omissions, sheets, bytes } = await makePack({
    portfolio: "bare/€",
    risk: { model: {}, numerics: { paths: 1000 } },
  });
  expect(omissions.map(({ section }) => section)).toEqual([
    "Large exposures",
    "Guarantees",
    "Stresses",
    "Allowance",
    "Change",
  ]);
  for (const { section, message } of omissions) expect(sheets[section][2][0]).toContain(message);
  expect(sheets.Capital.flat()).toContain("The book has no ratings.");
  expect(sheets.Obligors.slice(4, 8).map(([id]) => id)).toEqual(ids.toSorted());
  const xml = Buffer.from(unpack(bytes, server.runtime.limits).get("xl/worksheets/sheet4.xml")).toString();
  expect(xml).toMatch(/ySplit="4"/);
  expect(xml).not.toMatch(/<f>|NaN|Infinity/);
});

it("shows a shock's own loss beside migration losses, and hides no breach behind a high threshold", async () => {
  await server.ask(`mutation {
    savePortfolio(key: "bond", reportingDate: "2026-01-01", positions: [
      { obligor: "b", exposure: 1000, rating: "BBB", coupon: 0.04, maturity: "2036-01-01" }]) { key }
    saveScenarioSet(key: "rates", scenarios: [{ name: "Rates up", rateShift: 0.02 }]) { key } }`);
  const model = { calibration: "sp-1981-2016", shortRate: { constant: 0.03 } };
  const risk = { model, mode: "MIGRATION", numerics: { paths: 500 } };
  const { sheets } = await makePack({ portfolio: "bond", risk, scenarioSet: "rates", tier1: 3000, threshold: 0.5 });
  const { portfolio } = await server.ask(
    `query ($model: ModelInput!) { portfolio(key: "bond") {
      before: presentValue(model: $model, asOf: "2026-01-01") { value }
      after: presentValue(model: $model, asOf: "2026-01-01", scenario: { rateShift: 0.02 }) { value } } }`,
    { model },
  );
  expect(numbers(sheets.Stresses, "Rates up").at(-1)).toEqual(about(portfolio.before.value - portfolio.after.value));
  expect(sheets.Summary.flat()).toContain("Over the limit of 25% of Tier 1: b.");
});

it.each([
  [{ tier1: 0 }, "tier1"],
  [{ since: 9 }, "NOT_FOUND"],
  [{ scenarioSet: "none" }, "NOT_FOUND"],
  [{ capitalLevel: 99.9 }, "capitalLevel"],
  [{ risk: { model: {} } }, "The model has no ratings"],
])("refuses %j before it queues anything", async (change, message) => {
  expect(await server.refusal(START, { input: { ...BANK, allowance: null, ...change } })).toContain(message);
});

describe("obligo pack", () => {
  const folder = scratchFolder();
  afterAll(() => rmSync(folder, { recursive: true }));
  const run = (...flags) => startObligo(["pack", "example-bank", ...flags], environment).ended;

  it("stores the pack and writes it, with flags over settings", async () => {
    const out = join(folder, "pack.xlsx");
    const { stdout } = await run("--settings", "examples/pack.json", "--paths", "1000", "--out", out);
    const { pack } = (await server.ask(JOB, { id: /job (\d+)/.exec(stdout)[1] })).job;
    expect([pack.source.paths, pack.omissions]).toEqual([1000, []]);
    expect(readFileSync(out).toString("base64")).toBe(pack.base64);
  });

  it("fails with the reason", async () => {
    expect(await run("--model", "none")).toMatchObject({ code: 1, stderr: expect.stringContaining('"none"') });
  });
});
