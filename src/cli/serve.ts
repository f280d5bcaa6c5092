import { loadExamples } from "../api/examples.ts";
import { startServer } from "../server/server.ts";
import { workOnQueue } from "../services/jobs/tasks.ts";
import { stopRequested, withRuntime } from "./command.ts";
import { exampleSummary } from "./example-summary.ts";

export interface ServeOptions {
  examples: boolean;
  worker: boolean;
}

export function serve(options: ServeOptions): Promise<void> {
  const stop = stopRequested();
  return withRuntime(async (runtime, settings) => {
    if (options.examples && settings.examples && (await loadExamples(runtime)))
      console.log(await exampleSummary(runtime));
    const worker = options.worker && settings.worker ? workOnQueue(runtime) : undefined;
    const server = await startServer(runtime, settings).catch(async (error: unknown) => {
      await worker?.close();
      throw error;
    });
    console.log(`Obligo is ready. Open ${server.url}/ for the dashboard, or ${server.url}/graphql for the API.`);
    runtime.log.info({ signal: await stop }, "Shutting down.");
    await Promise.all([worker?.close(), server.close()]);
  });
}
