// The queue is graphile-worker's, in the same Postgres, so a job is added in the transaction that stores its subject.
import { Logger, runMigrations } from "graphile-worker";
import type { Database, Queryable } from "../store/database.ts";

/** Processes that start at once take turns on it. */
const INSTALLING_LOCK = 7_206_313;

/** graphile-worker's own messages hold SQL and stacks. What matters of them is logged where it is handled. */
export const SILENCE = new Logger(() => () => undefined);

export interface Job<Payload> {
  /** The jobs of one group can be dropped together. */
  group: number;
  /** Within the group. Adding a job again replaces it. */
  key: string;
  /** Lowest first. */
  priority: number;
  payload: Payload;
}

const installed = new WeakSet<Database>();

/** Creates or migrates the queue's tables. Call it before any other function here, outside a transaction. */
export async function installQueue(database: Database): Promise<void> {
  if (installed.has(database)) return;
  const lock = await database.pool.connect();
  try {
    await lock.query("SELECT pg_advisory_lock($1)", [INSTALLING_LOCK]);
    await runMigrations({ pgPool: database.pool, logger: SILENCE });
    installed.add(database);
  } finally {
    lock.release(true);
  }
}

/** A task finds its whole `Job` in graphile-worker's payload, so that it can add it again. */
export async function addJobs(transaction: Queryable, task: string, jobs: Job<unknown>[]): Promise<void> {
  await transaction.$executeRaw`
    SELECT count(*) FROM graphile_worker.add_jobs(ARRAY(
      SELECT ROW(${task}::text, job, NULL, NULL, NULL, concat_ws(':', ${task}::text, job->>'group', job->>'key'),
                 least((job->>'priority')::int, 32767), NULL)::graphile_worker.job_spec
      FROM json_array_elements(${JSON.stringify(jobs)}::text::json) AS job))`;
}

/** Drops the jobs that no worker has taken. */
export async function dropJobs(transaction: Queryable, task: string, group: number): Promise<void> {
  await transaction.$executeRaw`
    SELECT count(*) FROM graphile_worker.complete_jobs(ARRAY(
      SELECT id FROM graphile_worker.jobs WHERE starts_with(key, ${`${task}:${group}:`})))`;
}

/** Those of `groups` that have no job, waiting or taken. */
export async function groupsWithoutJobs(database: Queryable, task: string, groups: number[]): Promise<number[]> {
  const rows = await database.$queryRaw<{ id: number }[]>`
    SELECT wanted.id FROM unnest(${groups}::int[]) AS wanted (id) WHERE NOT EXISTS (
      SELECT FROM graphile_worker.jobs WHERE task_identifier = ${task} AND split_part(key, ':', 2) = wanted.id::text)`;
  return rows.map(({ id }) => id);
}
