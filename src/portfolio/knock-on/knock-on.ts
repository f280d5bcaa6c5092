import { sum } from "../../common/lists.ts";
import { simulated, type NameEstimate } from "../../numerics/estimate.ts";
import { allowForRareEvents } from "../../numerics/rare-events.ts";
import { LossPaths, type Block, type LossSimulation } from "../simulate.ts";
import type { Shortlist } from "./shortlist.ts";

/** Over a block of paths, per name: the rise in the others' loss, summed and summed in squares. */
export interface KnockOnSums {
  rises: number[];
  squares: number[];
}

/** Runs each path as it is, and again for each name with that one in default from time 0. */
export function knockOnBlock(input: { simulation: LossSimulation; places: number[]; block: Block }): KnockOnSums {
  const { simulation, places, block } = input;
  const paths = LossPaths.of(simulation);
  const sums = { rises: places.map(() => 0), squares: places.map(() => 0) };
  for (let path = block.firstPath; path < block.firstPath + block.paths; path++) {
    paths.itemise(path);
    const usual = places.map((place) => paths.ledger.lossWithout(place));
    places.forEach((place, at) => {
      paths.itemise(path, place);
      const rise = paths.ledger.lossWithout(place) - usual[at];
      sums.rises[at] += rise;
      sums.squares[at] += rise * rise;
    });
  }
  return sums;
}

/** Largest first. */
export function rankKnockOn(names: Shortlist["names"], blocks: KnockOnSums[], paths: number): NameEstimate[] {
  const ranking = names.map(({ id, stake }, at) => {
    const mean = sum(blocks.map(({ rises }) => rises[at])) / paths;
    const variance = sum(blocks.map(({ squares }) => squares[at])) / paths - mean * mean;
    const estimate = simulated(mean, Math.sqrt(Math.max(0, variance) / (paths - 1)));
    return { name: id, estimate: allowForRareEvents(estimate, stake / paths) };
  });
  return ranking.sort((a, b) => b.estimate.value - a.estimate.value);
}
