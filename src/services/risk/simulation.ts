// The steps of a risk calculation, as short tasks on the thread pool.
import { WORK_PER, type Cost } from "../../common/work.ts";
import { Prepaid, type Account } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import type { NameEstimate } from "../../numerics/estimate.ts";
import type { Grouping } from "../../portfolio/groups.ts";
import type { RiskInputs, Variant } from "../../portfolio/inputs.ts";
import { contributionsFrom, replayTail, tailPaths } from "../../portfolio/measures/contributions.ts";
import { distributionOf, type LossDistribution } from "../../portfolio/measures/distribution.ts";
import { histograms } from "../../portfolio/measures/histogram.ts";
import { measureChange, measureRisk } from "../../portfolio/measures/measures.ts";
import { tailWarnings } from "../../portfolio/measures/tail-warnings.ts";
import { prepareBook, type PreparedBook } from "../../portfolio/prepare.ts";
import {
  blocksOf,
  mergeBlocks,
  simulateBlock,
  type LossSample,
  type LossSimulation,
} from "../../portfolio/simulate.ts";
import { costOfBinding } from "./binding-cost.ts";
import { costOfCurves } from "./curve-work.ts";
import { keptOrPrepared } from "./prepared-books.ts";

/** Groups × blocks. It bounds the memory of the sums that wait to be added. */
const MOST_GROUP_SUMS = 4e6;

export const PREPARE_BOOK = threadTask("portfolio/prepare", prepareBook, { shared: true });
export const SIMULATE_BLOCK = threadTask("portfolio/simulate", simulateBlock);
const SORT_LOSSES = threadTask("services/risk/simulation", sortLosses, { shared: true });
export const MEASURE_RISK = threadTask("portfolio/measures/measures", measureRisk);
export const MEASURE_CHANGE = threadTask("portfolio/measures/measures", measureChange);
export const WARN_OF_TAILS = threadTask("portfolio/measures/tail-warnings", tailWarnings);
export const COUNT_BINS = threadTask("portfolio/measures/histogram", histograms);
const FIND_TAIL = threadTask("portfolio/measures/contributions", tailPaths, { shared: true });
const REPLAY_TAIL = threadTask("portfolio/measures/contributions", replayTail);
const ADD_CONTRIBUTIONS = threadTask("portfolio/measures/contributions", contributionsFrom);

/** Checks a variant, and lays it out for simulation. */
export async function layOutBook(account: Account, inputs: RiskInputs, variant: Variant): Promise<PreparedBook> {
  const charged = account.charge(...costOfBinding(inputs));
  return keptOrPrepared(inputs, variant, async () => {
    if (inputs.mode === "MIGRATION") account.charge(...(await costOfCurves(account, { inputs, ...variant })));
    return charged.plan(PREPARE_BOOK, { inputs, variant });
  });
}

export function costOfPaths({ plan, table }: LossSimulation, paths: number): Cost {
  return [paths * plan.work, `${paths} paths × ${table.firstRow.length - 1} obligors`];
}

export async function simulateLosses(account: Account, simulation: LossSimulation): Promise<LossDistribution> {
  const charged = account.charge(...costOfPaths(simulation, simulation.paths));
  const blocks = blocksOf(simulation.paths, simulation.plan.work);
  const samples = await charged.runEach(
    SIMULATE_BLOCK,
    blocks.map((block) => ({ simulation, block })),
  );
  return charged.run(SORT_LOSSES, samples);
}

export function sortLosses(blocks: LossSample[]): LossDistribution {
  return distributionOf(mergeBlocks(blocks));
}

export interface ContributionRequest {
  level: number;
  by: Grouping;
  first?: number;
}

/** An atom at the value at risk or importance sampling puts more paths in the tail, which only the losses can tell. */
export const usualTailPaths = (paths: number, level: number) => Math.ceil((1 - level) * paths);

export async function replayContributions(
  payer: Account,
  book: PreparedBook,
  loadDistribution: () => Promise<LossDistribution>,
  request: ContributionRequest,
): Promise<NameEstimate[]> {
  const { reading, sums } = await replayTailSums(payer, book, loadDistribution, request);
  return reading.run(ADD_CONTRIBUTIONS, sums);
}

/** Simulates only the tail's paths again. `reading` has paid for turning the sums into contributions. */
export async function replayTailSums(
  payer: Account,
  { simulation, groups: allGroups, nameStakes }: PreparedBook,
  loadDistribution: () => Promise<LossDistribution>,
  { level, by, first }: ContributionRequest,
) {
  const groups = allGroups[by];
  const { count, groupOf } = groups;
  const reading = payer.charge(WORK_PER.loss * (simulation.paths + 10 * count), `contributions of ${count} groups`);
  const account = new Prepaid(payer).prepay(...costOfPaths(simulation, usualTailPaths(simulation.paths, level)));
  const gains = simulation.table.moveLosses.length > 0;
  const tail = await reading.run(FIND_TAIL, { distribution: await loadDistribution(), level, gains });
  const replay = account.charge(...costOfPaths(simulation, tail.paths.length));
  const blocks = blocksOf(tail.paths.length, simulation.plan.work, Math.ceil(MOST_GROUP_SUMS / count));
  const sums = await replay.runEach(
    REPLAY_TAIL,
    blocks.map((block) => ({ simulation, groups: { count, groupOf }, tail, block })),
  );
  return { reading, sums: { blocks: sums, groups, tail, nameStakes, first } };
}
