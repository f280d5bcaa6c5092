// The queue, through sweeps, with workers in this process.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { threadTask } from "../../src/compute/task.ts";
import { failScenario, storeBlock } from "../../src/store/run-blocks.ts";
import { packSamples } from "../../src/services/sweeps/packing.ts";
import { workOnQueue } from "../../src/services/jobs/tasks.ts";
import { backUp, restore } from "../../src/store/backup.ts";
import { createPool } from "../../src/store/database.ts";
import { crash } from "../compute/tasks.ts";
import { scratchFolder } from "../support/process.ts";
import { newDatabase, startTestServer, useServer } from "../support/server.ts";
import { firstReply, socketOf } from "../support/socket.ts";
import {
  endedRun,
  GENERATOR,
  madeUpPositions,
  MEASURES,
  readRun,
  saveBook,
  startSweep,
  until,
} from "../support/sweeps.ts";

const KEY = "a-made-up-administrator-key";
const QUIET = { OBLIGO_WORKER: "false", OBLIGO_THREADS: "1", OBLIGO_ADMIN_KEY: KEY, OBLIGO_LOG_LEVEL: "silent" };
const server = useServer(QUIET);

const RESULTS = `status results { risk { ${MEASURES} } }`;
const sweepOf = (paths, count, model = { generator: GENERATOR }) => ({
  portfolio: "book",
  risk: { model, asOf: "2026-01-01", numerics: { paths } },
  scenarios: Array.from({ length: count }, (_, step) => ({ clockScale: 1 + step / 100 })),
});
const SHORT = sweepOf(500, 2);
const LONG = sweepOf(250_000, 1000);

const sql = async (text) => (await server.runtime.database.pool.query(text)).rows;
const jobs = () => sql("SELECT key, locked_by, attempts FROM graphile_worker.jobs");
const cancel = (id) => server.ask(`mutation { cancelRun(id: ${id}) { status } }`);

async function work() {
  const worker = workOnQueue(server.runtime);
  onTestFinished(() => worker.close());
  return worker;
}

function watch(url, key, id, fields = "status progress") {
  const socket = socketOf(url, key);
  onTestFinished(() => socket.dispose());
  return socket.iterate({ query: `subscription { runUpdated(id: ${id}) { ${fields} } }` });
}

beforeAll(() => saveBook(server, "book", madeUpPositions(30)));
afterEach(async () => {
  vi.restoreAllMocks();
  for (const { id } of await sql("SELECT id FROM run WHERE finished_at IS NULL")) await cancel(id);
  await sql("SELECT graphile_worker.complete_jobs(ARRAY(SELECT id FROM graphile_worker.jobs))");
});

describe("runUpdated", () => {
  it("gives the present state, then progress from another server, and ends with the run", async () => {
    const other = await startTestServer({ ...QUIET, DATABASE_URL: server.runtime.databaseUrl });
    onTestFinished(() => other.close());
    const id = await startSweep(server, SHORT);
    const updates = watch(other.url, KEY, id, "status progress results { number }");
    expect((await updates.next()).value.data.runUpdated).toEqual({ status: "QUEUED", progress: 0, results: [] });
    await work();
    let last;
    for await (const { data } of updates) last = data.runUpdated;
    expect(last).toEqual({ status: "SUCCEEDED", progress: 1, results: [{ number: 1 }, { number: 2 }] });
    const missing = await firstReply(server.url, KEY, "subscription { runUpdated(id: 999) { status } }");
    expect(missing.errors[0].extensions.code).toBe("NOT_FOUND");
    expect(await server.refusal(`subscription { runUpdated(id: ${id}) { status } }`)).toMatch(/^BAD_USER_INPUT/);
  });

  it("goes on if the database fails just as an update's key is checked", async () => {
    const { createApiKey } = await server.ask(`mutation { createApiKey(name: "patient", role: READER) { secret } }`);
    const id = await startSweep(server, SHORT);
    const updates = watch(server.url, createApiKey.secret, id, "status");
    await updates.next();
    const { pool } = server.runtime.database;
    const query = pool.query.bind(pool);
    let failures = 0;
    vi.spyOn(pool, "query").mockImplementation((text, ...rest) =>
      String(text).includes("api_key") && failures++ === 0 ? Promise.reject(new Error("gone")) : query(text, ...rest),
    );
    await cancel(id);
    expect((await updates.next()).value).toEqual({ data: { runUpdated: { status: "CANCELLED" } } });
    expect(failures).toBe(2);
  });

  it("sends nothing more to a revoked key", async () => {
    const { createApiKey } = await server.ask(`mutation { createApiKey(name: "watcher", role: READER) { secret } }`);
    const id = await startSweep(server, SHORT);
    const updates = watch(server.url, createApiKey.secret, id);
    await updates.next();
    await server.ask(`mutation { revokeApiKey(name: "watcher") { name } }`);
    await cancel(id);
    const { value } = await updates.next();
    expect([value.data, value.errors[0].extensions.code]).toEqual([undefined, "UNAUTHENTICATED"]);
    expect((await updates.next()).done).toBe(true);
  });
});

