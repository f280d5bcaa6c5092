// Stored histories that disagree with a model, or with a later file.
import { beforeAll, expect, it } from "vitest";
import { useServer } from "../support/server.ts";
import { saveBook } from "../support/sweeps.ts";

const server = useServer();

async function importHistory(rows) {
  const { importRatingHistory } = await server.ask(
    `mutation ($text: String!) { importRatingHistory(scale: "own", file: { text: $text }) { notices { reason values } } }`,
    { text: `obligor,date,rating\n${rows.replaceAll(" / ", "\n")}` },
  );
  return importRatingHistory.notices.filter(({ reason }) => reason === "STORED_DEFAULT_DISPUTED");
}

function generatorOf(ratings) {
  const rates = ratings.map((_, from) =>
    ratings
      .map(() => 0)
      .with(from, -0.1)
      .with(-1, from < ratings.length - 1 ? 0.1 : 0),
  );
  return { ratings, rates };
}

beforeAll(async () => {
  await server.ask(`mutation { saveRatingScale(key: "own", ratings: ["1", "2", "3", "4"]) { key } }`);
  await importHistory("live,2020-01-01,3 / gone,2020-01-01,2 / gone,2021-03-01,4");
  for (const obligor of ["live", "gone"]) await saveBook(server, obligor, [{ obligor, exposure: 1 }]);
});

it.each([
  ["live", ["1", "2", "3"], '"3" is live on the rating scale "own", but means default in the model'],
  ["gone", ["1", "2", "3", "4", "5"], '"4" means default on the rating scale "own", but is live in the model'],
])("refuses to read the stored grade of %s on the grades %j", async (id, ratings, message) => {
  const model = { generator: generatorOf(ratings) };
  for (const field of [
    `portfolio(key: "${id}") { risk(input: { model: $model }) { warnings } }`,
    `pricer(model: $model, names: [{ id: "${id}" }]) { warnings }`,
  ]) {
    expect(await server.refusal(`query ($model: ModelInput!) { ${field} }`, { model })).toContain(message);
  }
});

it("warns of a stored default at which a later file has the obligor alive", async () => {
  expect(await importHistory("gone,2020-01-01,2 / gone,2021-03-01,4")).toEqual([]);
  expect(await importHistory("gone,2020-01-01,2 / gone,2020-06-01,3")).toEqual([]);
  expect(await importHistory("gone,2020-01-01,2 / gone,2021-09-01,4")).toMatchObject([{ values: { names: ["gone"] } }]);
});
