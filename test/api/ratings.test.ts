import pg from "pg";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { range } from "../../src/common/lists.ts";
import { useServer } from "../support/server.ts";

const server = useServer({ OBLIGO_WORKER: "false" });

const importHistory = (scale, rows) =>
  server.ask(
    `mutation ($scale: ID!, $file: FileInput!) { importRatingHistory(scale: $scale, file: $file) { rowsRead } }`,
    {
      scale,
      file: { text: ["obligor,name,sector,date,rating", ...rows].join("\n") },
    },
  );
const saving = (key, ratings) =>
  `mutation { saveRatingScale(key: "${key}", ratings: ${JSON.stringify(ratings)}) { ratings warnings } }`;
const recording = (obligor, scale, date, rating) => `mutation {
  recordRating(obligor: "${obligor}", scale: "${scale}", date: "${date}", rating: "${rating}") {
    event { rating symbol time } replaced { symbol } warnings } }`;

describe("rating scales", () => {
  it("has the agencies' scales from the start, and keeps them", async () => {
    const { ratingScales } = await server.ask(`{ ratingScales { nodes { key ratings } } }`);
    const sizes = Object.fromEntries(ratingScales.nodes.map(({ key, ratings }) => [key, ratings.length]));
    expect(sizes).toEqual({ "moodys-letter": 8, "moodys-notch": 22, "sp-letter": 8, "sp-notch": 22 });
    expect(await server.refusal(saving("sp-letter", ["A", "D"]))).toMatch(/^CONFLICT.*built in/);
    expect(await server.refusal(`mutation { deleteRatingScale(key: "sp-notch") }`)).toMatch(/^CONFLICT/);
  });

  it("changes a scale only where stored records keep their meaning", async () => {
    await server.ask(saving("own", ["A", "B", "D"]));
    await server.ask(recording("firm", "own", "2020-01-01", "B+"));
    expect((await server.ask(saving("own", ["A", "B", "C", "D"]))).saveRatingScale.ratings).toHaveLength(4);
    expect(await server.refusal(saving("own", ["A", "B+", "B", "D"]))).toMatch(/^CONFLICT.*"B\+"/);
    expect(await server.refusal(saving("own", ["A", "B"]))).toMatch(/^CONFLICT/);
    expect(await server.refusal(`mutation { deleteRatingScale(key: "own") }`)).toMatch(/^CONFLICT.*withHistories/);
    await server.ask(`mutation { deleteRatingScale(key: "own", withHistories: true) }`);
    expect(await server.ask(`{ ratingScale(key: "own") { key } }`)).toEqual({ ratingScale: null });
  });

  it("says when a label does not mean what it usually does", async () => {
    expect((await server.ask(saving("letters", ["C", "D", "E"]))).saveRatingScale.warnings).toEqual([
      expect.stringMatching(/"D" is a live rating/),
    ]);
    expect(await server.refusal(saving("odd", ["A", "D", "NR"]))).toMatch(/^BAD_USER_INPUT.*"NR"/);
  });
});

describe("a data steward", () => {
  it("records, corrects, withdraws and deletes a rating", async () => {
    const record = async (date, rating) => (await server.ask(recording("acme", "sp-notch", date, rating))).recordRating;
    const held = async () => (await server.ask(`{ obligor(id: "acme") { rating(scale: "sp-notch") } }`)).obligor.rating;
    expect(await record("2020-01-01", "Baa3")).toEqual({
      event: { rating: "BBB-", symbol: "Baa3", time: "2020-01-01T00:00:00.000Z" },
      replaced: null,
      warnings: [expect.stringMatching(/was new/), "Baa3 was read as BBB-."],
    });
    expect((await record("2020-01-01", "BB+")).replaced).toEqual({ symbol: "Baa3" });
    await record("2021-01-01", "WR");
    expect(await held()).toBeNull();
    const deletion = `mutation { deleteRating(obligor: "acme", scale: "sp-notch", date: "2021-01-01") }`;
    await server.ask(deletion);
    expect(await held()).toBe("BB+");
    expect(await server.refusal(deletion)).toMatch(/^NOT_FOUND/);
    expect(await server.refusal(recording("acme", "sp-notch", "2022-01-01", "Q9"))).toMatch(/^BAD_USER_INPUT.*"Q9"/);
  });

  it("edits what is given, and clears what is null", async () => {
    const save = async (fields) =>
      (await server.ask(`mutation { saveObligor(id: "edited", ${fields}) { name sector } }`)).saveObligor;
    await save(`name: "Old", sector: "Retail"`);
    expect(await save(`name: "New"`)).toEqual({ name: "New", sector: "Retail" });
    expect(await save(`sector: null`)).toEqual({ name: "New", sector: null });
  });

  it("deletes an obligor with its history, unless a portfolio has it", async () => {
    await server.ask(recording("gone", "sp-notch", "2020-01-01", "A"));
    await server.ask(
      `mutation { savePortfolio(key: "book", positions: [{obligor: "gone", exposure: 1}]) { version } }`,
    );
    expect(await server.refusal(`mutation { deleteObligor(id: "gone") }`)).toMatch(/^CONFLICT.*portfolio/);
    await server.ask(`mutation { deletePortfolio(key: "book", version: 1) deleteObligor(id: "gone") }`);
    expect(await server.refusal(`mutation { deleteObligor(id: "gone") }`)).toMatch(/^NOT_FOUND/);
  });
});

