// How a swap's value changes when one name's quotes rise by a basis point, and when it defaults now.
import type { Network } from "../../model/network.ts";
import { BASIS_POINT } from "../../model/quotes.ts";
import { applyScenario, foldConstantStress } from "../../model/scenario.ts";
import { exact } from "../../numerics/estimate.ts";
import type { Valuation } from "../claims.ts";
import { annuityOf, SWAP_RESULT, swapAtStart, swapValuation, type Swap } from "../contracts/swaps.ts";
import { together } from "../contracts/together.ts";
import { datesWork, poolEngine } from "../copula/copula-claim.ts";
import { latticeFor } from "../copula/lattice.ts";
import { curvesWork } from "../copula/pool-work.ts";
import { lossRatesOf, marginalsOf, marginalsWork, poolOf } from "../copula/pool.ts";
import { outstandingShare, trancheSensitivities } from "../copula/tranche.ts";
import { fitDiscounting } from "../discounting.ts";
import type { Legs } from "../exact/legs.ts";
import { scopeOf } from "../influence.ts";
import { paymentDates } from "../schedule.ts";
import { PATIENCE, type ValuationPlan } from "../valuer.ts";
import { withQuotesShifted } from "./fit.ts";

/** Quotes are fitted to the model as it was given, so a changed quote must go through the scenarios again. */
export interface Market {
  unstressed: Network;
  /** Applies the scenarios, and links the guarantees. */
  stress(network: Network): Network;
}

const raised = (market: Market, places: number[]) =>
  market.stress(withQuotesShifted(market.unstressed, places, BASIS_POINT));

/** For each of the names at `places`, its CS01, which has no value if it has no quotes, and then its jump to default. */
export function sensitivityValuation(market: Market, swap: Swap, places: number[]): Valuation {
  const network = market.stress(market.unstressed);
  const higher = raised(market, places).names;
  const quoted = places.filter((place) => network.names[place].quotes);
  const variants = [
    ...places.map((place) => applyScenario(network, { defaulted: [network.names[place].id] })),
    ...quoted.map((place) => ({ ...network, names: network.names.with(place, higher[place]) })),
  ];
  const valuations = [network, ...variants].map((each) => swapValuation(each, swap));
  return together(valuations, ([base, ...results]) => {
    const changes = results.map((each) => each[SWAP_RESULT.value] - base[SWAP_RESULT.value]);
    return places.flatMap((place, at) => [
      quoted.includes(place) ? changes[places.length + quoted.indexOf(place)] : NaN,
      changes[at],
    ]);
  });
}

/**
 * The same results for all of the swap's members in one pass, if it is a layer of losses that the recursion can value.
 * A basket whose members all pay the same is one too: the layer of the count from nth − 1 to nth.
 */
export function planPoolSensitivities(market: Market, swap: Swap): ValuationPlan | undefined {
  const { terms, members } = swap;
  const whole = market.stress(market.unstressed);
  const { claim, live, left } = swapAtStart(whole, swap);
  if (!claim || swap.trigger !== "DEFAULT" || swap.seller !== undefined || live.length < 2) return undefined;
  const { network } = scopeOf(foldConstantStress(whole), claim.names, claim.rule);
  const [pool, lossRates] = [poolOf(network, terms.maturity), lossRatesOf(network)];
  if (typeof pool === "string" || !lossRates) return undefined;
  const losses = claim.notionals.map((notional, member) => notional * lossRates[member]);
  if (!claim.layer && losses.some((loss) => loss !== losses[0])) return undefined;
  const { attach, detach } = claim.layer ?? { attach: claim.rule.nth - 1, detach: claim.rule.nth };
  const lattice = latticeFor(
    pool,
    outstandingShare(claim.layer ? losses : losses.map(() => 1), attach, detach),
    terms.maturity,
  );
  if (!lattice) return undefined;
  const dates = paymentDates(terms.maturity, terms.frequency);
  const work =
    curvesWork(pool, lattice, terms.maturity, true) +
    live.length * datesWork(dates.length) +
    2 * marginalsWork(network, terms.maturity);
  const valueOf = (legs: Legs) => {
    const value = left * ((claim.layer ? 1 : losses[0]) * legs.payout - terms.spread * annuityOf(legs, terms.accrued));
    return { ...exact(value), engine: poolEngine(network) };
  };
  const run = () => {
    const higher = raised(market, claim.names).names;
    const bumped = {
      ...pool,
      marginals: marginalsOf({ ...network, names: claim.names.map((place) => higher[place]) }, terms.maturity),
    };
    const changes = trancheSensitivities({ pool, bumped }, lattice, dates, fitDiscounting(network, terms.maturity));
    return members.flatMap((place, member) => {
      const own = changes[live.indexOf(member)];
      const [cs01, jump] = own ? [valueOf(own.bumped), valueOf(own.defaulted)] : [exact(0), exact(0)];
      return [whole.names[place].quotes && cs01, jump];
    });
  };
  return work <= PATIENCE ? { work, run } : undefined;
}
