import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { packagePath, PROGRAM_VERSION } from "./package-files.ts";

/** Any constant will do: processes that start at once take turns on it. */
const MIGRATION_LOCK = 7_206_311;

// Prisma's own table, so that its command line agrees about what has been applied.
const CREATE_LEDGER = `CREATE TABLE IF NOT EXISTS _prisma_migrations (
  id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
  migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
  started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`;

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

export function readMigrations(folder = packagePath("prisma/migrations")): Migration[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort()
    .map((name) => {
      const sql = readFileSync(join(folder, name, "migration.sql"), "utf8").replaceAll("\r\n", "\n");
      return { name, sql, checksum: createHash("sha256").update(sql).digest("hex") };
    });
}

/** The migrations not yet applied. Refuses a database whose past this program does not know. */
export async function pendingMigrations(client: pg.Pool | pg.PoolClient, known: Migration[]): Promise<Migration[]> {
  const { rows: applied } = await client.query<{ name: string; checksum: string }>(
    "SELECT migration_name AS name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL",
  );
  for (const { name, checksum } of applied) {
    const migration = known.find((candidate) => candidate.name === name);
    if (!migration) {
      throw new Error(
        `The database is newer than Obligo ${PROGRAM_VERSION}: it has migration ${name}. Upgrade Obligo.`,
      );
    }
    if (migration.checksum !== checksum) {
      throw new Error(`Migration ${name} differs from the one applied to this database. Reinstall Obligo.`);
    }
  }
  return known.filter(({ name }) => !applied.some((row) => row.name === name));
}

/** Waits until no other process migrates. The lock lasts as long as the connection. */
export async function lockMigrations(client: pg.PoolClient): Promise<void> {
  await client.query("SELECT pg_advisory_lock($1)", [MIGRATION_LOCK]);
  await client.query(CREATE_LEDGER);
}

/** Call it inside a transaction. */
export async function applyMigration(client: pg.PoolClient, { name, sql, checksum }: Migration): Promise<void> {
  await client.query(sql);
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, now(), 1)`,
    [randomUUID(), checksum, name],
  );
}

/** Applies each pending migration in a transaction of its own, and gives their names. */
export async function migrate(pool: pg.Pool, known = readMigrations()): Promise<string[]> {
  const client = await pool.connect();
  try {
    await lockMigrations(client);
    const pending = await pendingMigrations(client, known);
    for (const migration of pending) {
      await client.query("BEGIN");
      await applyMigration(client, migration);
      await client.query("COMMIT");
    }
    return pending.map(({ name }) => name);
  } finally {
    // Closing the connection drops the lock and rolls back a migration that failed.
    client.release(true);
  }
}
