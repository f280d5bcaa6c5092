import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import type pg from "pg";
import { databaseFailure, reachPostgres } from "../server/runtime.ts";
import { readSettings, type Settings } from "../server/settings.ts";
import { backUp, restore } from "../store/backup.ts";
import { createPool, requestedSchema } from "../store/connection.ts";
import { readMigrations } from "../store/migrate.ts";

/** Without migrating, which a backup made before an upgrade must not do. */
async function withPool(settings: Settings, action: (pool: pg.Pool) => Promise<void>): Promise<void> {
  const postgres = await reachPostgres(settings);
  const pool = createPool(postgres.url);
  try {
    const trial = await pool.connect().catch((error: unknown) => Promise.reject(databaseFailure(settings, error)));
    trial.release();
    await action(pool);
  } finally {
    await pool.end();
    await postgres.release();
  }
}

const isFolder = (path: string) => statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;

export async function backUpTo(file: string): Promise<void> {
  const settings = readSettings(process.env);
  if (isFolder(file)) throw new Error(`${file} is a folder. Name a file, such as obligo-backup.gz.`);
  if (!isFolder(dirname(file))) throw new Error(`There is no folder ${dirname(file)} to write the backup in.`);
  if (settings.databaseUrl === undefined && !isFolder(settings.dataDir)) {
    throw new Error(`There is no data folder ${settings.dataDir} to back up. Set OBLIGO_DATA_DIR or DATABASE_URL.`);
  }
  await withPool(settings, (pool) => backUp(pool, file));
  console.log(`Wrote ${file}.`);
}

export async function restoreFrom(file: string): Promise<void> {
  if (!existsSync(file)) throw new Error(`There is no file ${file}. Name one that \`obligo backup\` wrote.`);
  const settings = readSettings(process.env);
  await withPool(settings, (pool) =>
    restore(pool, file, readMigrations(), requestedSchema(settings.databaseUrl ?? "")),
  );
  console.log(`Restored ${file}.`);
}
