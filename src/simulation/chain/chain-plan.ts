import { isInert } from "../../model/effects.ts";
import { declinedPart } from "../../model/parts.ts";
import type { Network } from "../../model/network.ts";
import { foldConstantStress } from "../../model/scenario.ts";
import { LOOK_AHEAD, planLookAhead, type LookAheadPlan } from "./look-ahead/plan.ts";
import { planNextReaction, type NextReactionPlan } from "./next-reaction/plan.ts";

/** A network laid out for `RatingChain`. Plain data, nearly all in typed arrays. */
export type ChainPlan = LookAheadPlan | NextReactionPlan;

/**
 * `dates` are the times before the horizon at which the caller looks at the names or the factors. Variants of one
 * `reference` go by the same method, so that they can be compared path by path.
 */
export function planChain(whole: Network, horizon: number, dates?: Iterable<number>, reference?: Network): ChainPlan {
  const network = foldConstantStress(whole);
  const { guaranteeEffect } = reference ?? network;
  const mayExpire = reference !== undefined && !isInert(guaranteeEffect) && [...(dates ?? [])].length > 0;
  const declined = [network, reference].some((own) => own && declinedPart(LOOK_AHEAD, own));
  const plan = guaranteeEffect.duration < Infinity || mayExpire || declined ? planNextReaction : planLookAhead;
  return plan(network, horizon, dates);
}
