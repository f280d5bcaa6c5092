// The law of a cohort's defaults under any model, by simulating its year.
import { WORK_PER } from "../../../common/work.ts";
import type { Network } from "../../../model/network.ts";
import { pastJumps } from "../../../simulation/long-run.ts";
import { planSimulation, startSimulation, type SimulationPlan } from "../../../simulation/simulation.ts";

export interface YearPlan {
  simulation: SimulationPlan;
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

export function planYear(given: Network, grades: number[]): YearPlan {
  // Every path counts the same here, so there is no importance sampling.
  const network = { ...given, copula: given.copula && { ...given.copula, importanceLevel: undefined } };
  const simulation = planSimulation({
    network,
    reference: network,
    horizon: 1,
    migrations: false,
    lastRatings: false,
    timed: new Uint8Array(grades.length),
    dates: [],
    exposures: new Float64Array(grades.length).fill(1),
  });
  const start = WORK_PER.pastJump * network.factors.length * pastJumps(network);
  return { simulation, grades: Uint8Array.from(grades), workPerPath: simulation.work + start };
}

export function simulateYear(block: {
  plan: YearPlan;
  seen: number;
  seed: number;
  first: number;
  end: number;
}): PathSums {
  const { plan, seen, seed, first, end } = block;
  const simulation = startSimulation(plan.simulation);
  const sums: PathSums = { paths: end - first, asBad: 0, squares: 0, defaults: [] };
  for (let path = first; path < end; path++) {
    simulation.run(seed, path);
    const { defaultCount, defaulters } = simulation.outcomes;
    for (let k = 0; k < defaultCount; k++) {
      const grade = plan.grades[defaulters[k]];
      sums.defaults[grade] = (sums.defaults[grade] ?? 0) + 1;
    }
    sums.squares += defaultCount * defaultCount;
    if (defaultCount >= seen) sums.asBad++;
  }
  return sums;
}
