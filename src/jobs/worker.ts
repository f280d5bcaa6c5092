// Works the queue in sessions. Trouble with the database ends a session, and the next starts afresh under a new id, so
// no item can stay locked by a worker that has lost track of it.
import { EventEmitter, setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { runTaskList, type Task, type WorkerEvents } from "graphile-worker";
import type { Logger } from "pino";
import type { Database } from "../store/database.ts";
import { beat, BEAT_MS, freeWorkOfDeadWorkers, signOff } from "../store/heartbeats.ts";
import type { QueueItem } from "../store/queue.ts";
import type { TaskHandler } from "./task-handler.ts";

/** An item that throws is tried again after e, e², e³… seconds. One whose worker died has used an attempt too. */
const MOST_ATTEMPTS = 5;
const OUT_OF_ATTEMPTS = `It was tried ${MOST_ATTEMPTS} times, and each time the worker failed or died. See the workers' logs.`;
/** New items are announced. This finds the others: those freed, those due again, and all of them behind a pooler. */
const POLL_MS = 500;
const BETWEEN_SESSIONS_MS = 1000;
const LONGEST_HANDOVER_MS = 5000;

interface WorkerParts {
  database: Database;
  log: Logger;
  threads: number;
}

export interface RunningWorker {
  /** Hands unfinished items back at once. */
  close(): Promise<void>;
}

export function startWorker(parts: WorkerParts, handlers: TaskHandler[]): RunningWorker {
  // graphile-worker prints the stack of a fetch that fails as it shuts down, between the log's lines of JSON.
  console.trace = (error: unknown) => parts.log.debug({ err: error }, "A fetch from the queue failed.");
  const closing = new AbortController();
  const working = (async () => {
    while (!closing.signal.aborted) {
      await new Session(parts, handlers).work(closing.signal);
      await pause(BETWEEN_SESSIONS_MS, closing.signal);
    }
  })();
  return {
    close() {
      closing.abort();
      return working;
    },
  };
}

const ignore = () => undefined;
const pause = (milliseconds: number, signal: AbortSignal) => sleep(milliseconds, undefined, { signal }).catch(ignore);

class Session {
  private readonly ending = new AbortController();
  private readonly signal = this.ending.signal;
  private readonly events = new EventEmitter() as WorkerEvents;
  private readonly pool;
  /** The queries for a next item that are under way. */
  private fetches = 0;
  private shutdown?: Promise<void>;

  constructor(
    private readonly parts: WorkerParts,
    private readonly handlers: TaskHandler[],
  ) {
    setMaxListeners(0, this.signal);
    this.events.on("worker:getJob:start", () => this.fetches++);
    for (const event of ["worker:getJob:empty", "worker:getJob:error", "job:start"] as const) {
      this.events.on(event, () => this.fetches--);
    }
    this.events.on("worker:getJob:error", ({ error }) => this.fail(error));
    this.events.on("pool:fatalError", ({ error }) => this.fail(error));
    const tasks = handlers.map((handler): [string, Task] => [
      handler.task,
      (item, { job }) => this.attempt(handler, item as QueueItem<unknown>, job.attempts),
    ]);
    const options = {
      ...parts.database.queue.options,
      // One item more than there are threads keeps them busy while results are stored.
      concurrency: parts.threads + 1,
      pollInterval: POLL_MS,
      noHandleSignals: true,
      events: this.events,
      // Unless outcomes are batched, a failure to record one is an unhandled rejection and not an event.
      preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
    };
    this.pool = runTaskList(options, Object.fromEntries(tasks), parts.database.pool);
  }

  async work(closing: AbortSignal): Promise<void> {
    closing.addEventListener("abort", this.end);
    const stopped = this.pool.promise.then(this.end, this.fail);
    while (!this.signal.aborted) {
      await this.keepUp().catch(this.fail);
      await pause(BEAT_MS, this.signal);
    }
    closing.removeEventListener("abort", this.end);
    const handover = this.stopFetching()
      .then(() => stopped)
      .then(() => signOff(this.parts.database, this.pool.id))
      .catch(ignore);
    await Promise.race([handover, sleep(LONGEST_HANDOVER_MS, undefined, { ref: false })]);
  }

  private readonly end = () => this.ending.abort(new Error("The worker has handed its work back."));

  private readonly fail = (error: unknown) => {
    const { log } = this.parts;
    if (!this.signal.aborted) log.warn({ err: error }, "The worker cannot use the database, and will try again.");
    this.end();
  };

  private async keepUp(): Promise<void> {
    const { database, threads } = this.parts;
    const tasks = this.handlers.map(({ task }) => task);
    await beat(database.prisma, this.pool.id, threads);
    await freeWorkOfDeadWorkers(database, tasks);
    for (const handler of this.handlers) await handler.requeueMissing();
  }

  /** Waits for a moment between fetches, because graphile-worker takes one that fails as it shuts down for a crash. */
  private stopFetching(): Promise<void> {
    return (this.shutdown ??= (async () => {
      const deadline = performance.now() + LONGEST_HANDOVER_MS / 2;
      while (this.fetches > 0 && performance.now() < deadline) await sleep(10);
      Promise.resolve(this.pool.gracefulShutdown()).catch(ignore);
    })());
  }

  private async attempt(handler: TaskHandler, item: QueueItem<unknown>, attempts: number): Promise<void> {
    const { database, log } = this.parts;
    if (attempts > MOST_ATTEMPTS) return handler.giveUp(item.payload, OUT_OF_ATTEMPTS);
    try {
      this.signal.throwIfAborted();
      await handler.perform(item.payload, this.signal);
    } catch (error) {
      if (this.signal.aborted) {
        await this.stopFetching();
        // A new item takes this one's place, with no delay and no attempt used.
        return database.queue.add(database.prisma, handler.task, [item]);
      }
      log.error({ err: error, task: handler.task, job: item.payload, attempts }, "A job failed.");
      if (attempts < MOST_ATTEMPTS) throw error;
      await handler.giveUp(item.payload, OUT_OF_ATTEMPTS);
    }
  }
}
