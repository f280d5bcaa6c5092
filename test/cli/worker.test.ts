// Real processes are killed during a sweep. Each time it must end with the results of an undisturbed one.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { createPool } from "../../src/store/database.ts";
import { startEmbeddedPostgres } from "../../src/store/embedded/postgres.ts";
import { scratchFolder, serveProcess, startObligo } from "../support/process.ts";
import { socketOf } from "../support/socket.ts";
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

const folder = scratchFolder();
const RESULTS = `status progress results { name risk { ${MEASURES} } } csv`;
const SWEEP = {
  portfolio: "book",
  risk: {
    model: { generator: GENERATOR },
    copula: { correlation: 0.2 },
    asOf: "2026-01-01",
    numerics: { paths: 260_000 },
  },
  scenarios: [{ clockScale: 2 }, { notches: 1 }],
};

let postgres, pool, environment, front, undisturbed;

beforeAll(async () => {
  postgres = await startEmbeddedPostgres(folder);
  pool = createPool(postgres.url);
  environment = { DATABASE_URL: postgres.url, OBLIGO_THREADS: "1" };
  front = await serveProcess(environment, ["--no-worker"]);
  await saveBook(front, "book", madeUpPositions(20));
  const worker = startObligo(["worker"], { ...environment, OBLIGO_THREADS: "2" });
  undisturbed = await endedRun(front, await startSweep(front, SWEEP), RESULTS);
  expect(undisturbed.status).toBe("SUCCEEDED");
  expect(await worker.stop()).toMatchObject({ code: 0 });
});

afterAll(async () => {
  await front?.stop();
  await pool?.end();
  await postgres?.release();
  rmSync(folder, { recursive: true });
});

async function start(command) {
  const obligo = command === "serve" ? await serveProcess(environment) : startObligo([command], environment);
  onTestFinished(() => obligo.stop());
  return obligo;
}

/**
 * Starts `command` and a sweep, and waits until the one is in the middle of the other: with a block stored, and another that it
 * cannot store until `release` is called. So no kill comes too early or too late, however busy the machine.
 */
async function catchMidway(command) {
  const holder = await pool.connect();
  await holder.query(`SELECT pg_advisory_lock(1);
    CREATE OR REPLACE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NEW; END';
    CREATE OR REPLACE TRIGGER hold BEFORE INSERT ON run_block FOR EACH ROW WHEN (NEW.scenario > 0) EXECUTE FUNCTION hold()`);
  const victim = await start(command);
  const id = await startSweep(command === "serve" ? victim : front, SWEEP);
  const waiting = "FROM pg_stat_activity WHERE wait_event = 'advisory' AND query LIKE '%run_block%'";
  await until(async () => (await pool.query(`SELECT ${waiting}`)).rowCount > 0);
  await until(async () => (await readRun(front, id, "progress")).progress > 0);
  return { id, victim, waiting, release: () => holder.release(true) };
}

it.each(["worker", "serve"])("finishes after kill -9 of obligo %s, whose blocks others take up", async (command) => {
  const { id, victim, waiting, release } = await catchMidway(command);
  await victim.stop("SIGKILL");
  await pool.query(`SELECT pg_terminate_backend(pid, 10000) ${waiting}`);
  release();
  const { rowCount } = await pool.query("SELECT FROM graphile_worker.jobs WHERE locked_by IS NOT NULL");
  expect(rowCount).toBeGreaterThan(0);
  await Promise.all([start(command), start("worker")]);
  expect(await endedRun(front, id, RESULTS)).toEqual(undisturbed);
});

it("finishes after kill -9 of Postgres, with the same worker and the same subscription", async () => {
  const { id, victim, release } = await catchMidway("worker");
  const socket = socketOf(front.url);
  onTestFinished(() => socket.dispose());
  const updates = socket.iterate({ query: `subscription { runUpdated(id: ${id}) { status } }` });
  const statuses = [(await updates.next()).value.data.runUpdated.status];
  const { rows: backends } = await pool.query("SELECT pid FROM pg_stat_activity");
  const postmaster = parseInt(readFileSync(join(folder, "postgres", "postmaster.pid"), "utf8"));
  for (const pid of [postmaster, ...backends.map(({ pid }) => pid)]) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has noticed its parent's death.
    }
  }
  release();
  for await (const { data } of updates) statuses.push(data.runUpdated.status);
  expect([statuses[0], statuses.at(-1)]).toEqual(["RUNNING", "SUCCEEDED"]);
  expect(await readRun(front, id, RESULTS)).toEqual(undisturbed);

  const { code, stdout, stderr } = await victim.stop();
  expect({ code, stdout }).toEqual({ code: 0, stdout: "Obligo is working on sweeps. Threads: 1.\n" });
  expect(stderr.trim().split("\n").map(JSON.parse).length).toBeGreaterThan(1);
  expect(stderr).not.toMatch(/INSERT|SELECT|\.js:\d/i);
});
