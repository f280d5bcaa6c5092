// Compares a freshly migrated database with prisma/schema.
//   npm run migration -- NAME    writes the difference as the next migration
//   npm run migration -- --check fails if there is any
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import pg from "pg";
import { startEmbeddedPostgres } from "../src/store/embedded/postgres.ts";
import { migrate } from "../src/store/migrate.ts";

const [CHAR, TEXT] = [18, 25];

/** Prisma's adapter has no mapping for the "char" columns of Postgres' own catalogue. */
class CatalogueClient extends pg.Client {
  constructor(config) {
    super(config);
    this.connection.prependListener("rowDescription", ({ fields }) => {
      for (const field of fields) if (field.dataTypeID === CHAR) field.dataTypeID = TEXT;
    });
  }
}

async function loadEngine() {
  const wasm = new URL("schema_engine_bg.wasm", import.meta.resolve("@prisma/schema-engine-wasm"));
  const { instance } = await WebAssembly.instantiate(readFileSync(wasm), { "./schema_engine_bg.js": bindings });
  bindings.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();
  return bindings.SchemaEngine;
}

/** A Prisma schema cannot state a CHECK constraint, and the WebAssembly engine panics on meeting one. */
async function dropChecks(pool) {
  const { rows } = await pool.query(`
    SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS sql
    FROM pg_constraint WHERE contype = 'c' AND connamespace = 'public'::regnamespace`);
  for (const { sql } of rows) await pool.query(sql);
}

async function missingSql(pool) {
  const files = readdirSync("prisma/schema").map((path) => ({
    path,
    content: readFileSync(`prisma/schema/${path}`, "utf8"),
  }));
  const datamodels = files.map(({ path, content }) => [path, content]);
  const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaPg(pool));
  const engine = await (await loadEngine()).new({ datamodels }, () => undefined, adapter);
  const { exitCode, stdout } = await engine.diff({
    from: { tag: "schemaDatasource", files, configDir: "." },
    to: { tag: "schemaDatamodel", files },
    script: true,
    exitCode: true,
    filters: { externalTables: [], externalEnums: [] },
  });
  return exitCode === 0 ? undefined : stdout;
}

const name = process.argv[2] ?? "";
if (!/^(--check|[a-z_]+)$/.test(name)) throw new Error("Give --check, or the new migration's name in snake_case.");

const folder = mkdtempSync(join(tmpdir(), "obligo-migration-"));
const postgres = await startEmbeddedPostgres(folder);
const pool = new pg.Pool({ connectionString: postgres.url, Client: CatalogueClient }).on("error", () => undefined);
try {
  await migrate(pool);
  await dropChecks(pool);
  const sql = await missingSql(pool);
  if (sql === undefined) {
    console.log("The migrations match prisma/schema.");
  } else if (name === "--check") {
    console.error(`prisma/schema has drifted from the migrations. Run \`npm run migration -- NAME\` to add:\n${sql}`);
    process.exitCode = 1;
  } else {
    const target = `prisma/migrations/${new Date().toISOString().replace(/\D/g, "").slice(0, 14)}_${name}`;
    mkdirSync(target);
    writeFileSync(`${target}/migration.sql`, sql);
    console.log(`Wrote ${target}/migration.sql.`);
  }
} finally {
  await postgres.release();
  rmSync(folder, { recursive: true });
}
process.exit();
