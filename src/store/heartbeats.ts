// graphile-worker would hold a dead worker's jobs for four hours. Heartbeats bring that down to seconds.
import { hostname } from "node:os";
import type { Database, Queryable } from "./database.ts";

export const BEAT_MS = 2000;
/** Taking a live worker for dead does no harm but to do its work twice. */
const LONGEST_SILENCE = "8 seconds";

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
export async function freeWorkOfDeadWorkers({ prisma, queue }: Database, tasks: string[]): Promise<void> {
  await prisma.$executeRaw`DELETE FROM worker WHERE seen_at < now() - ${LONGEST_SILENCE}::interval`;
  await queue.freeAbandoned(prisma, tasks, LONGEST_SILENCE);
}

/** Frees a worker's items at once. */
export async function signOff({ prisma, queue }: Database, id: string): Promise<void> {
  await queue.free(prisma, id);
  await prisma.worker.deleteMany({ where: { id } });
}

export function liveWorkers(database: Queryable): Promise<LiveWorker[]> {
  return database.$queryRaw`
    SELECT host, threads, seen_at AS "seenAt" FROM worker
    WHERE seen_at >= now() - ${LONGEST_SILENCE}::interval ORDER BY host, id`;
}
