// Ordinary slips of an analyst, each of which gives a figure that would mislead without its warning.
import { beforeAll, describe, expect, it } from "vitest";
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

describe("a loan that has passed its maturity", () => {
  const tape = (cells) =>
    `Obligor,Exposure,Maturity,Stage,DPD,PD\nA,1000,2025-06-01,${cells}\nB,100,2030-01-01,1,0,0.1\n`;

  it.each(["3,0,0.1", "2,47,0.1", "1,0,1"])(
    "is reported once if it is unpaid: stage, days and pd %s",
    async (cells) => {
      expect(await importTape("unpaid", "2025-12-31", tape(cells))).toContain("MATURED_BUT_UNPAID");
      await importTape("undated", null, tape(cells));
      for (const key of ["unpaid", "undated"]) {
        const reasons = await reasonsOf(key, `expectedCreditLoss(input: { model: ${MODEL}, asOf: "2025-12-31" })`);
        expect(reasons.filter((reason) => reason === "MATURED_BUT_UNPAID")).toHaveLength(1);
      }
    },
  );

  it("otherwise counts as repaid, with its amount", async () => {
    expect(await importTape("repaid", "2025-12-31", tape("1,0,0.1"))).not.toContain("MATURED_BUT_UNPAID");
    const { portfolio } = await server.ask(`{ portfolio(key: "repaid") { risk(${input()}) { warnings } } }`);
    expect(portfolio.risk.warnings).toEqual([
      "1 of 2 positions matured by 2025-12-31, and have no loss. Their exposure is 1,000.",
    ]);
  });
});

it("keeps a group apart from an obligor with its id in every total, and says so", async () => {
  const text = "Obligor,Exposure,PD,Group ID\nP,80,0.1,\nSub,70,0.1,P\n";
  expect(await importTape("namesake", "2025-12-31", text)).toContain("OBLIGOR_OUTSIDE_NAMESAKE_GROUP");
  const { portfolio } = await server.ask(`{ portfolio(key: "namesake") {
    concentration(by: GROUP, asOf: "2025-12-31") { groups { name exposure } }
    obligorTable(${input()}) { totals(by: GROUP) { name exposure: exposureAtDefault } }
    risk(${input()}) { contributions(level: 0.9, by: GROUP) { name } notices { reason } } } }`);
  const apart = [
    { name: "P", exposure: 80 },
    { name: "P (group)", exposure: 70 },
  ];
  expect([portfolio.concentration.groups, portfolio.obligorTable.totals]).toEqual([apart, apart]);
  expect(portfolio.risk.contributions.map(({ name }) => name).sort()).toEqual(["P", "P (group)"]);
  expect(portfolio.risk.notices).toContainEqual({ reason: "OBLIGOR_OUTSIDE_NAMESAKE_GROUP" });
});

