// What the queue adds to a sweep's simulations, what a second worker gains, and how soon a dead worker is replaced.
// SWEEP_SCENARIOS shortens it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { sum } from "../dist/common/lists.js";
import { prepareBook } from "../dist/portfolio/prepare.js";
import { blocksOf, simulateBlock } from "../dist/portfolio/simulate.js";
import { createPool } from "../src/store/database.ts";
import { startEmbeddedPostgres } from "../src/store/embedded/postgres.ts";
import { startObligo } from "../test/support/process.ts";
import { socketOf } from "../test/support/socket.ts";
import { GENERATOR, madeUpPositions, readRun, saveBook, startSweep, until } from "../test/support/sweeps.ts";
import { report, timed, withServer } from "./support.ts";

const SCENARIOS = Number(process.env.SWEEP_SCENARIOS ?? 100);
const PATHS = 100_000;

const positions = madeUpPositions(10_000);
const scenarios = Array.from({ length: SCENARIOS }, (_, step) => ({ clockScale: 1 + step / SCENARIOS }));
const settings = {
  model: { generator: GENERATOR },
  copula: { correlation: 0.2, sectorCorrelation: 0.7 },
  mode: "DEFAULT",
  horizon: 1,
  asOf: "2026-01-01",
};
const inputs = { ...settings, positionsJson: JSON.stringify(positions), obligorsJson: "[]", paths: PATHS, seed: 1 };
const sweep = { portfolio: "book", risk: { ...settings, numerics: { paths: PATHS, seed: 1 } }, scenarios };

/** On this thread, with no server, database or queue. */
function simulateAlone(scenario) {
  const { simulation } = prepareBook({ inputs, variant: { scenario } });
  for (const block of blocksOf(PATHS, simulation.plan.work)) simulateBlock({ simulation, block });
}

/**
 * A shared machine's speed drifts by more than the queue costs, so the two sides take turns: the sweep's worker is
 * paused while each scenario is simulated here, and then runs for as long. Gives the seconds that it was paused.
 */
async function simulateInTurns(worker, sweepEnded) {
  let paused = 0;
  for (const scenario of scenarios) {
    process.kill(worker.pid, "SIGSTOP");
    const seconds = await timed(() => simulateAlone(scenario)).finally(() => process.kill(worker.pid, "SIGCONT"));
    paused += seconds;
    await Promise.race([sweepEnded, sleep(1000 * seconds)]);
  }
  await sweepEnded;
  return paused;
}

/** The CPU ticks of a process and of its children that have ended. */
const ticksOf = (pid) =>
  sum(readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11, 15).map(Number));

/** Seconds on the wall, and CPU ticks. */
async function costOf(action, listProcesses) {
  const ticks = async () => sum((await listProcesses()).map(ticksOf));
  const before = await ticks();
  return { wall: await timed(action), cpu: (await ticks()) - before };
}

async function measure(server, environment, pool, workers) {
  const addWorker = async () => {
    workers.push(startObligo(["worker"], environment));
    await workers.at(-1).printed(/working on sweeps/);
  };
  const count = async (from) => Number((await pool.query(`SELECT count(*) FROM ${from}`)).rows[0].count);
  const ids = [];
  const queueSweep = async () => ids.push(await startSweep(server, sweep));
  const sweepEnds = async () => {
    const socket = socketOf(server.url);
    const updates = socket.iterate({ query: `subscription { runUpdated(id: ${ids.at(-1)}) { status } }` });
    while (!(await updates.next()).done);
    await socket.dispose();
  };
  const postmaster = parseInt(readFileSync(join(environment.OBLIGO_DATA_DIR, "postgres", "postmaster.pid"), "utf8"));
  const everyProcess = async () => {
    const { rows } = await pool.query("SELECT pid FROM pg_stat_activity");
    return [postmaster, ...[server, ...workers, ...rows].map(({ pid }) => pid)];
  };

  await addWorker();
  const alone = { wall: 0, cpu: -ticksOf(process.pid) };
  const one = await costOf(async () => {
    await queueSweep();
    alone.wall = await simulateInTurns(workers[0], sweepEnds());
  }, everyProcess);
  alone.cpu += ticksOf(process.pid);
  one.wall -= alone.wall;
  report(`${SCENARIOS} scenarios of ${PATHS} paths on ${positions.length} obligors, simulated alone`, alone.wall, "s");
  report("as a sweep on one one-thread worker, over that", one.wall / alone.wall, "times", { atMost: 1.15 });
  report("in CPU time, with the server's and Postgres'", one.cpu / alone.cpu, "times", { atMost: 1.15 });
  await addWorker();
  const two = await costOf(() => queueSweep().then(sweepEnds), everyProcess);
  report("two one-thread workers against one", one.wall / two.wall, "times as fast");
  report("their CPU time over one's", two.cpu / one.cpu, "times");

  const { rows } = await pool.query("SELECT sum(length(losses)) AS bytes FROM run_block WHERE run_id = $1", [ids[0]]);
  report("stored", rows[0].bytes / SCENARIOS / PATHS, "bytes a path");
  const tables = [];
  for (const [label, id] of [
    ["first", ids[0]],
    ["again", ids[0]],
    ["of the other run", ids[1]],
  ]) {
    report(
      `reading all rows, ${label}`,
      await timed(async () => tables.push((await readRun(server, id, "csv")).csv)),
      "s",
    );
  }
  report("tables from one worker and from two", new Set(tables).size, "distinct", { atMost: 1 });

  const id = await startSweep(server, { ...sweep, risk: { ...settings, numerics: { paths: 10 * PATHS } } });
  await until(async () => (await count("graphile_worker.jobs WHERE locked_by IS NOT NULL")) === 4);
  await workers[0].stop("SIGKILL");
  const takenAgain = `graphile_worker.jobs WHERE attempts > 1`;
  report("a dead worker's block is taken up after", await timed(() => until(() => count(takenAgain))), "s", {
    atMost: 15,
  });
  const stopping = await timed(async () => {
    await server.ask(`mutation { cancelRun(id: ${id}) { id } }`);
    await until(async () => (await count("graphile_worker.jobs")) === 0);
  });
  report("work stops after cancelling in", stopping, "s", { atMost: 2 });
}

await withServer(
  async (server, environment) => {
    const postgres = await startEmbeddedPostgres(environment.OBLIGO_DATA_DIR);
    const pool = createPool(postgres.url);
    const workers = [];
    try {
      await saveBook(server, "book", positions);
      await measure(server, environment, pool, workers);
    } finally {
      await Promise.all([pool.end(), ...workers.map((worker) => worker.stop())]);
      await postgres.release();
    }
  },
  { OBLIGO_WORKER: "false", OBLIGO_THREADS: "1", OBLIGO_LOG_LEVEL: "warn" },
);
