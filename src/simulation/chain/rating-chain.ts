import type { FactorPath } from "../factor-path.ts";
import type { ChainPlan } from "./chain-plan.ts";
import type { MoveListener, OutcomeListener } from "./listeners.ts";
import { LookAheadChain } from "./look-ahead/chain.ts";
import { NextReactionChain } from "./next-reaction/chain.ts";

export type { MoveListener, OutcomeListener };

/**
 * Simulates any network's ratings event by event, one path at a time. The next-reaction method takes every part of the
 * model. Looking ahead is faster, where effects last for ever and all of a name's rates run on one clock.
 */
export class RatingChain {
  /** Of the last path. */
  readonly factors: FactorPath;
  private readonly method: LookAheadChain | NextReactionChain;

  constructor(plan: ChainPlan, listener?: MoveListener) {
    this.method = "influences" in plan ? new NextReactionChain(plan, listener) : new LookAheadChain(plan, listener);
    this.factors = this.method.factors;
  }

  /** Simulates one path. The name at the place `defaulter`, if one is given, defaults at time 0. */
  run(seed: number, path: number, defaulter = -1): void {
    this.method.run(seed, path, defaulter);
  }

  /** After a path that ran to the horizon. Names that began in default count too, at time 0. */
  reportOutcomes(listener: OutcomeListener): void {
    this.method.reportOutcomes(listener);
  }

  /** On the last path, the copula's common factor of a name's sector. 0 without a copula. */
  sectorFactor(name: number): number {
    return this.method instanceof NextReactionChain ? this.method.sectorFactor(name) : 0;
  }
}
