// One real Postgres for the whole test run, with a migrated template that each test file clones.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openDatabase } from "../../src/store/database.ts";
import { startEmbeddedPostgres } from "../../src/store/embedded/postgres.ts";

export default async function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), "obligo-test-"));
  const postgres = await startEmbeddedPostgres(folder);
  const { pool, close } = await openDatabase(postgres.url.replace(/postgres$/, "template1"));
  // Nothing here has to outlast a power cut. The tests that kill Postgres start their own.
  await pool.query("ALTER SYSTEM SET fsync = off");
  await pool.query("SELECT pg_reload_conf()");
  await close();
  project.provide("postgresUrl", postgres.url);
  return async () => {
    await postgres.release();
    rmSync(folder, { recursive: true });
  };
}
