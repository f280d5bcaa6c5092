import { describe, expect, it } from "vitest";
import { useServer } from "../support/server.ts";

const server = useServer();

const SAVE = `mutation ($key: ID!, $positions: [PositionInput!]!) {
  savePortfolio(key: $key, positions: $positions) { version positionCount obligorCount exposure } }`;
const save = async (key, positions) => (await server.ask(SAVE, { key, positions })).savePortfolio;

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
    };
    await save("whole", [position]);
    const { portfolio } = await server.ask(
      `{ portfolio(key: "whole") { positions { nodes { ${Object.keys(position)} } } } }`,
    );
    expect(portfolio.positions.nodes).toEqual([position]);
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
