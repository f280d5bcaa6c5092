import { POWERS_OF_TEN } from "../common/numbers.ts";
import { WORK_SIZE } from "../common/work.ts";
import type { Simulation } from "../simulation/outcomes.ts";
import { startSimulation, type SimulationPlan } from "../simulation/simulation.ts";
import { Ledger } from "./ledger/ledger.ts";
import type { LossTable } from "./loss-table.ts";

const FEWEST_PATHS_PER_BLOCK = 50;
const SIGNIFICANT_DIGITS = 12;

/** All that is needed to simulate any path. */
export interface LossSimulation {
  /** Tells that two copies have one plan and one table. */
  id: string;
  plan: SimulationPlan;
  table: LossTable;
  paths: number;
  seed: number;
}

/** Losses in the order of their paths. */
export interface LossSample {
  losses: Float64Array;
  /** Under importance sampling. They are the same for every variant of one `RiskInputs`. */
  weights?: Float64Array;
}

export interface Block {
  firstPath: number;
  paths: number;
}

/** Simulates one path's losses at a time. A path depends on the seed and its number alone. */
export class LossPaths {
  /** Not a WeakRef: V8 holds the target of each until its thread returns to the event loop, and a busy one does not. */
  private static last?: LossPaths;
  /** Of the last path given to `itemise`. */
  readonly ledger: Ledger;
  private readonly engine: Simulation;
  private seed = 0;

  /** Setting up costs as much as many paths, so consecutive blocks share one. */
  static of(simulation: LossSimulation): LossPaths {
    if (LossPaths.last?.id !== simulation.id) {
      // The old one's memory may go before the new one's is taken.
      LossPaths.last = undefined;
      LossPaths.last = new LossPaths(simulation.id, simulation);
    }
    LossPaths.last.seed = simulation.seed;
    return LossPaths.last;
  }

  private constructor(
    private readonly id: string,
    { plan, table }: LossSimulation,
  ) {
    this.engine = startSimulation(plan);
    this.ledger = new Ledger(table, this.engine);
  }

  /** Of the last path. */
  get weight(): number {
    return this.engine.outcomes.weight;
  }

  loss(path: number): number {
    this.engine.run(this.seed, path);
    return this.ledger.total(this.seed, path);
  }

  /** Fills the ledger. The name at the place `defaulter`, if any, defaults at time 0. */
  itemise(path: number, defaulter = -1): void {
    this.engine.run(this.seed, path, defaulter);
    this.ledger.itemise(this.seed, path);
  }
}

/** Cuts `paths` into short tasks, at `work` per path. How they are cut changes no path's loss. */
export function blocksOf(paths: number, work: number, mostBlocks = Infinity): Block[] {
  const count = Math.min(mostBlocks, Math.ceil(paths / Math.max(FEWEST_PATHS_PER_BLOCK, WORK_SIZE.pathBlock / work)));
  const edge = (block: number) => Math.floor((paths * block) / count);
  return Array.from({ length: count }, (_, block) => ({
    firstPath: edge(block),
    paths: edge(block + 1) - edge(block),
  }));
}

export function simulateBlock({ simulation, block }: { simulation: LossSimulation; block: Block }): LossSample {
  const { plan } = simulation;
  const paths = LossPaths.of(simulation);
  const losses = new Float64Array(block.paths);
  const weights = plan.weighted ? new Float64Array(block.paths) : undefined;
  for (let at = 0; at < block.paths; at++) {
    losses[at] = withoutRounding(paths.loss(block.firstPath + at));
    if (weights) weights[at] = paths.weight;
  }
  return { losses, weights };
}

/** Joins the samples of consecutive blocks. */
export function mergeBlocks(blocks: LossSample[]): LossSample {
  const paths = blocks.reduce((total, { losses }) => total + losses.length, 0);
  const sample = { losses: new Float64Array(paths), weights: blocks[0].weights && new Float64Array(paths) };
  let at = 0;
  for (const { losses, weights } of blocks) {
    sample.losses.set(losses, at);
    if (weights) sample.weights?.set(weights, at);
    at += losses.length;
  }
  return sample;
}

/** Sums of the same losses in another order differ in their last bits, and must still make one atom: 3 × 0.6 is 1.8. */
function withoutRounding(loss: number): number {
  const decimals = SIGNIFICANT_DIGITS - 1 - Math.floor(Math.log10(Math.abs(loss)));
  if (!(Math.abs(decimals) < POWERS_OF_TEN.length)) return loss;
  const power = POWERS_OF_TEN[Math.abs(decimals)];
  return decimals >= 0 ? Math.round(loss * power) / power : Math.round(loss / power) * power;
}
