// Credit default swaps and baskets. A member that is in default at time 0 counts as triggered then.
import { badInput } from "../../common/errors.ts";
import type { Network } from "../../model/network.ts";
import { asProbability, unpackLegs, whole, type Valuation } from "../claims.ts";
import type { Legs } from "../exact/legs.ts";
import { isLive } from "../influence.ts";
import { paymentDates } from "../schedule.ts";
import { unitPayout, type Trigger } from "../stop-rule.ts";

export interface SwapTerms {
  maturity: number;
  frequency: number;
  spread: number;
  accrued: boolean;
}

export interface Swap {
  trigger: Trigger;
  /** Places in the network. */
  members: number[];
  /** Per member. */
  notionals: number[];
  nth: number;
  seller?: number;
  terms: SwapTerms;
}

/** A fraction a year: 50,000 basis points. A larger number is nearly always in basis points or percent. */
const WIDEST_SPREAD = 5;

export function checkSpread(field: string, spread: number, least: number): number {
  if (spread >= least && spread <= WIDEST_SPREAD) return spread;
  throw badInput(
    `${field} must be a fraction a year between ${least} and ${WIDEST_SPREAD} (0.01 for 100 basis points), but is ${spread}.`,
    { reason: "NOT_A_SPREAD", path: field, values: { value: spread, low: least, high: WIDEST_SPREAD } },
  );
}

export const annuityOf = ({ coupons, accrual }: Legs, accrued: boolean) => coupons + (accrued ? accrual : 0);

/** The results of `swapValuation`, in their order. The value is to the buyer. */
export const SWAP_RESULTS = ["protectionLeg", "annuity", "parSpread", "value"] as const;

export function swapValuation(network: Network, swap: Swap): Valuation {
  const { terms } = swap;
  const results = (protectionLeg: number, annuity: number) => {
    const named = {
      protectionLeg,
      annuity,
      parSpread: protectionLeg / annuity,
      value: protectionLeg - terms.spread * annuity,
    };
    return SWAP_RESULTS.map((result) => named[result]);
  };
  const state = stateAtStart(network, swap);
  if (state.ended) {
    if (state.member === undefined) return whole([], () => results(0, 0));
    const { recovery, lastLiveRating } = network.names[swap.members[state.member]];
    const payout = swap.notionals[state.member] * unitPayout(swap.trigger, recovery, lastLiveRating);
    return whole([], () => results(payout, 0));
  }
  const notionals = state.live.map((member) => swap.notionals[member]);
  const schedules = [paymentDates(terms.maturity, terms.frequency)];
  return whole([{ kind: "legs", ...state.contract, notionals, schedules }], ([values]) => {
    const legs = unpackLegs(values);
    return results(legs.payout, annuityOf(legs, terms.accrued));
  });
}

/** Per member, the probability that it is the one that triggers payment. */
export function triggerCauses(network: Network, swap: Swap): Valuation {
  const state = stateAtStart(network, swap);
  if (state.ended) return whole([], () => swap.members.map((_, member) => (member === state.member ? 1 : 0)));
  return whole([{ kind: "causes", ...state.contract }], ([values]) => {
    const causes = swap.members.map(() => 0);
    state.live.forEach((member, position) => (causes[member] = asProbability(values[position])));
    return causes;
  });
}

/** Either the swap ends at once, through `member` or its seller, or it runs on its `live` members. */
function stateAtStart(network: Network, { trigger, members, nth, seller, terms }: Swap) {
  if (network.copula && trigger !== "DEFAULT") {
    throw badInput(
      `The trigger ${trigger} needs the times of changes of rating, but the model has a copula, which gives only times of default. Use DEFAULT, or leave out the copula.`,
      { reason: "COPULA_WITH_RATING_TRIGGER", path: "trigger", values: { trigger } },
    );
  }
  if (seller !== undefined && !isLive(network, seller)) return { ended: true as const, member: undefined };
  const indexes = members.map((_, member) => member);
  const fallen = indexes.filter((member) => !isLive(network, members[member]));
  if (fallen.length >= nth) return { ended: true as const, member: fallen[nth - 1] };
  const live = indexes.filter((member) => isLive(network, members[member]));
  const names = [...live.map((member) => members[member]), ...(seller === undefined ? [] : [seller])];
  const rule = { trigger, members: live.length, nth: nth - fallen.length, hasSeller: seller !== undefined };
  return { ended: false as const, live, contract: { network, names, rule, horizon: terms.maturity } };
}
