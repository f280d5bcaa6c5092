// Work units for the exact copula engine.
import { sum } from "../../common/lists.ts";
import { WORK_PER } from "../../common/work.ts";
import { nodeCount } from "./common-factor.ts";
import type { Pool } from "./conditional.ts";
import { sampleCount } from "./pool-curves.ts";
import type { LatticePayoff } from "./recursion.ts";

/** For one pass over the names at every node, at one time. */
export function passWork(pool: Pool, losses: number[], states: number): number {
  // Most nodes leave most states empty.
  const reach = Math.min(states, 1 + sum(losses) / 4);
  return nodeCount(pool) * pool.marginals.length * (WORK_PER.conditionalDefault + WORK_PER.lossState * reach);
}

/** For curves up to `horizon`. Slopes take a second pass, and each name's density or its bumped probability. */
export function curvesWork(pool: Pool, { losses, values }: LatticePayoff, horizon: number, slopes: boolean): number {
  return sampleCount(pool, horizon) * passWork(pool, losses, values.length) * (slopes ? 3 : 1);
}
