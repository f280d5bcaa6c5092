import { declinedPart } from "../../model/parts.ts";
import type { Network } from "../../model/network.ts";
import { foldConstantStress } from "../../model/scenario.ts";
import { LOOK_AHEAD, planLookAhead, type LookAheadPlan } from "./look-ahead/plan.ts";
import { planNextReaction, type NextReactionPlan } from "./next-reaction/plan.ts";

/** A network laid out for `RatingChain`. Plain data, nearly all in typed arrays. */
export type ChainPlan = LookAheadPlan | NextReactionPlan;

/** `dates` are the times before the horizon at which the caller looks at the names or the factors. */
export function planChain(whole: Network, horizon: number, dates?: Iterable<number>): ChainPlan {
  const network = foldConstantStress(whole);
  // Networks with and without guarantees are compared path by path, so they must go by the same method.
  const guaranteesFade = network.guaranteeEffect.duration < Infinity;
  const plan = guaranteesFade || declinedPart(LOOK_AHEAD, network) ? planNextReaction : planLookAhead;
  return plan(network, horizon, dates);
}
