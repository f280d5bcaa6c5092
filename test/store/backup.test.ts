import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, it } from "vitest";
import { backUp, restore } from "../../src/store/backup.ts";
import { createPool } from "../../src/store/database.ts";
import { migrate, readMigrations } from "../../src/store/migrate.ts";
import { scratchFolder } from "../support/process.ts";
import { newDatabase, useServer } from "../support/server.ts";

const server = useServer({ OBLIGO_EXAMPLES: "true", OBLIGO_WORKER: "false" });
const folder = scratchFolder();
const file = join(folder, "backup.gz");
const pools = [];

async function emptyDatabase() {
  pools.push(createPool(await newDatabase("template0")));
  return pools.at(-1);
}

/** A checksum of each table's rows. */
async function contentsOf(pool) {
  const { rows } = await pool.query(
    "SELECT tablename FROM pg_tables WHERE schemaname = 'public' AND tablename !~ '^_'",
  );
  const checksum = async (table) =>
    (await pool.query(`SELECT md5(string_agg(t::text, '' ORDER BY t::text)) FROM "${table}" t`)).rows[0].md5;
  return Object.fromEntries(
    await Promise.all(rows.map(async ({ tablename }) => [tablename, await checksum(tablename)])),
  );
}

beforeAll(() => backUp(server.runtime.database.pool, file));
afterAll(async () => {
  await Promise.all(pools.map((pool) => pool.end()));
  rmSync(folder, { recursive: true });
});

it("restores every row of every table", async () => {
  const pool = await emptyDatabase();
  await restore(pool, file);
  expect(await contentsOf(pool)).toEqual(await contentsOf(server.runtime.database.pool));
  expect(await migrate(pool)).toEqual([]);
});

it("holds every table, even those that are empty here", async () => {
  const { tables } = JSON.parse(gunzipSync(readFileSync(file)).toString().split("\n", 1)[0]);
  const existing = Object.keys(await contentsOf(server.runtime.database.pool));
  expect(tables.map(({ name }) => name).sort()).toEqual(existing.sort());
});

it("migrates the backup of an earlier release, and refuses that of a later one", async () => {
  const pool = await emptyDatabase();
  await expect(restore(pool, file, readMigrations().slice(0, -1))).rejects.toThrow(/newer/);
  const later = { name: "2999_later", checksum: "", sql: "ALTER TABLE obligor RENAME name TO title" };
  await restore(pool, file, [...readMigrations(), later]);
  expect((await pool.query("SELECT title FROM obligor")).rowCount).toBeGreaterThanOrEqual(2000);
});

it.each([
  ["is cut short", (bytes) => bytes.subarray(0, -2000)],
  ["has bytes changed", (bytes) => bytes.fill(7, 30_000, 30_010)],
  ["fails only its checksum", (bytes) => bytes.fill(7, bytes.length - 8, bytes.length - 4)],
])("restores nothing from a file that %s, and says what to do", async (_, damage) => {
  const [pool, damaged] = [await emptyDatabase(), join(folder, "damaged.gz")];
  writeFileSync(damaged, damage(readFileSync(file)));
  await expect(restore(pool, damaged)).rejects.toThrow(/damaged.gz is damaged.*nothing was restored. Copy it again/);
  expect(await contentsOf(pool)).toEqual({});
});

it("undoes a migration that fails halfway", async () => {
  const pool = await emptyDatabase();
  await expect(
    migrate(pool, [{ name: "bad", checksum: "", sql: "CREATE TABLE half (); SELECT 1 / 0" }]),
  ).rejects.toThrow(/zero/);
  expect(await contentsOf(pool)).toEqual({});
});
