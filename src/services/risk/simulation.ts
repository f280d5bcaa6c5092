// The steps of a risk calculation, as short tasks on the thread pool.
import type { Compute } from "../../compute/compute.ts";
import { threadTask } from "../../compute/task.ts";
import type { NameEstimate } from "../../numerics/estimate.ts";
import type { Grouping } from "../../portfolio/groups.ts";
import { contributionsFrom, replayTail, tailPaths } from "../../portfolio/measures/contributions.ts";
import { distributionOf, type LossDistribution } from "../../portfolio/measures/distribution.ts";
import { histograms } from "../../portfolio/measures/histogram.ts";
import { measureChange, measureRisk, tailWarnings } from "../../portfolio/measures/measures.ts";
import { prepareBook, type PreparedBook } from "../../portfolio/prepare.ts";
import { blocksOf, mergeBlocks, simulateBlock, type LossSimulation } from "../../portfolio/simulate.ts";

/** To sort or to measure one path's loss, in the units of `Compute.charge`. */
export const WORK_PER_LOSS = 20;
/** Groups × blocks. It bounds the memory of the sums that wait to be added. */
const MOST_GROUP_SUMS = 4e6;

export const PREPARE_BOOK = threadTask("portfolio/prepare", prepareBook);
export const SIMULATE_BLOCK = threadTask("portfolio/simulate", simulateBlock);
export const SORT_LOSSES = threadTask("portfolio/measures/distribution", distributionOf);
export const MEASURE_RISK = threadTask("portfolio/measures/measures", measureRisk);
export const MEASURE_CHANGE = threadTask("portfolio/measures/measures", measureChange);
export const WARN_OF_TAILS = threadTask("portfolio/measures/measures", tailWarnings);
export const COUNT_BINS = threadTask("portfolio/measures/histogram", histograms);
const FIND_TAIL = threadTask("portfolio/measures/contributions", tailPaths);
const REPLAY_TAIL = threadTask("portfolio/measures/contributions", replayTail);
const ADD_CONTRIBUTIONS = threadTask("portfolio/measures/contributions", contributionsFrom);

export function chargePaths(compute: Compute, { plan, table }: LossSimulation, paths: number): void {
  compute.charge(paths * plan.work, `${paths} paths × ${table.firstRow.length - 1} obligors`);
}

export async function simulateLosses(compute: Compute, simulation: LossSimulation): Promise<LossDistribution> {
  chargePaths(compute, simulation, simulation.paths);
  const blocks = blocksOf(simulation.paths, simulation.plan.work);
  const samples = await Promise.all(blocks.map((block) => compute.run(SIMULATE_BLOCK, { simulation, block })));
  return compute.run(SORT_LOSSES, mergeBlocks(samples));
}

export interface ContributionRequest {
  level: number;
  by: Grouping;
  first?: number;
}

/** Simulates only the tail's paths again. */
export async function replayContributions(
  compute: Compute,
  { simulation, groups: allGroups }: PreparedBook,
  distribution: LossDistribution,
  { level, by, first }: ContributionRequest,
): Promise<NameEstimate[]> {
  const groups = allGroups[by];
  const { count, groupOf } = groups;
  compute.charge(WORK_PER_LOSS * (simulation.paths + 10 * count), `contributions of ${count} groups`);
  const tail = await compute.run(FIND_TAIL, { distribution, level, gains: simulation.table.moveLosses.length > 0 });
  chargePaths(compute, simulation, tail.paths.length);
  const replays = blocksOf(tail.paths.length, simulation.plan.work, Math.ceil(MOST_GROUP_SUMS / count)).map((block) =>
    compute.run(REPLAY_TAIL, { simulation, groups: { count, groupOf }, tail, block }),
  );
  return compute.run(ADD_CONTRIBUTIONS, { blocks: await Promise.all(replays), groups, tail, first });
}
