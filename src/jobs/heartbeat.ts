// graphile-worker would hold a dead worker's jobs for four hours. Heartbeats bring that down to seconds.
import { hostname } from "node:os";
import type { Queryable } from "../store/database.ts";

export const BEAT_MS = 2000;
/** Taking a live worker for dead does no harm but to do its work twice. */
const SILENCE_OF_THE_DEAD = "8 seconds";

export interface LiveWorker {
  host: string;
  threads: number;
  seenAt: Date;
}

export async function beat(database: Queryable, id: string, threads: number): Promise<void> {
  await database.$executeRaw`
    INSERT INTO worker (id, host, threads, seen_at) VALUES (${id}, ${hostname()}, ${threads}, now())
    ON CONFLICT (id) DO UPDATE SET seen_at = now()`;
}

/** Every time is the database's, so the workers' clocks do not matter. */
export async function freeJobsOfTheDead(database: Queryable, task: string): Promise<void> {
  await database.$executeRaw`DELETE FROM worker WHERE seen_at < now() - ${SILENCE_OF_THE_DEAD}::interval`;
  await database.$executeRaw`
    SELECT graphile_worker.force_unlock_workers(array_agg(DISTINCT locked_by)) FROM graphile_worker.jobs
    WHERE task_identifier = ${task} AND locked_at < now() - ${SILENCE_OF_THE_DEAD}::interval
      AND locked_by NOT IN (SELECT id FROM worker)
    HAVING count(*) > 0`;
}

/** Frees a worker's jobs at once. */
export async function signOff(database: Queryable, id: string): Promise<void> {
  await database.$executeRaw`SELECT graphile_worker.force_unlock_workers(ARRAY[${id}::text])`;
  await database.worker.deleteMany({ where: { id } });
}

export function liveWorkers(database: Queryable): Promise<LiveWorker[]> {
  return database.$queryRaw`
    SELECT host, threads, seen_at AS "seenAt" FROM worker
    WHERE seen_at >= now() - ${SILENCE_OF_THE_DEAD}::interval ORDER BY host, id`;
}
