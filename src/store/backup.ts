// A backup is gzipped text: a line of JSON that says what follows, then each table in Postgres' COPY format.
import { createReadStream, createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import pg from "pg";
import { from as copyFrom, to as copyTo } from "pg-copy-streams";
import { z } from "zod";
import { LIFT_TIMEOUTS } from "./locks.ts";
import { applyMigration, pendingMigrations, readMigrations, whileMigrating, type Migration } from "./migrate.ts";
import { PROGRAM_VERSION } from "./package-files.ts";

const FORMAT = "obligo-backup-1";
/** COPY escapes backslashes, so no row can look like this line. */
const END_OF_TABLE = "\\.";

const CONTENTS = z.object({
  format: z.literal(FORMAT),
  program: z.string(),
  migrations: z.array(z.string()),
  /** Each after the tables that it refers to. */
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
});
type Table = z.infer<typeof CONTENTS>["tables"][number];

const target = ({ name, columns }: Table) =>
  `${pg.escapeIdentifier(name)} (${columns.map(pg.escapeIdentifier).join()})`;

/** Writes one consistent snapshot of the database, which may be in use meanwhile. */
export async function backUp(pool: pg.Pool, file: string): Promise<void> {
  const draft = `${file}.partial`;
  const client = await pool.connect();
  try {
    await client.query(`BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; ${LIFT_TIMEOUTS}`);
    const known = readMigrations();
    const tables = await ownTables(client, known);
    if (tables.length === 0)
      throw new Error("Obligo has never used this database. Check OBLIGO_DATA_DIR or DATABASE_URL.");
    const pending = await pendingMigrations(client, known);
    const migrations = known.filter((migration) => !pending.includes(migration));
    const contents = {
      format: FORMAT,
      program: PROGRAM_VERSION,
      migrations: migrations.map(({ name }) => name),
      tables,
    };
    const text = async function* () {
      yield `${JSON.stringify(contents)}\n`;
      for (const table of tables) {
        yield* client.query(copyTo(`COPY ${target(table)} TO STDOUT`));
        yield `${END_OF_TABLE}\n`;
      }
    };
    await pipeline(text, createGzip(), createWriteStream(draft, { mode: 0o600, flush: true }));
    await rename(draft, file);
  } finally {
    client.release(true);
    await rm(draft, { force: true });
  }
}

/** Fills a database that Obligo has never used, all or nothing. A backup of an earlier release is migrated. */
export async function restore(pool: pg.Pool, file: string, known = readMigrations(), schema?: string): Promise<void> {
  const lines = linesOf(file);
  const { migrations, tables, program } = await readContents(lines, file);
  if (migrations.some((name, index) => known[index]?.name !== name)) {
    throw new Error(`The backup is from Obligo ${program}, which is newer than ${PROGRAM_VERSION}. Upgrade Obligo.`);
  }
  await whileMigrating(pool, schema, async (client) => {
    if ((await ownTables(client, known)).length > 0) {
      throw new Error(
        "This database is in use. Restore into a new OBLIGO_DATA_DIR, or a new database at DATABASE_URL.",
      );
    }
    // Refuses a schema that another program migrates.
    await pendingMigrations(client, known);
    for (const migration of known.slice(0, migrations.length)) await applyMigration(client, migration);
    await copyTables(client, tables, lines).catch((error: unknown) => {
      throw isDamage(error) ? damaged(file, error) : error;
    });
    for (const migration of known.slice(migrations.length)) await applyMigration(client, migration);
    await client.query(`ANALYZE ${namesOf(await ownTables(client, known))}`);
  });
}

const namesOf = (tables: Table[]) => tables.map(({ name }) => pg.escapeIdentifier(name)).join();

async function copyTables(client: pg.PoolClient, tables: Table[], lines: AsyncGenerator<string, void>): Promise<void> {
  // Migrations store rows of their own, which the backup has too.
  await client.query(`TRUNCATE ${namesOf(tables)}`);
  for (const table of tables) {
    await pipeline(rowsOfTable(lines), client.query(copyFrom(`COPY ${target(table)} FROM STDIN`)));
    await advanceSequences(client, table);
  }
  // Reading to the end makes gzip verify its checksum.
  if (!(await lines.next()).done) throw new Damage("it goes on after its last table");
}

class Damage extends Error {}

/** zlib's codes begin with Z_. Postgres' classes 22 and 23 are malformed values and broken constraints. */
const isDamage = (error: unknown): error is Error =>
  error instanceof Damage || (error instanceof Error && "code" in error && /^(Z_|22|23)/.test(String(error.code)));

const damaged = (file: string, cause: Error) =>
  new Error(
    `The backup ${file} is damaged (${cause.message}), and nothing was restored. Copy it again, or use an earlier one.`,
    { cause },
  );

/** The tables that `migrations` create and that exist. Others in the same schema are not ours to copy. */
async function ownTables(client: pg.PoolClient, migrations: Migration[]): Promise<Table[]> {
  const names = migrations.flatMap(({ sql }) =>
    [...sql.matchAll(/(?:CREATE TABLE(?: IF NOT EXISTS)?|RENAME TO)\s+"?(\w+)/gi)].map(([, name]) => name),
  );
  const { rows } = await client.query<Table & { needs: string[] }>(
    `SELECT relname::text AS name,
       ARRAY(SELECT attname::text FROM pg_attribute
             WHERE attrelid = own.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns,
       ARRAY(SELECT other.relname::text FROM pg_constraint JOIN pg_class other ON other.oid = confrelid
             WHERE conrelid = own.oid AND confrelid <> own.oid) AS needs
     FROM pg_class own WHERE relkind = 'r' AND relname = ANY($1)
       AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema()) ORDER BY relname`,
    [names],
  );
  const ordered = new Map<string, Table>();
  const place = ({ name, columns, needs }: (typeof rows)[number]) => {
    rows.filter((row) => needs.includes(row.name) && !ordered.has(row.name)).forEach(place);
    ordered.set(name, { name, columns });
  };
  rows.forEach(place);
  return [...ordered.values()];
}

async function advanceSequences(client: pg.PoolClient, { name, columns }: Table): Promise<void> {
  const table = pg.escapeIdentifier(name);
  const { rows } = await client.query<{ name: string }>(
    "SELECT name FROM unnest($2::text[]) AS name WHERE pg_get_serial_sequence($1, name) IS NOT NULL",
    [table, columns],
  );
  for (const column of rows) {
    const last = `(SELECT max(${pg.escapeIdentifier(column.name)}) FROM ${table})`;
    await client.query(`SELECT setval(pg_get_serial_sequence($1, $2), ${last})`, [table, column.name]);
  }
}

async function* linesOf(file: string): AsyncGenerator<string, void> {
  const text = createGunzip().setEncoding("utf8");
  // A failure of either stream reaches the loop below.
  pipeline(createReadStream(file), text).catch(() => undefined);
  let rest = "";
  for await (const chunk of text as AsyncIterable<string>) {
    const lines = chunk.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield* lines;
  }
}

async function readContents(lines: AsyncGenerator<string, void>, file: string) {
  try {
    return CONTENTS.parse(JSON.parse((await lines.next()).value ?? ""));
  } catch (cause) {
    const advice = "Check its name. If it is damaged, copy it again or use an earlier one.";
    throw new Error(`${file} cannot be read as a file that \`obligo backup\` wrote. ${advice}`, { cause });
  }
}

async function* rowsOfTable(lines: AsyncGenerator<string, void>): AsyncGenerator<string> {
  let batch = "";
  for (let line = await lines.next(); line.value !== END_OF_TABLE; line = await lines.next()) {
    if (line.done) throw new Damage("it is cut short");
    batch += `${line.value}\n`;
    if (batch.length < 65_536) continue;
    yield batch;
    batch = "";
  }
  yield batch;
}
