import { randomUUID } from "node:crypto";
import pg from "pg";
import { afterAll, beforeAll, inject, vi } from "vitest";
import { loadExamples } from "../../src/api/examples.ts";
import { openRuntime } from "../../src/server/runtime.ts";
import { startServer } from "../../src/server/server.ts";
import { readSettings } from "../../src/server/settings.ts";
import { workOnQueue } from "../../src/services/jobs/tasks.ts";
import { clientOf } from "./client.ts";

/** The URL of a new database: migrated, unless the template is "template0". */
export async function newDatabase(template = "template1") {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  const client = new pg.Client(inject("postgresUrl"));
  await client.connect();
  await client.query(`CREATE DATABASE ${name} TEMPLATE ${template}`).finally(() => client.end());
  return inject("postgresUrl").replace(/postgres$/, name);
}

/** A server in this process, on a real port and a database of its own. `environment` holds settings. */
export async function startTestServer(environment = {}) {
  const DATABASE_URL = environment.DATABASE_URL ?? (await newDatabase());
  const settings = readSettings({
    PORT: "0",
    OBLIGO_THREADS: "2",
    OBLIGO_LOG_LEVEL: "error",
    DATABASE_URL,
    ...environment,
  });
  const runtime = await openRuntime(settings);
  if (settings.examples) await loadExamples(runtime);
  const server = await startServer(runtime, settings).catch(async (error) => {
    await runtime.close();
    throw error;
  });
  const worker = settings.worker ? workOnQueue(runtime) : undefined;
  return {
    ...clientOf(server.url, settings.adminKey),
    runtime,
    async close() {
      await Promise.all([worker?.close(), server.close()]);
      await runtime.close();
    },
  };
}

/** A server for the tests of this file or `describe` block. Its members are there once the tests begin. */
export function useServer(environment = {}) {
  const server = {};
  beforeAll(async () => void Object.assign(server, await startTestServer(environment)));
  afterAll(() => server.close?.());
  return server;
}

/** The names of the tasks that the server's threads take up during `action`. */
export async function tasksDuring({ runtime: { pool } }, action) {
  const names = [];
  const run = pool.run.bind(pool);
  const spy = vi.spyOn(pool, "run").mockImplementation((task, input, customer) => {
    if (!customer.signal.aborted) names.push(task.name);
    return run(task, input, customer);
  });
  await action().finally(() => spy.mockRestore());
  return names;
}
