import { describe, expect, it } from "vitest";
import { POSITION_FIELDS } from "../../src/model/position-fields.ts";
import { loadPositionsJson } from "../../src/store/positions.ts";
import { useServer } from "../support/server.ts";

const server = useServer();

const SAVE = `mutation ($key: ID!, $positions: [PositionInput!]!) {
  savePortfolio(key: $key, positions: $positions) { version positionCount obligorCount exposure } }`;
const save = async (key, positions) => (await server.ask(SAVE, { key, positions })).savePortfolio;

/** As a simulation gets them. */
async function loaded(key) {
  const { prisma } = server.runtime.database;
  const { id } = await prisma.portfolio.findFirstOrThrow({ where: { key } });
  return JSON.parse(await loadPositionsJson(prisma, id));
}

describe("stored portfolios", () => {
  it("gives back every field to the last digit", async () => {
    const position = {
      id: "loan '1'",
      obligor: 'Société "A"',
      exposure: 0.1 + 0.2,
      rating: "BB",
      pd: 1 / 3,
      sector: "Energy",
      recovery: 0.35,
      maturity: "2031-02-28",
      coupon: 0.045,
      guarantor: "Parent",
      guaranteedShare: 0.8,
      undrawn: 1e17 / 3,
      conversionFactor: 1e-7,
      collateral: 0,
      group: "Holding \\ 1",
      netWorth: 12.5,
      stage: 2,
      originationRating: "A",
      daysPastDue: 31,
      amortization: "ANNUITY",
      assetClass: "FINANCIAL",
      sales: 18.25,
    };
    expect(Object.keys(position).sort()).toEqual(Object.keys(POSITION_FIELDS).sort());
    await save("whole", [position]);
    const { portfolio } = await server.ask(
      `{ portfolio(key: "whole") { positions { nodes { ${Object.keys(position)} } } } }`,
    );
    expect(portfolio.positions.nodes).toEqual([position]);
    expect(await loaded("whole")).toEqual([position]);
  });

  it("keeps the order of a book that is stored and loaded in many pieces", async () => {
    const rows = Array.from({ length: 20_001 }, (_, row) => ({ obligor: `piece-${(row * 7) % 4999}`, exposure: row }));
    await save("pieces", rows);
    expect(await loaded("pieces")).toEqual(rows);
  });

  it("names the field of a bad position, and warns of a missing conversion factor", async () => {
    const positions = [{ obligor: "a", exposure: 1, undrawn: 5 }];
    const { errors } = await server.send(SAVE, { key: "k", positions: [...positions, { ...positions[0], stage: 4 }] });
    expect(errors[0].extensions).toMatchObject({ reason: "OUT_OF_RANGE", path: "positions[1].stage" });
    const { savePortfolio } = await server.ask(
      `mutation ($positions: [PositionInput!]!) {
        savePortfolio(key: "line", positions: $positions, currency: "chf") { currency notices { reason } } }`,
      { positions },
    );
    expect(savePortfolio).toEqual({ currency: "CHF", notices: [{ reason: "CONVERSION_FACTOR_ASSUMED" }] });
  });

  it("previews and imports a tape with a formula, terms and two currencies", async () => {
    const file = {
      text: "Customer,Ccy,Drawn,Limit,Remaining term (months)\na,EUR,100,300,6\nb,USD,50,40,12",
      formulas: [{ field: "exposure", formula: "drawn + 0.75 * max(limit - drawn, 0)" }],
      currency: "EUR",
      exchangeRates: [{ currency: "USD", rate: 0.9 }],
    };
    const { previewFile } = await server.ask(
      `query ($file: FileInput!) { previewFile(kind: PORTFOLIO, file: $file, reportingDate: "2026-06-30") {
        columns { field formula firstValues } } }`,
      { file },
    );
    expect(previewFile.columns).toContainEqual({ ...file.formulas[0], firstValues: ["250", "45"] });
    const { importPortfolio } = await server.ask(
      `mutation ($file: FileInput!) { importPortfolio(key: "tape", file: $file, reportingDate: "2026-06-30") {
        currency exposure positions { nodes { maturity } } } }`,
      { file },
    );
    const nodes = [{ maturity: "2026-12-31" }, { maturity: "2027-06-30" }];
    expect(importPortfolio).toEqual({ currency: "EUR", exposure: 295, positions: { nodes } });
  });

  it("numbers simultaneous saves apart, and never reuses a deleted number", async () => {
    const saved = await Promise.all([1, 2, 3].map((exposure) => save("race", [{ obligor: "x", exposure }])));
    expect(saved.map(({ version }) => version).sort()).toEqual([1, 2, 3]);
    await server.ask(`mutation { deletePortfolio(key: "race", version: 3) }`);
    expect((await save("race", [{ obligor: "x", exposure: 1 }])).version).toBe(4);
  });

  it("lists every bad position and stores nothing", async () => {
    const positions = [
      { obligor: "fine", exposure: 1, rating: "A" },
      { obligor: "b", exposure: -1 },
      { obligor: "fine", exposure: 1, rating: "B" },
      { obligor: "c", exposure: 1, recovery: 40 },
    ];
    const refusal = await server.refusal(SAVE, { key: "bad", positions });
    expect(refusal).toMatch(
      /^BAD_USER_INPUT.*positions\[1\]: exposure.*positions\[2\].*rating.*positions\[3\].*write 0.4/s,
    );
    expect(await server.ask(`{ portfolio(key: "bad") { version } }`)).toEqual({ portfolio: null });
    expect(await server.runtime.database.prisma.obligor.count({ where: { id: "fine" } })).toBe(0);
  });

  it("pages and filters positions", async () => {
    await save("paged", [
      { obligor: "a", exposure: 1, sector: "Retail" },
      { obligor: "b_1", exposure: 2, rating: "B" },
      { obligor: "a", exposure: 3 },
      { obligor: "b%", exposure: 4, guarantor: "a" },
    ]);
    const read = async (args) => {
      const fields = "totalCount nodes { exposure } pageInfo { hasNextPage hasPreviousPage endCursor }";
      const { positions } = (await server.ask(`{ portfolio(key: "paged") { positions(${args}) { ${fields} } } }`))
        .portfolio;
      return { ...positions, ...positions.pageInfo, exposures: positions.nodes.map(({ exposure }) => exposure) };
    };
    const first = await read("first: 3");
    expect(first).toMatchObject({ exposures: [1, 2, 3], hasNextPage: true, totalCount: 4 });
    expect(await read(`after: "${first.endCursor}"`)).toMatchObject({ exposures: [4], hasNextPage: false });
    expect(await read(`last: 1, before: "${first.endCursor}"`)).toMatchObject({
      exposures: [2],
      hasPreviousPage: true,
    });
    expect((await read(`sector: "Retail"`)).exposures).toEqual([1, 3]);
    expect((await read(`rating: "B"`)).exposures).toEqual([2]);
    expect((await read(`guarantor: "a"`)).exposures).toEqual([4]);
    expect((await read(`search: "B%"`)).exposures).toEqual([4]);
    await expect(read(`after: "nonsense"`)).rejects.toThrow(/BAD_USER_INPUT: after/);
    await expect(read("first: 5000")).rejects.toThrow(/LIMIT_EXCEEDED.*OBLIGO_MAX_PAGE_SIZE/);
  });

  it("lists versions, newest first, or only the latest", async () => {
    for (const key of ["list-a", "list-a", "list-b"]) await save(key, [{ obligor: "x", exposure: 1 }]);
    const { all, latest } = await server.ask(`{
      all: portfolios(search: "LIST-") { nodes { key version } }
      latest: portfolios(search: "list-", latestOnly: true) { nodes { key version } } }`);
    expect(all.nodes.map(({ key, version }) => key + version)).toEqual(["list-a2", "list-a1", "list-b1"]);
    expect(latest.nodes.map(({ key, version }) => key + version)).toEqual(["list-a2", "list-b1"]);
  });
});
