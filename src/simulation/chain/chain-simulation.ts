import type { ChainPlan } from "./chain-plan.ts";
import { emptyOutcomes, type Outcomes, type Simulation } from "../outcomes.ts";
import { RatingChain, type OutcomeListener } from "./rating-chain.ts";

/** The general chain, behind the interface of all simulations. */
export class ChainSimulation implements Simulation, OutcomeListener {
  readonly outcomes: Outcomes;
  private readonly chain: RatingChain;

  constructor(plan: ChainPlan, nameCount: number) {
    this.chain = new RatingChain(plan);
    this.outcomes = emptyOutcomes(nameCount, nameCount);
  }

  run(seed: number, path: number, defaulter = -1): void {
    this.outcomes.defaultCount = this.outcomes.moveCount = 0;
    this.chain.run(seed, path, defaulter);
    this.chain.reportOutcomes(this);
  }

  commonFactorOf(name: number): number {
    return this.chain.sectorFactor(name);
  }

  recordDefault(name: number, time: number, lastLiveRating: number): void {
    const { outcomes } = this;
    outcomes.defaulters[outcomes.defaultCount] = name;
    outcomes.defaultTimes[outcomes.defaultCount] = time;
    outcomes.lastRatings[outcomes.defaultCount++] = lastLiveRating;
  }

  recordMove(name: number, rating: number): void {
    const { outcomes } = this;
    outcomes.movers[outcomes.moveCount] = name;
    outcomes.newRatings[outcomes.moveCount++] = rating;
  }
}
