import { byKindsCost, matchByKinds } from "./by-kinds.ts";
import { byMessagesCost, matchByMessages } from "./by-messages.ts";
import { byNamesCost, matchByNames } from "./by-names.ts";
import type { Candidates, Matching } from "./matching.ts";

/** Multiplications for one value of the hidden scale: about 50 ms. */
const MOST_EXACT_COST = 3e7;

interface MatchingMethod {
  match(kinds: Candidates[]): Matching;
  cost: number;
  exact: boolean;
}

/** The cheaper exact method, if it is cheap enough. `counting` says whether `survivorCount` will be called. */
export function chooseMatching(sizes: number[], defaults: number, counting: boolean): MatchingMethod {
  const byKinds = { match: matchByKinds, cost: byKindsCost(sizes, defaults), exact: true };
  const byNames = { match: matchByNames, cost: byNamesCost(sizes, defaults, counting), exact: true };
  const cheaper = byKinds.cost <= byNames.cost ? byKinds : byNames;
  if (cheaper.cost <= MOST_EXACT_COST) return cheaper;
  return { match: matchByMessages, cost: byMessagesCost(sizes, defaults), exact: false };
}
