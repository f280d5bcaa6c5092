// Credit default swaps, baskets and tranches. A member that is in default at time 0 counts as triggered then.
import { badInput } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import type { Network } from "../../model/network.ts";
import { asProbability, unpackLegs, whole, type Protection, type Valuation } from "../claims.ts";
import { fitDiscounting } from "../discounting.ts";
import type { Legs } from "../exact/legs.ts";
import { isLive } from "../influence.ts";
import { paymentDates } from "../schedule.ts";
import { unitPayout, type Trigger } from "../stop-rule.ts";
import { trancheAtStart, type Layer } from "./tranches.ts";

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
  /** Makes it a tranche of the members' default losses, in fractions of their total notional. It then has no seller. */
  layer?: Layer;
  terms: SwapTerms;
}

/** Where each figure stands among the results of `swapValuation`. `value` is to the buyer. */
export const SWAP_RESULT = { protectionLeg: 0, annuity: 1, parSpread: 2, value: 3 } as const;

/** What the defaults at time 0 make of a swap. */
interface SwapAtStart {
  /** Paid at once. */
  paid: number;
  /** The member that has triggered payment already, if one has. */
  trigger?: number;
  /** The share of the premium's notional that is left. */
  left: number;
  /** What is still covered, per unit of that share, and its members. */
  claim?: Protection;
  live: number[];
}

export const annuityOf = ({ coupons, accrual }: Legs, accrued: boolean) => coupons + (accrued ? accrual : 0);

export function swapValuation(network: Network, swap: Swap): Valuation {
  const { terms } = swap;
  const { paid, left, claim } = swapAtStart(network, swap);
  const dates = paymentDates(terms.maturity, terms.frequency);
  const results = (payout: number, premium: number) => {
    const [protection, annuity] = [paid + left * payout, left * premium];
    return [protection, annuity, protection / annuity, protection - terms.spread * annuity];
  };
  if (!claim) return whole([], () => results(0, left > 0 ? risklessAnnuity(network, dates) : 0));
  return whole([{ kind: "legs", ...claim, schedules: [dates] }], ([values]) => {
    const legs = unpackLegs(values);
    return results(legs.payout, annuityOf(legs, terms.accrued));
  });
}

/** Per member, the probability that it is the one that triggers payment. */
export function triggerCauses(network: Network, swap: Swap): Valuation {
  const { trigger, claim, live } = swapAtStart(network, swap);
  if (!claim || trigger !== undefined)
    return whole([], () => swap.members.map((_, member) => Number(member === trigger)));
  return whole([{ kind: "causes", ...claim }], ([values]) => {
    const causes = swap.members.map(() => 0);
    live.forEach((member, position) => (causes[member] = asProbability(values[position])));
    return causes;
  });
}

export function swapAtStart(network: Network, swap: Swap): SwapAtStart {
  const { trigger, members, nth, seller, terms } = swap;
  if (network.copula && trigger !== "DEFAULT") {
    throw badInput(
      `The trigger ${trigger} needs the times of changes of rating, but the model has a copula, which gives only times of default. Use DEFAULT, or leave out the copula.`,
      { reason: "COPULA_WITH_RATING_TRIGGER", path: "trigger", values: { trigger } },
    );
  }
  const claimOn = (live: number[], nth: number): Protection => ({
    network,
    names: [...live.map((member) => members[member]), ...(seller === undefined ? [] : [seller])],
    notionals: live.map((member) => swap.notionals[member]),
    rule: { trigger, members: live.length, nth, hasSeller: seller !== undefined },
    horizon: terms.maturity,
  });
  if (swap.layer) {
    const { notionals, layer, ...start } = trancheAtStart(network, members, swap.notionals, swap.layer);
    const claim = start.live.length > 0 ? { ...claimOn(start.live, start.live.length), notionals, layer } : undefined;
    return { ...start, paid: 1 - start.left, claim };
  }
  if (seller !== undefined && !isLive(network, seller)) return { paid: 0, left: 0, live: [] };
  const indexes = members.map((_, member) => member);
  const fallen = indexes.filter((member) => !isLive(network, members[member]));
  if (fallen.length >= nth) {
    const member = fallen[nth - 1];
    const { recovery, lastLiveRating } = network.names[members[member]];
    return {
      paid: swap.notionals[member] * unitPayout(trigger, recovery, lastLiveRating),
      trigger: member,
      left: 0,
      live: [],
    };
  }
  const live = indexes.filter((member) => isLive(network, members[member]));
  return { paid: 0, left: 1, live, claim: claimOn(live, nth - fallen.length) };
}

function risklessAnnuity(network: Network, dates: number[]): number {
  const discounting = fitDiscounting(network, dates[dates.length - 1]);
  return sum(dates.map((date, period) => (date - (dates[period - 1] ?? 0)) * discounting.riskless(date)));
}
