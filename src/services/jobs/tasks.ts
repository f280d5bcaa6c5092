import { startWorker, type RunningWorker } from "../../jobs/worker.ts";
import type { Runtime } from "../context.ts";
import { SweepHandler } from "../sweeps/worker.ts";
import { JobHandler } from "./job-handler.ts";
import { JOB_KINDS } from "./kinds.ts";

/** Works on every task of the queue: the blocks of sweeps, and stored jobs of every kind. */
export function workOnQueue(runtime: Runtime, kinds = JOB_KINDS): RunningWorker {
  const { database, log, pool } = runtime;
  const handlers = [new SweepHandler(runtime), new JobHandler(runtime, kinds)];
  return startWorker({ database, log, threads: pool.threads }, handlers);
}
