// The life of a stored job, with a kind that the tests steer.
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, onTestFinished } from "vitest";
import { badInput } from "../../src/common/errors.ts";
import { caution } from "../../src/common/notices.ts";
import { createContext } from "../../src/services/context.ts";
import { fileOf, inputOf, JOBS, resultOf, startJob } from "../../src/services/jobs/jobs.ts";
import { workOnQueue } from "../../src/services/jobs/tasks.ts";
import { backUp, restore } from "../../src/store/backup.ts";
import { createPool } from "../../src/store/database.ts";
import { scratchFolder } from "../support/process.ts";
import { newDatabase, startTestServer, useServer } from "../support/server.ts";
import { socketOf } from "../support/socket.ts";
import { until } from "../support/sweeps.ts";

const QUIET = { OBLIGO_WORKER: "false", OBLIGO_THREADS: "1", OBLIGO_LOG_LEVEL: "silent" };
const server = useServer(QUIET);

const double = async (_context, { amount }) => ({ result: 2 * amount });
const KIND = { name: "DOUBLING", work: double };
afterEach(() => void (KIND.work = double));

const contextOn = ({ runtime }) => createContext(runtime, { name: "analyst", role: "ANALYST" });
const start = async (name, kind = KIND) =>
  String((await startJob(contextOn(server), kind, { action: "double", input: { amount: 21 }, name })).id);
const read = async (id, fields, on = server) => (await on.ask(`{ job(id: ${id}) { ${fields} } }`)).job;
const stored = async (id, on = server) => resultOf(contextOn(on), await JOBS.require(contextOn(on), id), KIND);
const sql = async (text) => (await server.runtime.database.pool.query(text)).rows;

async function ended(id, fields = "status", on = server) {
  await until(async () => (await read(id, "finishedAt", on)).finishedAt);
  return read(id, fields, on);
}

function work({ runtime } = server) {
  const worker = workOnQueue(runtime, [KIND]);
  onTestFinished(() => worker.close());
  return worker;
}

/** Work that goes on until it is stopped. */
async function endless({ compute }, _input, report) {
  report(0.25, "Waiting");
  await once(compute.signal, "abort");
  throw compute.signal.reason;
}

it("streams progress, and keeps the result, its warnings and its file", async () => {
  let finish;
  KIND.work = async (context, input, report) => {
    report(0.5, "Halfway");
    await new Promise((resolve) => (finish = resolve));
    const warnings = [caution("Rounded.", { reason: "ROUNDED" })];
    return { result: { by: context.actor.name, ...input }, warnings, file: Uint8Array.of(0, 255) };
  };
  const id = await start("First pack");
  const socket = socketOf(server.url);
  onTestFinished(() => socket.dispose());
  const updates = socket.iterate({ query: `subscription { jobUpdated(id: ${id}) { status progress stage } }` });
  const next = async () => (await updates.next()).value?.data.jobUpdated;
  expect(await next()).toEqual({ status: "QUEUED", progress: 0, stage: null });
  work();
  await until(async () => (await next()).stage === "Halfway");
  finish();
  expect([await next(), await next()]).toEqual([{ status: "SUCCEEDED", progress: 1, stage: null }, undefined]);

  const context = contextOn(server);
  const job = await JOBS.require(context, id);
  expect(await resultOf(context, job, KIND)).toEqual({ by: "analyst", amount: 21 });
  expect(await resultOf(context, job, { name: "OTHER" })).toBeNull();
  expect(await inputOf(context, job, KIND)).toEqual({ amount: 21 });
  expect([...(await fileOf(context, job))]).toEqual([0, 255]);
  expect(await server.ask(`{ jobs(kind: "DOUBLING", search: "first") { nodes { id notices { reason } } } }`)).toEqual({
    jobs: { nodes: [{ id, notices: [{ reason: "ROUNDED" }] }] },
  });
  expect(await server.refusal(`mutation { retryJob(id: ${id}) { id } }`)).toMatch(/^CONFLICT.*SUCCEEDED/);
  await server.ask(`mutation { deleteJob(id: ${id}) }`);
  expect(await read(id, "id")).toBeNull();
});

