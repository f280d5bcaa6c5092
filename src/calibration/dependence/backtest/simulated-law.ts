// The law of a cohort's defaults under any model, by simulating its year.
import { WORK_PER } from "../../../common/work.ts";
import type { Network } from "../../../model/network.ts";
import { planChain, type ChainPlan } from "../../../simulation/chain/chain-plan.ts";
import { RatingChain } from "../../../simulation/chain/rating-chain.ts";
import { pastJumps } from "../../../simulation/long-run.ts";

export interface YearPlan {
  chain: ChainPlan;
  /** For each name, its rating's place on the scale. */
  grades: Uint8Array;
  workPerPath: number;
}

/** Sums of whole numbers, so they do not depend on how the paths are cut into blocks. */
export interface PathSums {
  paths: number;
  /** Paths with at least as many defaults as were seen. */
  asBad: number;
  squares: number;
  /** Defaults, by the place of their rating on the scale. */
  defaults: number[];
}

export function planYear(network: Network, grades: number[]): YearPlan {
  const chain = planChain(network, 1);
  const start = WORK_PER.pastJump * network.factors.length * pastJumps(network);
  return { chain, grades: Uint8Array.from(grades), workPerPath: chain.work + start };
}

export function simulateYear(block: {
  plan: YearPlan;
  seen: number;
  seed: number;
  first: number;
  end: number;
}): PathSums {
  const { plan, seen, seed, first, end } = block;
  const chain = new RatingChain(plan.chain);
  const sums: PathSums = { paths: end - first, asBad: 0, squares: 0, defaults: [] };
  let count = 0;
  const listener = {
    defaultsOnly: true,
    recordMove: () => undefined,
    recordDefault(name: number) {
      sums.defaults[plan.grades[name]] = (sums.defaults[plan.grades[name]] ?? 0) + 1;
      count++;
    },
  };
  for (let path = first; path < end; path++) {
    count = 0;
    chain.run(seed, path);
    chain.reportOutcomes(listener);
    sums.squares += count * count;
    if (count >= seen) sums.asBad++;
  }
  return sums;
}
