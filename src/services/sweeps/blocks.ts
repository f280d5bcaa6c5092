// The unit of a sweep's work: how large it is, and its place in the queue.
import { range } from "../../common/lists.ts";
import { WORK_PER, WORK_SIZE } from "../../common/work.ts";
import { checkLimit, type Limits } from "../../compute/limits.ts";
import type { Block } from "../../portfolio/simulate.ts";
import type { Database, Queryable } from "../../store/database.ts";
import { unfinishedScenarios, type BlockAddress } from "../../store/run-blocks.ts";
import { BLOCK_TASK } from "./runs.ts";

/** Bounds the size of a stored row. */
const MOST_PATHS_PER_BLOCK = 250_000;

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
 * Queues the blocks that a run still lacks, the base's first. A block's priority is its place within its own run, so
 * the run that has had the least service goes first, and a long sweep never holds up a short one.
 */
export async function queueBlocks({ queue }: Database, transaction: Queryable, run: number): Promise<void> {
  const addresses = (await unfinishedScenarios(transaction, run)).flatMap(({ scenario, blocks, stored }) => {
    const done = new Set(stored);
    return range(blocks).flatMap((block): BlockAddress[] => (done.has(block) ? [] : [{ run, scenario, block }]));
  });
  const items = addresses.map((payload, priority) => {
    return { group: run, key: `${payload.scenario}:${payload.block}`, priority, payload };
  });
  await queue.add(transaction, BLOCK_TASK, items);
}