it("fails with a refusal's cause, and can then be retried", async () => {
  const cause = { reason: "TOO_SMALL", path: "amount", values: { least: 50 } };
  KIND.work = () => Promise.reject(badInput("Too small.", cause));
  const id = await start();
  work();
  expect(await ended(id, "status error { code message reason path values }")).toEqual({
    status: "FAILED",
    error: { code: "BAD_USER_INPUT", message: "Too small.", ...cause },
  });
  KIND.work = double;
  await server.ask(`mutation { retryJob(id: ${id}) { id } }`);
  expect(await ended(id, "status retries error { code }")).toEqual({ status: "SUCCEEDED", retries: 1, error: null });
  expect(await stored(id)).toBe(42);
});

it("stores nothing of a try that was cancelled, even once the job has been retried", async () => {
  let tries = 0;
  KIND.work = async (context, input, report) => {
    const subject = `try ${++tries}`;
    if (tries === 1) await endless(context, input, report).catch(() => undefined);
    const data = { actor: "", action: "saved", subject };
    return { result: async (transaction) => (await transaction.change.create({ data })).subject };
  };
  const id = await start();
  work();
  await until(async () => (await read(id, "progress")).progress === 0.25);
  expect(await server.refusal(`mutation { deleteJob(id: ${id}) }`)).toMatch(/^CONFLICT.*Cancel it first/);
  expect(await server.ask(`mutation { cancelJob(id: ${id}) { status } retryJob(id: ${id}) { status } }`)).toEqual({
    cancelJob: { status: "CANCELLED" },
    retryJob: { status: "QUEUED" },
  });
  await until(async () => (await sql("SELECT FROM graphile_worker.jobs")).length === 0);
  expect(await stored(id)).toBe("try 2");
  expect(await sql("SELECT subject FROM change WHERE action = 'saved'")).toEqual([{ subject: "try 2" }]);
});

it("outlasts a worker that closes, one that dies, and a restore", async () => {
  KIND.work = endless;
  const id = await start();
  const first = work();
  await until(async () => (await read(id, "stage")).stage === "Waiting");
  await first.close();
  expect(await sql("SELECT locked_by, attempts FROM graphile_worker.jobs")).toEqual([{ locked_by: null, attempts: 0 }]);

  const [folder, DATABASE_URL] = [scratchFolder(), await newDatabase("template0")];
  onTestFinished(() => rmSync(folder, { recursive: true }));
  await backUp(server.runtime.database.pool, join(folder, "backup.gz"));
  const pool = createPool(DATABASE_URL);
  await restore(pool, join(folder, "backup.gz")).finally(() => pool.end());
  const restored = await startTestServer({ ...QUIET, DATABASE_URL });
  onTestFinished(() => restored.close());

  await sql("UPDATE graphile_worker._private_jobs SET locked_by = 'dead', locked_at = now() - interval '1 minute'");
  KIND.work = double;
  for (const each of [server, restored]) {
    work(each);
    await ended(id, "status", each);
    expect(await stored(id, each)).toBe(42);
  }
});

it("gives up on a job that keeps crashing, and on a kind that it does not know", async () => {
  KIND.work = () => Promise.reject(new Error("A secret stack."));
  const [crashing, unknown] = [await start(), await start(undefined, { name: "FROM_THE_FUTURE" })];
  await sql("SELECT graphile_worker.reschedule_jobs(ARRAY(SELECT id FROM graphile_worker.jobs), attempts => 4)");
  work();
  expect((await ended(crashing, "error { message }")).error.message).toMatch(/^It was tried 5 times/);
  expect(await ended(unknown, "error { reason }")).toEqual({ error: { reason: "UNKNOWN_JOB_KIND" } });
});
