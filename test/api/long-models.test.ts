import { expect, it } from "vitest";
import { range } from "../../src/common/lists.ts";
import { createPool } from "../../src/store/database.ts";
import { migrate, readMigrations } from "../../src/store/migrate.ts";
import { readModelJson } from "../../src/store/models.ts";
import { newDatabase, useServer } from "../support/server.ts";

const server = useServer({ OBLIGO_WORKER: "false", OBLIGO_MAX_ROWS: "100", OBLIGO_MAX_LINKS: "5000" });

/** Distinct links among 100 obligors. */
const pairs = (count) =>
  range(count).map((at) => ({ source: `o${at % 100}`, target: `o${(at + 1 + Math.floor(at / 100)) % 100}` }));
const fileOf = (links, multiplier) => ({
  text: ["source,target,multiplier", ...links.map(({ source, target }) => `${source},${target},${multiplier}`)].join(
    "\n",
  ),
});
const IMPORT = `mutation ($file: FileInput!) {
  importLinks(key: "web", file: $file) { warnings definition { links { source target effect { multiplier } } } } }`;

it("imports more links than a file may have rows, in order and up to their own limit", async () => {
  const positions = range(100).map((at) => ({ obligor: `o${at}`, exposure: 1, pd: 0.01 }));
  await server.ask(
    `mutation ($positions: [PositionInput!]!) { savePortfolio(key: "book", positions: $positions) { key } saveModel(key: "web", model: {}) { key } }`,
    { positions },
  );
  const all = pairs(5001);
  const withMultiplier = (links, multiplier) => links.map((link) => ({ ...link, effect: { multiplier } }));
  await server.ask(IMPORT, { file: fileOf(all.slice(0, 4500), 2) });
  const { importLinks } = await server.ask(IMPORT, { file: fileOf(all.slice(4400, 4600), 3) });
  expect(importLinks.definition.links).toEqual([
    ...withMultiplier(all.slice(0, 4400), 2),
    ...withMultiplier(all.slice(4400, 4600), 3),
  ]);
  expect(importLinks.warnings.join()).toMatch(/replaces.*: 100\./);
  expect(await server.refusal(IMPORT, { file: fileOf(all, 2) })).toMatch(/5,000 rows \(OBLIGO_MAX_LINKS/);
  expect(await server.refusal(IMPORT, { file: fileOf(all.slice(4600), 2) })).toMatch(/5,001.*OBLIGO_MAX_LINKS/);
});

it("keeps the links of a model that an earlier release stored", async () => {
  const pool = createPool(await newDatabase("template0"));
  const migrations = readMigrations();
  await migrate(
    pool,
    migrations.slice(
      0,
      migrations.findIndex(({ name }) => name.endsWith("_model_links")),
    ),
  );
  const specs = [{ links: pairs(4500), recovery: [0.3] }, { links: [] }, { recovery: [0.5] }];
  for (const [id, spec] of specs.entries()) {
    await pool.query(
      "INSERT INTO model (id, key, version, spec, warnings, created_by) VALUES ($1, 'old', $1 + 1, $2, '[]', 'test')",
      [id, spec],
    );
  }
  await migrate(pool);
  const stored = await Promise.all(specs.map((_, id) => readModelJson(pool, id)));
  await pool.end();
  expect(stored.map(({ fields }) => JSON.parse(fields))).toEqual([{ links: [], recovery: [0.3] }, specs[1], specs[2]]);
  expect(stored.map(({ links }) => links.flatMap((piece) => JSON.parse(piece)))).toEqual([specs[0].links, [], []]);
});
