// A group's contribution is its mean loss over the tail. The tail's paths are simulated again from their numbers, so
// that memory follows paths + positions and not their product.
import { simulated, type NameEstimate } from "../../numerics/estimate.ts";
import { allowForRareEvents } from "../../numerics/rare-events.ts";
import type { Groups } from "../groups.ts";
import { LossPaths, type Block, type LossSimulation } from "../simulate.ts";
import { lossAtTail, tailOf, type LossDistribution } from "./distribution.ts";
import { stepOf, tailSwings } from "./swings.ts";

/** The part of the tail, from its near end, that stands for the paths at the value at risk. */
const EDGE_SHARE = 0.15;

/** Where a group's sums stand among its `SUMS`. Below, a is a path's probability within the tail and w overall. */
const MEAN = 0; // Σ a L
const SQUARE = 1; // Σ a² L²
const BY_TAIL = 2; // Σ a² L
const BY_WEIGHT = 3; // Σ a w L
const AT_EDGE = 4; // Σ a L, over the edge
const SUMS = 5;

/** What contributions need of a distribution. */
export interface TailPaths {
  /** The paths to simulate again, with their a and w. */
  paths: Int32Array;
  inTail: Float64Array;
  overall: Float64Array;
  onEdge: Uint8Array;
  /** Turns a sum over the edge into a mean at the value at risk. */
  edgeScale: number;
  /** Σ a², Σ a w and Σ w², over all paths. */
  squares: { tail: number; mixed: number; overall: number };
  /** Those of `tailSwings`. */
  swings: Float64Array;
}

/** With `gains`, a path that loses nothing in all may still hold losses, and must be simulated again like any other. */
export function tailPaths(input: { distribution: LossDistribution; level: number; gains: boolean }): TailPaths {
  const { distribution, level, gains } = input;
  const { losses, weights, totalWeight } = distribution;
  const tail = tailOf(distribution, level);
  const overallOf = (path: number) => (weights ? weights[path] : 1) / totalWeight;
  const inTailOf = (path: number) => (overallOf(path) * tail.shareOf(losses[path])) / tail.mass;
  const edge = lossAtTail(distribution, tail.mass * (1 - EDGE_SHARE));
  const squares = { tail: 0, mixed: 0, overall: 0 };
  const paths: number[] = [];
  let [edgeMass, edgeLoss] = [0, 0];
  losses.forEach((loss, path) => {
    const inTail = inTailOf(path);
    squares.tail += inTail * inTail;
    squares.mixed += inTail * overallOf(path);
    squares.overall += overallOf(path) ** 2;
    if (inTail > 0 && (gains || loss !== 0)) paths.push(path);
    if (loss > edge) return;
    edgeMass += inTail;
    edgeLoss += inTail * loss;
  });
  return {
    paths: Int32Array.from(paths),
    inTail: Float64Array.from(paths, inTailOf),
    overall: Float64Array.from(paths, overallOf),
    onEdge: Uint8Array.from(paths, (path) => Number(losses[path] <= edge)),
    edgeScale: tail.valueAtRisk >= 0 && edgeLoss > 0 ? tail.valueAtRisk / edgeLoss : 1 / edgeMass,
    squares,
    swings: tailSwings(distribution, tail.valueAtRisk, tail.mass),
  };
}

export interface Replay {
  simulation: LossSimulation;
  groups: Omit<Groups, "labelsJson">;
  tail: TailPaths;
  /** Of places in the tail's `paths`. */
  block: Block;
}

/** The groups' sums over one block of the tail. */
export function replayTail({ simulation, groups, tail, block }: Replay): Float64Array {
  const paths = LossPaths.of(simulation);
  const { ledger } = paths;
  const sums = new Float64Array(SUMS * groups.count);
  const groupLosses = new Float64Array(groups.count);
  for (let at = block.firstPath; at < block.firstPath + block.paths; at++) {
    paths.itemise(tail.paths[at]);
    for (let entry = 0; entry < ledger.count; entry++) {
      const group = groups.groupOf[ledger.names[entry]];
      if (group >= 0) groupLosses[group] += ledger.losses[entry];
    }
    const inTail = tail.inTail[at];
    for (let entry = 0; entry < ledger.count; entry++) {
      const group = groups.groupOf[ledger.names[entry]];
      if (group < 0) continue;
      const part = inTail * groupLosses[group];
      groupLosses[group] = 0;
      sums[SUMS * group + MEAN] += part;
      sums[SUMS * group + SQUARE] += part * part;
      sums[SUMS * group + BY_TAIL] += part * inTail;
      sums[SUMS * group + BY_WEIGHT] += part * tail.overall[at];
      sums[SUMS * group + AT_EDGE] += part * tail.onEdge[at];
    }
  }
  return sums;
}

/** Largest first. `blocks` are the results of `replayTail`, in order. */
export function contributionsFrom(input: {
  blocks: Float64Array[];
  groups: Groups;
  tail: TailPaths;
  nameStakes: Float64Array;
  first?: number;
}) {
  const { blocks, groups, tail, nameStakes, first } = input;
  const stakes = new Float64Array(groups.count);
  groups.groupOf.forEach((group, name) => {
    if (group >= 0) stakes[group] = Math.max(stakes[group], nameStakes[name]);
  });
  const sums = new Float64Array(SUMS * groups.count);
  for (const block of blocks) block.forEach((value, at) => (sums[at] += value));
  const contributions = (JSON.parse(groups.labelsJson) as string[]).map((name, group): NameEstimate => {
    const own = sums.subarray(SUMS * group, SUMS * (group + 1));
    // A path's influence is a (L − m) − w (mean − m), where m is the group's mean loss at the value at risk.
    const atRisk = own[AT_EDGE] * tail.edgeScale;
    const excess = own[MEAN] - atRisk;
    const variance =
      own[SQUARE] -
      2 * atRisk * own[BY_TAIL] +
      atRisk ** 2 * tail.squares.tail -
      2 * excess * (own[BY_WEIGHT] - atRisk * tail.squares.mixed) +
      excess ** 2 * tail.squares.overall;
    const estimate = simulated(own[MEAN], Math.sqrt(Math.max(0, variance)));
    return { name, estimate: allowForRareEvents(estimate, stakes[group] * tail.swings[stepOf(stakes[group])]) };
  });
  return contributions.sort((a, b) => b.estimate.value - a.estimate.value).slice(0, first);
}