describe("lists", () => {
  beforeAll(async () => {
    const rows = range(30).flatMap((i) => {
      const who = `x${10 + i},${i === 7 ? "100% Cotton" : `Firm ${i}`},${i % 2 ? "Mining" : "Shipping"}`;
      return [`${who},2020-01-01,A`, `${who},2022-01-01,B`, `${who},2022-01-01,${i < 4 ? "BB" : "NR"}`];
    });
    await importHistory("sp-letter", rows);
    const generator = `{ratings: ["A", "D"], rates: [[-1, 1], [0, 0]]}`;
    const saves = range(20).map(
      (i) => `c${i}: saveGenerator(key: "c${i}", generator: ${generator}) { version }
              s${i}: saveRatingScale(key: "s${i}", ratings: ["A", "D"]) { key }`,
    );
    await server.ask(`mutation { ${saves.join(" ")} }`);
  });

  const list = async (args) =>
    (await server.ask(`{ obligors(${args}) { totalCount nodes { id } pageInfo { startCursor endCursor } } }`)).obligors;
  const ids = async (args) => (await list(args)).nodes.map(({ id }) => id);

  it("filters obligors by text, sector, scale and rating at a date", async () => {
    expect(await ids(`search: "0% c"`)).toEqual(["x17"]);
    expect(await ids(`scale: "sp-letter", rating: "Ba2", sector: "Mining"`)).toEqual(["x11", "x13"]);
    expect((await list(`scale: "sp-letter", rating: "A", asOf: "2021-12-31", first: 1`)).totalCount).toBe(30);
    expect(await server.refusal(`{ obligors(rating: "A") { totalCount } }`)).toMatch(/rating needs scale/);
  });

  it("pages both ways", async () => {
    const { pageInfo } = await list(`scale: "sp-letter", first: 3`);
    expect(await ids(`scale: "sp-letter", first: 2, after: "${pageInfo.endCursor}"`)).toEqual(["x13", "x14"]);
    expect(await ids(`scale: "sp-letter", last: 2, before: "${pageInfo.endCursor}"`)).toEqual(["x10", "x11"]);
  });

  it("shows a history with its overruled records, a scale's coverage and the sectors", async () => {
    const data = await server.ask(`{
      obligor(id: "x10") { history { date rating overruled } }
      ratingScale(key: "sp-letter") { coverage { obligorCount eventCount firstDate lastDate } }
      sectors { name obligorCount } }`);
    expect(data.obligor.history).toEqual([
      { date: "2020-01-01", rating: "A", overruled: [] },
      { date: "2022-01-01", rating: "BB", overruled: ["B"] },
    ]);
    expect(Object.values(data.ratingScale.coverage)).toEqual([30, 60, "2020-01-01", "2022-01-01"]);
    expect(data.sectors).toContainEqual({ name: "Mining", obligorCount: 15 });
  });

  it.each([
    ["obligors", `rating(scale: "sp-letter") then: rating(scale: "sp-letter", asOf: "2021-01-01") history { date }`],
    ["ratingScales", "coverage { eventCount }"],
    ["calibrations", "transitionMatrix rates { upper } observed { matrix } csv { generator }"],
  ])("asks the database no more often for a longer page of %s", async (field, selection) => {
    const queries = vi.spyOn(pg.Client.prototype, "query");
    const count = async (first) => {
      queries.mockClear();
      const data = await server.ask(`{ ${field}(first: ${first}) { totalCount nodes { ${selection} } } }`);
      expect(data[field].nodes).toHaveLength(first);
      return queries.mock.calls.filter(([query]) => /obligor|rating_|calibration/.test(query.text ?? query)).length;
    };
    const [short, long] = [await count(1), await count(20)];
    queries.mockRestore();
    expect(short).toBeGreaterThan(1);
    expect(long).toBe(short);
  });
});
