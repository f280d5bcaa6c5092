// Works the queue in shifts. Trouble with the database ends a shift, and the next starts afresh under a new id, so
// no job can stay locked by a worker that has lost track of it.
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { runTaskList, type JobHelpers } from "graphile-worker";
import type pg from "pg";
import type { Logger } from "pino";
import type { Database } from "../store/database.ts";
import { beat, BEAT_MS, freeJobsOfTheDead, signOff } from "./heartbeat.ts";
import { addJobs, installQueue, SILENCE, type Job } from "./queue.ts";

/** A job that throws is tried again after e, e², e³… seconds. One whose worker died has used an attempt too. */
const MOST_ATTEMPTS = 5;
/** New jobs are announced. This finds the others: those freed, and those due for another attempt. */
const POLL_MS = 500;
const BETWEEN_SHIFTS_MS = 1000;
const LONGEST_HANDOVER_MS = 5000;

export interface Duty<Payload> {
  task: string;
  /** It may be called twice for one job. It must stop soon after `signal` aborts, and the job is then handed back. */
  perform(payload: Payload, signal: AbortSignal): Promise<void>;
  giveUp(payload: Payload, reason: string): Promise<void>;
  /** Called with every heartbeat. */
  upkeep(): Promise<void>;
}

interface Workplace {
  database: Database;
  log: Logger;
  threads: number;
}

export interface RunningWorker {
  /** Hands unfinished jobs back at once. */
  close(): Promise<void>;
}

export async function startWorker<Payload>(workplace: Workplace, duty: Duty<Payload>): Promise<RunningWorker> {
  await installQueue(workplace.database);
  const closing = new AbortController();
  const working = (async () => {
    while (!closing.signal.aborted) {
      await workShift(workplace, duty, closing.signal);
      await pause(BETWEEN_SHIFTS_MS, closing.signal);
    }
  })();
  return {
    close() {
      closing.abort();
      return working;
    },
  };
}

const pause = (milliseconds: number, signal: AbortSignal) => sleep(milliseconds, undefined, { signal }).catch(ignore);
const ignore = () => undefined;

async function workShift<Payload>(workplace: Workplace, duty: Duty<Payload>, closing: AbortSignal): Promise<void> {
  const { database, log, threads } = workplace;
  const shift = new AbortController();
  setMaxListeners(0, shift.signal);
  const end = () => shift.abort(new Error("The worker has handed its jobs back."));
  const trouble = (error: unknown) => {
    if (!shift.signal.aborted) log.warn({ err: error }, "The worker cannot use the database, and will try again.");
    end();
  };
  closing.addEventListener("abort", end);
  const pool = runTaskList(
    {
      // One job more than there are threads keeps them busy while results are stored.
      concurrency: threads + 1,
      pollInterval: POLL_MS,
      noHandleSignals: true,
      logger: SILENCE,
    },
    { [duty.task]: (job, helpers) => attempt(workplace, duty, job as Job<Payload>, helpers, shift.signal) },
    divertingErrors(database.pool, trouble),
  );
  const stopped = pool.promise.then(end, trouble);
  while (!shift.signal.aborted) {
    await beat(database.prisma, pool.id, threads)
      .then(() => freeJobsOfTheDead(database.prisma, duty.task))
      .then(() => duty.upkeep())
      .catch(trouble);
    await pause(BEAT_MS, shift.signal);
  }
  closing.removeEventListener("abort", end);
  Promise.resolve(pool.gracefulShutdown()).catch(ignore);
  const handover = stopped.then(() => signOff(database.prisma, pool.id)).catch(ignore);
  await Promise.race([handover, sleep(LONGEST_HANDOVER_MS, undefined, { ref: false })]);
}

/**
 * The pool as graphile-worker sees it: a query that fails is reported to `trouble`, and gives no rows. Left to itself,
 * the library would print the stack, or leave a rejection unhandled and so end the process. It takes a connection by
 * callback to listen on, and by promise for a single statement.
 */
function divertingErrors(pool: pg.Pool, trouble: (error: unknown) => void): pg.Pool {
  const query = (statement: pg.QueryConfig) =>
    pool.query(statement).catch((error: unknown) => {
      trouble(error);
      return { rows: [] };
    });
  const connect = (listen?: Parameters<pg.Pool["connect"]>[0]) =>
    listen ? pool.connect(listen) : Promise.resolve({ query, release: ignore });
  return { connect } as pg.Pool;
}

async function attempt<Payload>(
  { database, log }: Workplace,
  duty: Duty<Payload>,
  job: Job<Payload>,
  { job: { attempts } }: JobHelpers,
  signal: AbortSignal,
): Promise<void> {
  const reason = `It was tried ${MOST_ATTEMPTS} times, and each time the worker failed or died. See the workers' logs.`;
  if (attempts > MOST_ATTEMPTS) return duty.giveUp(job.payload, reason);
  try {
    await duty.perform(job.payload, signal);
  } catch (error) {
    // A new job takes this one's place, with no delay and no attempt used.
    if (signal.aborted) return addJobs(database.prisma, duty.task, [job]);
    log.error({ err: error, job: job.payload, attempts }, "A job failed.");
    if (attempts < MOST_ATTEMPTS) throw error;
    await duty.giveUp(job.payload, reason);
  }
}
