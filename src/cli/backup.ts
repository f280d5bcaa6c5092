import { reachPostgres } from "../server/runtime.ts";
import { readSettings } from "../server/settings.ts";
import { backUp, restore } from "../store/backup.ts";
import { createPool } from "../store/database.ts";
import type pg from "pg";

/** Without migrating, which a backup made before an upgrade must not do. */
async function withPool(action: (pool: pg.Pool) => Promise<void>): Promise<void> {
  const postgres = await reachPostgres(readSettings(process.env));
  const pool = createPool(postgres.url);
  try {
    await action(pool);
  } finally {
    await pool.end();
    await postgres.release();
  }
}

export async function backUpTo(file: string): Promise<void> {
  await withPool((pool) => backUp(pool, file));
  console.log(`Wrote ${file}.`);
}

export async function restoreFrom(file: string): Promise<void> {
  await withPool((pool) => restore(pool, file));
  console.log(`Restored ${file}.`);
}