describe("obligors whose ratings are stored, on a bank's own grades", () => {
  const OWN = `{ generator: { ratings: ["1", "2", "8"], rates: [[-0.01, 0, 0.01], [0, -0.1, 0.1], [0, 0, 0]] } }`;
  beforeAll(() =>
    server.ask(`mutation {
      saveRatingScale(key: "own", ratings: ["1", "2", "8"]) { key }
      importRatingHistory(scale: "own", file: { text: "obligor,date,rating\\nX,2020-01-01,2\\nG,2020-01-01,1\\nG,2025-06-01,8" }) { rowsStored }
      stored: savePortfolio(key: "stored", positions: [{ id: "L", obligor: "X", exposure: 150, guarantor: "G" }]) { key }
      given: savePortfolio(key: "given", positions: [
        { obligor: "X", exposure: 150, guarantor: "H" }, { obligor: "H", exposure: 0, rating: "8" }]) { key } }`),
  );

  it.each([
    ["stored", `asOf: "2025-05-31"`, 0],
    ["stored", `asOf: "2025-12-31"`, 150],
    ["stored", `asOf: "2025-12-31", model: ${OWN}`, 150],
    ["given", `asOf: "2025-12-31", model: ${OWN}`, 150],
  ])("get no credit in large exposures for a guarantor in default: %s, %s", async (key, more, net) => {
    const query = `{ portfolio(key: "${key}") { largeExposures(tier1: 400, ${more}) { name net } } }`;
    expect((await server.ask(query)).portfolio.largeExposures).toContainEqual({ name: "X", net });
  });

  const whatIf = (fields, more = "") =>
    `whatIf(input: { model: ${OWN}, asOf: "2025-05-31", numerics: { paths: 100 } }, ${more}
      add: [{ obligor: "X", exposure: 10, ${fields} }])`;

  it("are not rated anew by a further loan", async () => {
    const query = `{ portfolio(key: "stored") { ${whatIf(`rating: "1"`)} { warnings } } }`;
    expect(await server.refusal(query)).toContain('add[0].rating is 1, but in the book "X" has 2');
    expect(await reasonsOf("stored", whatIf(`rating: "2"`))).not.toContain("TRAIT_ADDED_TO_OBLIGOR");
    expect(await reasonsOf("stored", whatIf(`rating: "1"`, `remove: ["L"]`))).not.toContain("TRAIT_ADDED_TO_OBLIGOR");
  });

  it.each([`sector: "S"`, `group: "S"`, "netWorth: 5"])("get a warning if a further loan adds %s", async (trait) => {
    expect(await reasonsOf("stored", whatIf(trait))).toContain("TRAIT_ADDED_TO_OBLIGOR");
  });
});

describe("obligors that leave the book", () => {
  const HEADER = "Loan ID,Obligor,Exposure,PD,Group\n";
  const contagious = `input: { model: { groupEffect: { addHazard: 0.2 }, recovery: [0.5] }, numerics: { paths: 100 } }`;
  beforeAll(async () => {
    await importTape("turnover", "2025-09-30", `${HEADER}1,T,100,0.01,G\n2,V,1,0.1,G\n3,W,5,0.1,\n4,X,9,1,\n`);
    await importTape("turnover", "2025-12-31", `${HEADER}1,T,100,0.01,G\n3,W,5,0.1,\n5,Y,5,0.1,G\n`);
  });

  it.each([
    [`remove: ["5"]`, true],
    [`remove: ["3"]`, false],
    [`add: [{ obligor: "Z", exposure: 1, pd: 0.1, group: "G" }]`, true],
    [`remove: ["5"], add: [{ obligor: "Y", exposure: 0 }]`, false],
  ])("take their contagion within a group with them, and are named: %s", async (change, isNamed) => {
    const reasons = await reasonsOf("turnover", `whatIf(${contagious}, ${change})`);
    expect(reasons.includes("MEMBERS_COME_OR_GO")).toBe(isNamed);
  });

  it("are reported between versions if they were members or in default", async () => {
    expect(await reasonsOf("turnover", `changeReport(version: 1, ${contagious}, level: 0.9)`)).toEqual(
      expect.arrayContaining(["MEMBERS_COME_OR_GO", "IMPAIRED_POSITIONS_LEFT"]),
    );
  });
});

it("warns of sectors that differ only in spelling, though they come in no file", async () => {
  const { savePortfolio } = await server.ask(`mutation { savePortfolio(key: "spelt", positions: [
    { obligor: "a", exposure: 1, sector: "Energy" }, { obligor: "b", exposure: 1, sector: "energy " }]) { notices { reason } } }`);
  expect(savePortfolio.notices).toEqual([{ reason: "LOOKALIKE_LABELS" }]);
});

it("says that only the allowance follows instalments", async () => {
  await importTape("linear", "2025-12-31", "Obligor,Exposure,PD,Maturity,Amortization\nA,100,0.1,2030-01-01,Linear\n");
  for (const field of [`risk(${input()})`, `presentValue(model: ${MODEL}, asOf: "2025-12-31")`]) {
    expect(await reasonsOf("linear", field)).toContain("AMORTIZATION_LEFT_OUT");
  }
  expect(await reasonsOf("linear", `expectedCreditLoss(input: { model: ${MODEL} })`)).not.toContain(
    "AMORTIZATION_LEFT_OUT",
  );
});
