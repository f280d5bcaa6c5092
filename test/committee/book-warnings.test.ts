// Ordinary slips of an analyst, each of which gives a figure that would mislead without its warning.
import { beforeAll, expect, it } from "vitest";
import { useServer } from "../support/server.ts";

const server = useServer();
const MODEL = `{ copula: { correlation: 0.1 }, recovery: [0.5] }`;
const input = (more = `asOf: "2025-12-31"`) => `input: { model: ${MODEL}, numerics: { paths: 100 }, ${more} }`;
const TAPE = "Customer ID,Customer name,Exposure,Currency,PD\n001010,Example Mills,100,EUR,0.1\nB,Other,100,USD,0.1\n";

async function importTape(key, date, text = TAPE, options = {}) {
  const { importPortfolio } = await server.ask(
    `mutation ($key: ID!, $file: FileInput!, $date: Date) {
      importPortfolio(key: $key, file: $file, reportingDate: $date) { notices { reason } } }`,
    { key, date, file: { text, ...options } },
  );
  return importPortfolio.notices.map(({ reason }) => reason);
}

async function reasonsOf(key, field, beside = "") {
  const { portfolio } = await server.ask(
    `{ portfolio(key: "${key}") { it: ${field} { ${beside} notices { reason } } } }`,
  );
  return portfolio.it.notices.map(({ reason }) => reason);
}

const inEuros = (rate) => ({ currency: "EUR", exchangeRates: [{ currency: "USD", rate }] });

beforeAll(async () => {
  await importTape("book", "2025-06-30", TAPE, inEuros(0.85));
  await importTape("book", "2025-09-30", TAPE, inEuros(0.9));
  await importTape("book", "2025-12-31", TAPE, inEuros(0.9));
});

it("says nothing of a clean request, and says when a book is taken as of today", async () => {
  expect(await reasonsOf("book", `risk(${input()})`)).toEqual([]);
  expect(await reasonsOf("book", `risk(${input("")})`)).toEqual(["TAKEN_AS_OF_TODAY"]);
});

it("repeats an import's serious warnings beside every figure", async () => {
  await importTape("mixed", "2025-12-31");
  for (const field of [`risk(${input()})`, `irbCapital(model: ${MODEL})`, `whatIf(${input()})`]) {
    expect(await reasonsOf("mixed", field)).toContain("SEVERAL_CURRENCIES");
  }
});

it.each([
  ["3,0,0.1", ["IMPAIRED_BUT_LIVE"]],
  ["2,91,0.1", ["IMPAIRED_BUT_LIVE"]],
  ["2,90,0.1", []],
  ["3,91,1", ["ALREADY_IN_DEFAULT"]],
])("warns of an impaired loan that is simulated as live: stage, days and pd %s", async (cells, reasons) => {
  await importTape("impaired", "2025-12-31", `Obligor,Exposure,Stage,DPD,PD\nA,100,${cells}\nB,100,1,0,0.1\n`);
  expect(await reasonsOf("impaired", `risk(${input()})`)).toEqual(reasons);
});

it("says that a fixed common factor narrows the tail", async () => {
  expect(await reasonsOf("book", `risk(${input()}, scenario: { commonFactor: -1 })`)).toEqual(["COMMON_FACTOR_FIXED"]);
});

it.each([
  ["example mills", ["TAKEN_AS_NEW_OBLIGOR"]],
  ["1010", ["TAKEN_AS_NEW_OBLIGOR"]],
  ["001010", []],
  ["New", []],
])("warns of a new obligor that looks like a customer: %s", async (obligor, reasons) => {
  const add = `[{ obligor: "${obligor}", exposure: 1, pd: 0.1 }]`;
  expect(await reasonsOf("book", `whatIf(${input()}, add: ${add})`)).toEqual(reasons);
});

it.each([
  ["2030-12-31", true],
  ["2026-06-30", false],
])("says whether a price covers a loan that ends on %s only in part", async (maturity, isPartial) => {
  const add = `[{ obligor: "New", exposure: 1, pd: 0.1, maturity: "${maturity}" }]`;
  const price = "loanPrice(hurdleRate: 0.1, level: 0.9) { spread { value } }";
  const reasons = await reasonsOf("book", `whatIf(${input()}, add: ${add})`, price);
  expect(reasons.includes("LOANS_OUTLAST_HORIZON")).toBe(isPartial);
});

it("says when exchange rates have moved between two versions", async () => {
  const since = (version) => reasonsOf("book", `changeReport(version: ${version}, ${input("")}, level: 0.9)`);
  expect(await since(1)).toContain("EXCHANGE_RATES_MOVED");
  expect(await since(2)).not.toContain("EXCHANGE_RATES_MOVED");
});

it("says when a corrected earlier quarter becomes the latest version", async () => {
  expect(await importTape("corrected", "2025-12-31")).not.toContain("REPORTING_DATE_GOES_BACK");
  expect(await importTape("corrected", "2025-09-30")).toContain("REPORTING_DATE_GOES_BACK");
});

it("stores a warning that quotes text which Postgres cannot hold, and refuses such a name", async () => {
  const text = "obligor,exposure,pd,\ud800\nA,1,0.1,x\n";
  expect(await importTape("odd", "2025-12-31", text)).not.toEqual([]);
  const save = `mutation ($scale: ID) { saveModel(key: "odd", model: { scale: $scale }) { key } }`;
  expect(await server.refusal(save, { scale: "x\udfffy" })).toMatch(/^BAD_USER_INPUT.*model.scale/);
});
