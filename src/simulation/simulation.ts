// Chooses among the simulations. The fast one takes nearly every model, and the general chain the rest.
import { foldConstantStress } from "../model/scenario.ts";
import { planChain, type ChainPlan } from "./chain/chain-plan.ts";
import { ChainSimulation } from "./chain/chain-simulation.ts";
import { MigrationSimulation, planMigration, type MigrationPlan } from "./copula/migration.ts";
import { FastSimulation } from "./fast/fast-simulation.ts";
import { planFast, type FastPlan } from "./fast/plan.ts";
import { suitsFastSimulation } from "./fast/suitability.ts";
import type { Simulation, SimulationRequest } from "./outcomes.ts";

/** Plain data, nearly all in typed arrays. */
export type SimulationPlan = {
  /** A rough cost per path. */
  work: number;
  /** Whether paths have unequal weights. */
  weighted: boolean;
} & (
  | { engine: "FAST"; fast: FastPlan }
  | { engine: "MIGRATION"; migration: MigrationPlan }
  | { engine: "CHAIN"; chain: ChainPlan; nameCount: number }
);

export function planSimulation(given: SimulationRequest): SimulationPlan {
  const request = {
    ...given,
    network: foldConstantStress(given.network),
    reference: foldConstantStress(given.reference),
    migrations: given.migrations && given.network.ratings.length > 2,
  };
  const { network, reference, horizon, dates, migrations } = request;
  if (network.copula && migrations) {
    const migration = planMigration(request);
    return { engine: "MIGRATION", migration, work: migration.work, weighted: Boolean(migration.fast.copula?.tilt) };
  }
  if (suitsFastSimulation(request)) {
    const fast = planFast(request);
    return { engine: "FAST", fast, work: fast.work, weighted: Boolean(fast.copula?.tilt) };
  }
  const chain = planChain(network, horizon, dates, reference);
  return { engine: "CHAIN", chain, nameCount: network.names.length, work: chain.work, weighted: false };
}

export function startSimulation(plan: SimulationPlan): Simulation {
  switch (plan.engine) {
    case "FAST":
      return new FastSimulation(plan.fast);
    case "MIGRATION":
      return new MigrationSimulation(plan.migration);
    case "CHAIN":
      return new ChainSimulation(plan.chain, plan.nameCount);
  }
}
