// The unit of a sweep's work, and its bookkeeping. Each write is one statement that first locks the run's row: the
// database settles races, and a worker that freezes holds no lock.
import { range } from "../../common/lists.ts";
import type { Notice } from "../../common/notices.ts";
import { WORK_PER, WORK_SIZE } from "../../common/work.ts";
import { checkLimit, type Limits } from "../../compute/limits.ts";
import { addJobs, groupsWithoutJobs } from "../../jobs/queue.ts";
import type { Block } from "../../portfolio/simulate.ts";
import { Prisma, type Queryable } from "../../store/database.ts";
import type { PackedSample } from "./packing.ts";
import { BLOCK_TASK, UNFINISHED } from "./runs.ts";

/** Bounds the size of a stored row. */
const MOST_PATHS_PER_BLOCK = 250_000;

export interface BlockAddress {
  run: number;
  scenario: number;
  block: number;
}

export function checkSweepWork(limits: Limits, simulations: number, paths: number, workPerPath: number): void {
  const work = simulations * paths * (workPerPath + WORK_PER.storedLoss);
  const what = `The sweep's work, with ${simulations} × ${paths} paths`;
  checkLimit(limits, "sweepWork", what, work, "Ask for fewer paths or scenarios, or split the sweep.");
}

export function blocksPerScenario(paths: number, workPerPath: number): number {
  return Math.min(paths, Math.ceil(Math.max((paths * workPerPath) / WORK_SIZE.longTask, paths / MOST_PATHS_PER_BLOCK)));
}

export function pathsOfBlock(paths: number, blocks: number, block: number): Block {
  const edge = (place: number) => Math.floor((paths * place) / blocks);
  return { firstPath: edge(block), paths: edge(block + 1) - edge(block) };
}

/**
 * Queues the blocks that a run still lacks, the base's first. A job's priority is its place within its own run, so
 * the run that has had the least service goes first, and a long sweep never holds up a short one.
 */
export async function queueBlocks(transaction: Queryable, run: number): Promise<void> {
  const lacking = await transaction.$queryRaw<{ scenario: number; blocks: number; stored: number[] }[]>`
    SELECT s.number AS scenario, run.blocks_per_scenario AS blocks,
           ARRAY(SELECT number FROM run_block WHERE run_id = run.id AND scenario = s.number) AS stored
    FROM run JOIN run_scenario s ON s.run_id = run.id
    WHERE run.id = ${run} AND run.status = ANY(${UNFINISHED}) AND s.blocks_left > 0 AND s.error IS NULL
    ORDER BY s.number <> run.base_number, s.number`;
  const addresses = lacking.flatMap(({ scenario, blocks, stored }) => {
    const done = new Set(stored);
    return range(blocks).flatMap((block): BlockAddress[] => (done.has(block) ? [] : [{ run, scenario, block }]));
  });
  const jobs = addresses.map((payload, priority) => {
    return { group: run, key: `${payload.scenario}:${payload.block}`, priority, payload };
  });
  if (jobs.length > 0) await addJobs(transaction, BLOCK_TASK, jobs);
}

/** A restored backup has runs, but not their jobs. */
export async function requeueStrandedRuns(database: Queryable): Promise<void> {
  const runs = await database.run.findMany({ where: { status: { in: UNFINISHED } }, select: { id: true } });
  if (runs.length === 0) return;
  const ids = runs.map(({ id }) => id);
  for (const run of await groupsWithoutJobs(database, BLOCK_TASK, ids)) await queueBlocks(database, run);
}

export async function markRunning(database: Queryable, run: number): Promise<void> {
  await database.$executeRaw`UPDATE run SET status = 'RUNNING', started_at = now() WHERE id = ${run} AND status = 'QUEUED'`;
}

/** Says whether the block was its scenario's last. Does nothing if it is already stored or the run has ended. */
export async function storeBlock(
  database: Queryable,
  { run, scenario, block }: BlockAddress,
  { losses, weights }: PackedSample,
  warnings: Notice[],
): Promise<boolean> {
  const settled = await database.$queryRaw<{ finished: boolean }[]>`
    WITH live AS (${lockIfUnfinished(run)}),
    stored AS (
      INSERT INTO run_block (run_id, scenario, number, losses, weights)
      SELECT id, ${scenario}, ${block}, ${losses}, ${weights}::bytea FROM live
      ON CONFLICT DO NOTHING RETURNING run_id
    ), settled AS (
      UPDATE run_scenario SET blocks_left = blocks_left - 1, warnings = ${JSON.stringify(warnings)}::text::jsonb
      WHERE run_id = (SELECT run_id FROM stored) AND number = ${scenario} AND error IS NULL
      RETURNING run_id, 1 AS blocks, NULL::text AS error, blocks_left = 0 AS finished
    ) ${COUNT_SETTLED} RETURNING finished`;
  return settled.some(({ finished }) => finished);
}

/** Gives up on what is left of a scenario. `label` names it in the run's own error. */
export async function failScenario(
  database: Queryable,
  { run, scenario }: BlockAddress,
  label: string,
  reason: string,
): Promise<void> {
  await database.$executeRaw`
    WITH live AS (${lockIfUnfinished(run)}),
    settled AS (
      UPDATE run_scenario SET error = ${reason}
      WHERE run_id = (SELECT id FROM live) AND number = ${scenario} AND error IS NULL AND blocks_left > 0
      RETURNING run_id, blocks_left AS blocks, ${`${label} failed: ${reason}`}::text AS error
    ) ${COUNT_SETTLED}`;
}

const lockIfUnfinished = (run: number) =>
  Prisma.sql`SELECT id FROM run WHERE id = ${run} AND status = ANY(${UNFINISHED}) FOR NO KEY UPDATE`;

/** Takes the `settled` blocks off the run's count, and ends the run with its last. */
const COUNT_SETTLED = Prisma.sql`
  UPDATE run SET
    blocks_left = blocks_left - settled.blocks,
    error = coalesce(run.error, settled.error),
    status = CASE WHEN blocks_left > settled.blocks THEN 'RUNNING'
                  WHEN coalesce(run.error, settled.error) IS NULL THEN 'SUCCEEDED' ELSE 'FAILED' END,
    finished_at = CASE WHEN blocks_left = settled.blocks THEN clock_timestamp() END
  FROM settled WHERE run.id = settled.run_id`;
