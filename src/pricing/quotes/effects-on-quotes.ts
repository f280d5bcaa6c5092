// Quotes are fitted without effects, so effects move a quoted name's own swap off its quote.
import { range } from "../../common/lists.ts";
import { isInert, NO_EFFECT } from "../../model/effects.ts";
import type { Network } from "../../model/network.ts";
import { QUOTED_FREQUENCY } from "../../model/quotes.ts";
import type { Valuation } from "../claims.ts";
import { SWAP_RESULT, swapValuation, type Swap } from "../contracts/swaps.ts";
import { together } from "../contracts/together.ts";
import { isLive, sectorsWithEffects } from "../influence.ts";

/** The places of the live quoted names that an effect may act on. */
export function quotedNamesUnderEffects(network: Network): number[] {
  const { names, links, groupEffect } = network;
  const targets = new Set(links.filter(({ effect }) => !isInert(effect)).map(({ target }) => target));
  const sectors = sectorsWithEffects(network);
  return range(names.length).filter((place) => {
    const { quotes, sector, group } = names[place];
    const reached = targets.has(place) || sectors.has(sector) || (group !== undefined && !isInert(groupEffect));
    return quotes && reached && isLive(network, place);
  });
}

/** What effects add to the par spread of the swap on the name at `place`. */
export function spreadFromEffects(network: Network, place: number, maturity: number): Valuation {
  const terms = { maturity, frequency: QUOTED_FREQUENCY, spread: 0, accrued: true };
  const swap: Swap = { trigger: "DEFAULT", members: [place], notionals: [1], nth: 1, terms };
  const calm = { ...network, links: [], sectorEffects: [], groupEffect: NO_EFFECT };
  const valuations = [calm, network].map((each) => swapValuation(each, swap));
  return together(valuations, ([without, within]) => [within[SWAP_RESULT.parSpread] - without[SWAP_RESULT.parSpread]]);
}