describe("a long sweep", () => {
  it("lets a short one and a live query through, and keeps what has finished when it is cancelled", async () => {
    const long = await startSweep(server, LONG);
    await work();
    await until(async () => (await readRun(server, long, "finishedCount")).finishedCount > 0);
    expect(await endedRun(server, await startSweep(server, SHORT))).toEqual({ status: "SUCCEEDED" });
    await server.ask(`{ portfolio(key: "book") { risk(input: { model: { clock: { constant: 0.1 } }, numerics: { paths: 100 } })
      { expectedLoss { value } } } }`);
    expect((await readRun(server, long, "progress")).progress).toBeLessThan(0.5);
    expect(await server.refusal(`mutation { deleteRun(id: ${long}) }`)).toMatch(/^CONFLICT.*Cancel it first/);

    expect(await cancel(long)).toEqual({ cancelRun: { status: "CANCELLED" } });
    const kept = await readRun(server, long, "status progress results { number }");
    await until(async () => (await jobs()).length === 0 && server.runtime.pool.load.busyThreads === 0);
    expect(kept.results.length).toBeGreaterThan(0);
    expect(await readRun(server, long, "status progress results { number }")).toEqual(kept);
  });

  it("is stopped by cancelling, and handed back by a worker that closes, in the middle of a task", async () => {
    const tasks = vi.spyOn(server.runtime.pool, "run");
    const id = await startSweep(server, SHORT);
    const stopped = [];
    tasks.mockImplementation((_task, _input, { signal }) => {
      return new Promise((_, reject) =>
        signal.addEventListener("abort", () => reject(stopped.push(1) && signal.reason)),
      );
    });
    const takeUp = async () => {
      tasks.mockClear();
      const worker = await work();
      await until(() => tasks.mock.calls.length === 2);
      return worker;
    };
    await (await takeUp()).close();
    expect((await jobs()).map(({ locked_by, attempts }) => [locked_by, attempts])).toEqual([
      [null, 0],
      [null, 0],
    ]);
    expect(await server.ask("{ workers { host } }")).toEqual({ workers: [] });

    await takeUp();
    await cancel(id);
    await until(async () => stopped.length === 4 && (await jobs()).length === 0);
  });
});

describe("a block", () => {
  it("counts once, however often and late it arrives", async () => {
    const run = Number(await startSweep(server, sweepOf(250_002, 2)));
    const { prisma } = server.runtime.database;
    const sample = packSamples([{ losses: new Float64Array(125_001) }]);
    const store = (scenario, block) => storeBlock(prisma, { run, scenario, block }, sample, []);
    await Promise.all([store(1, 0), store(1, 0), store(1, 0), store(2, 0)]);
    expect(await readRun(server, run, "progress finishedCount")).toEqual({ progress: 0.5, finishedCount: 0 });
    await Promise.all([1, 2].map(() => failScenario(prisma, { run, scenario: 2, block: 1 }, "Two", "No luck.")));
    await store(2, 1);
    expect(await readRun(server, run, "status progress")).toEqual({ status: "RUNNING", progress: 0.75 });
    await store(1, 1);
    expect(await readRun(server, run, "status finishedCount error")).toEqual({
      status: "FAILED",
      finishedCount: 1,
      error: "Two failed: No luck.",
    });
  });

  it("is tried again after its thread crashes", async () => {
    const [undisturbed, disturbed] = [await startSweep(server, SHORT), await startSweep(server, SHORT)];
    const { pool } = server.runtime;
    const run = pool.run.bind(pool);
    const crashing = { ...threadTask("", crash), module: new URL("../compute/tasks.ts", import.meta.url).href };
    const tasks = vi
      .spyOn(pool, "run")
      .mockImplementationOnce((_task, input, customer) => run(crashing, input, customer));
    await work();
    expect(await endedRun(server, disturbed, RESULTS)).toEqual(await endedRun(server, undisturbed, RESULTS));
    expect(tasks.mock.settledResults[0].type).toBe("rejected");
    expect(await readRun(server, undisturbed, "status")).toEqual({ status: "SUCCEEDED" });
  });

  it("that has killed five workers fails its scenario alone", async () => {
    const id = await startSweep(server, SHORT);
    await sql(`SELECT graphile_worker.reschedule_jobs(
      ARRAY(SELECT id FROM graphile_worker.jobs WHERE key LIKE '%:${id}:1:0'), attempts => 5)`);
    await work();
    expect(await endedRun(server, id, "error base { warnings } rows(levels: []) { number change }")).toEqual({
      error: expect.stringMatching(/^Scenario 1 failed: It was tried 5 times/),
      base: null,
      rows: [
        { number: 2, change: null },
        { number: 2, change: null },
      ],
    });
  });

  it("is not simulated by another release", async () => {
    const id = await startSweep(server, SHORT);
    await sql(`UPDATE run SET program_version = '0.0.1' WHERE id = ${id}`);
    await work();
    expect((await endedRun(server, id, "error")).error).toMatch(/Obligo 0.0.1 started the run.*repeatRun/);
    const { repeatRun } = await server.ask(`mutation { repeatRun(id: ${id}) { id warnings } }`);
    expect(repeatRun.warnings.at(-1)).toMatch(/from Obligo 0.0.1/);
    expect(await endedRun(server, repeatRun.id)).toEqual({ status: "SUCCEEDED" });
  });
});

it("finishes a half-done sweep in a restored backup", async () => {
  const id = await startSweep(server, SHORT);
  await sql(`SELECT graphile_worker.reschedule_jobs(
    ARRAY(SELECT id FROM graphile_worker.jobs WHERE key LIKE '%:${id}:2:0'), run_at => 'infinity')`);
  await work();
  await until(async () => (await readRun(server, id, "progress")).progress === 0.5);
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await backUp(server.runtime.database.pool, join(folder, "backup.gz"));
  const DATABASE_URL = await newDatabase("template0");
  const pool = createPool(DATABASE_URL);
  await restore(pool, join(folder, "backup.gz")).finally(() => pool.end());
  const restored = await startTestServer({ ...QUIET, DATABASE_URL, OBLIGO_WORKER: "true" });
  onTestFinished(() => restored.close());
  expect(await endedRun(restored, id, RESULTS)).toEqual(
    await endedRun(server, await startSweep(server, SHORT), RESULTS),
  );
});
