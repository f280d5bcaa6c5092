import type { Logger } from "pino";
import { ThreadPool } from "../compute/thread-pool.ts";
import type { Runtime } from "../services/context.ts";
import { explainFailure } from "../store/connection.ts";
import { openDatabase } from "../store/database.ts";
import { startEmbeddedPostgres } from "../store/embedded/postgres.ts";
import { createLogger } from "./logging.ts";
import { dropOrphanedRefusals } from "./orphaned-refusals.ts";
import type { Settings } from "./settings.ts";

export interface OpenRuntime extends Runtime {
  databaseUrl: string;
  close(): Promise<void>;
}

/** The Postgres at DATABASE_URL, or else the embedded one. */
export async function reachPostgres({ databaseUrl, dataDir, postgresBin }: Settings, log?: Logger) {
  if (databaseUrl === undefined) return startEmbeddedPostgres(dataDir, log, postgresBin);
  return { url: databaseUrl, release: () => Promise.resolve() };
}

export function databaseFailure({ databaseUrl }: Settings, cause: unknown): Error {
  return new Error(`Cannot use the database${databaseUrl ? " at DATABASE_URL" : ""}: ${explainFailure(cause)}`, {
    cause,
  });
}

/** The migrated database and the compute threads: what every command needs. */
export async function openRuntime(settings: Settings): Promise<OpenRuntime> {
  dropOrphanedRefusals();
  const log = createLogger(settings.logLevel);
  if (settings.unknown.length > 0)
    log.warn({ names: settings.unknown }, "These are not settings. Check their spelling.");
  const postgres = await reachPostgres(settings, log);
  const database = await openDatabase(postgres.url, log).catch(async (error: unknown) => {
    await postgres.release();
    throw databaseFailure(settings, error);
  });
  const pool = new ThreadPool(settings.threads, settings.limits, log);
  return {
    database,
    databaseUrl: postgres.url,
    pool,
    limits: settings.limits,
    log,
    async close() {
      await pool.close();
      await database.close();
      await postgres.release();
    },
  };
}
