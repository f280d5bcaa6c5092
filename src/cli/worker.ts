import { workOnQueue } from "../services/jobs/tasks.ts";
import { stopRequested, withRuntime } from "./command.ts";

export function work(): Promise<void> {
  const stop = stopRequested();
  return withRuntime(async (runtime) => {
    const worker = workOnQueue(runtime);
    console.log(`Obligo is working on sweeps. Threads: ${runtime.pool.threads}.`);
    runtime.log.info({ signal: await stop }, "Shutting down.");
    await worker.close();
  });
}
