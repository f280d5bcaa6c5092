import { beforeAll, expect, it } from "vitest";
import { createContext } from "../../../src/services/context.ts";
import { completeNames, storedTraits } from "../../../src/services/ratings/stored-ratings.ts";
import { useServer } from "../../support/server.ts";

const server = useServer();
const context = () => createContext(server.runtime, { name: "test", role: "ANALYST" });

beforeAll(() =>
  server.runtime.database.pool.query(`
    INSERT INTO obligor (id, sector) VALUES ('one', 'Retail'), ('two', NULL), ('unrated', 'Energy');
    INSERT INTO rating_event (obligor_id, scale, day, rating, symbol) VALUES
      ('one', 'sp-letter', '2020-01-01', 'A', 'A'), ('one', 'sp-letter', '2021-01-01', NULL, 'NR'),
      ('one', 'sp-letter', '2022-01-01', 'BB', 'BB+'),
      ('two', 'sp-letter', '2020-01-01', 'B', 'B'), ('two', 'moodys-letter', '2020-01-01', 'Caa', 'Caa1')`),
);

it.each([
  ["2019-12-31", undefined],
  ["2020-01-01", "A"],
  ["2021-06-01", undefined],
  ["2030-01-01", "BB"],
])("reads the rating in force on %s from the obligor's only scale", async (asOf, rating) => {
  const traits = await storedTraits(context(), ["one", "unrated", "unknown"], { asOf, needRatings: true });
  expect(Object.fromEntries(traits)).toEqual({ one: { rating, sector: "Retail" }, unrated: { sector: "Energy" } });
});

const modelRatings = ["AA", "A", "BB", "CCC", "D"];

it("needs a scale for an obligor that has several, unless its rating is given or not needed", async () => {
  const complete = (name, options) =>
    completeNames(context(), [name], { asOf: "2025-01-01", modelRatings, ...options });
  await expect(complete({ id: "two" })).rejects.toThrow(/"two" has ratings on several scales.*model.scale/);
  await expect(complete({ id: "two" }, { scale: "nope" })).rejects.toMatchObject({ code: "NOT_FOUND" });
  expect(await complete({ id: "two" }, { scale: "moodys-letter" })).toEqual([{ id: "two", rating: "Caa" }]);
  expect(await complete({ id: "two", rating: "AA" })).toEqual([{ id: "two", rating: "AA" }]);
  expect(await complete({ id: "two" }, { modelRatings: undefined })).toEqual([{ id: "two" }]);
});

it("fills in only what a name does not give", async () => {
  const names = [
    { id: "one", sector: "Mine" },
    { id: "unrated", rating: "A", notional: 2 },
  ];
  expect(await completeNames(context(), names, { asOf: "2025-01-01", modelRatings })).toEqual([
    { id: "one", sector: "Mine", rating: "BB" },
    { id: "unrated", sector: "Energy", rating: "A", notional: 2 },
  ]);
});
