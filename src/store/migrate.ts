import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { whileLocked } from "./locks.ts";
import { packagePath, PROGRAM_VERSION } from "./package-files.ts";
import { columnsOf, currentSchema, ensureSchema, USE_OWN_SCHEMA, withAdvice } from "./schemas.ts";

/** Release 0.1.0 kept its tables in `public` whatever DATABASE_URL said. This was its last migration. */
const LAST_WITHOUT_SCHEMAS = "20261221085316_kept_readings";

// Prisma's own table, so that its command line agrees about what has been applied.
const CREATE_LEDGER = `CREATE TABLE _prisma_migrations (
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
  if (applied.length > 0 && !applied.some(({ name }) => name === known[0].name)) {
    throw new Error(`Another program keeps its Prisma migrations here, such as ${applied[0].name}. ${USE_OWN_SCHEMA}`);
  }
  for (const { name, checksum } of applied) {
    const migration = known.find((candidate) => candidate.name === name);
    if (!migration) {
      throw new Error(
        `The database is newer than Obligo ${PROGRAM_VERSION}: it has migration ${name}. Upgrade Obligo. ` +
          "If that migration is another program's, move the program to a schema of its own.",
      );
    }
    if (migration.checksum !== checksum) {
      throw new Error(`Migration ${name} differs from the one applied to this database. Reinstall Obligo.`);
    }
  }
  return known.filter(({ name }) => !applied.some((row) => row.name === name));
}

/** Runs `action` in a transaction, while no other process migrates. `schema` is the one that DATABASE_URL names. */
export function whileMigrating<Result>(
  pool: pg.Pool,
  schema: string | undefined,
  action: (transaction: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  return whileLocked(pool, "migrations", async (client) => {
    if ((await currentSchema(client)) === null) await ensureSchema(client, schema ?? "public");
    const current = await currentSchema(client);
    if (current === null) throw new Error(`No schema on the role's search_path exists. ${USE_OWN_SCHEMA}`);
    if ((await columnsOf(client, current, "_prisma_migrations")).length === 0) {
      await refuseToHideEarlierData(client, current);
      await client.query(CREATE_LEDGER);
    }
    return action(client);
  }).catch(async (error: unknown) => {
    throw await withAdvice(pool, error);
  });
}

async function refuseToHideEarlierData(client: pg.PoolClient, schema: string): Promise<void> {
  const readable = await client.query(
    `SELECT FROM pg_class JOIN pg_namespace space ON space.oid = relnamespace
     WHERE nspname = 'public' AND relname = '_prisma_migrations'
       AND has_schema_privilege(space.oid, 'USAGE') AND has_table_privilege(pg_class.oid, 'SELECT')`,
  );
  if (readable.rowCount === 0) return;
  const { rows } = await client.query<{ last: string }>(
    "SELECT max(migration_name) AS last FROM public._prisma_migrations",
  );
  if (rows[0].last !== LAST_WITHOUT_SCHEMAS) return;
  throw new Error(
    `The schema ${schema} is empty, but Obligo 0.1.0 has stored data in the schema public. ` +
      "Put ?schema=public in DATABASE_URL to go on with that data.",
  );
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
export async function migrate(pool: pg.Pool, known = readMigrations(), schema?: string): Promise<string[]> {
  const applyNext = async (client: pg.PoolClient) => {
    const next = (await pendingMigrations(client, known)).at(0);
    if (next) await applyMigration(client, next);
    return next?.name;
  };
  const applied: string[] = [];
  for (let name; (name = await whileMigrating(pool, schema, applyNext));) applied.push(name);
  return applied;
}
