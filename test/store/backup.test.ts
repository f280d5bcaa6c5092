import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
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

it("migrates the backup of an earlier release, and refuses that of a later one", async () => {
  const pool = await emptyDatabase();
  await expect(restore(pool, file, readMigrations().slice(0, -1))).rejects.toThrow(/newer/);
  const later = { name: "2999_later", checksum: "", sql: "ALTER TABLE obligor RENAME name TO title" };
  await restore(pool, file, [...readMigrations(), later]);
  expect((await pool.query("SELECT title FROM obligor")).rowCount).toBeGreaterThanOrEqual(2000);
});

it("restores nothing from a file that is cut short", async () => {
  const [pool, cut] = [await emptyDatabase(), join(folder, "cut.gz")];
  writeFileSync(cut, readFileSync(file).subarray(0, -2000));
  await expect(restore(pool, cut)).rejects.toThrow(/unexpected end|cut short/);
  expect(await contentsOf(pool)).toEqual({});
});

it("undoes a migration that fails halfway", async () => {
  const pool = await emptyDatabase();
  await expect(
    migrate(pool, [{ name: "bad", checksum: "", sql: "CREATE TABLE half (); SELECT 1 / 0" }]),
  ).rejects.toThrow(/zero/);
  expect(await contentsOf(pool)).toEqual({});
});
