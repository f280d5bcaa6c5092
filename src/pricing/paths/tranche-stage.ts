import { range } from "../../common/lists.ts";
import { clamp } from "../../common/numbers.ts";
import { isConstant } from "../../model/factors.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { planChain } from "../../simulation/chain/chain-plan.ts";
import { RatingChain } from "../../simulation/chain/rating-chain.ts";
import { earlyDates } from "../../simulation/early-dates.ts";
import type { FactorPath } from "../../simulation/factor-path.ts";
import { LEG, LEG_COUNT, type CausesClaim, type LegsClaim } from "../claims.ts";
import { exceeds, type Layer } from "../contracts/tranches.ts";
import { scopeOf } from "../influence.ts";
import { pathDiscounts, type Stage } from "./stage.ts";

/** What the defaults of one path take off a tranche, in order of time. */
interface WriteDowns {
  count: number;
  times: Float64Array;
  shares: Float64Array;
  /** The member that took the loss above the attachment, or −1. */
  trigger: number;
}

export function trancheStage(claim: LegsClaim | CausesClaim, { attach, detach }: Layer): Stage {
  const { rule, horizon, notionals } = claim;
  const { network } = scopeOf(claim.network, claim.names, rule);
  const plan = planChain(network, horizon, earlyDates(network, horizon));
  const defaultPlace = defaultRating(network);
  const open = () => {
    const path: WriteDowns = {
      count: 0,
      times: new Float64Array(rule.members),
      shares: new Float64Array(rule.members),
      trigger: -1,
    };
    let loss = 0;
    const chain = new RatingChain(plan, (time, name, from, to) => {
      if (name >= rule.members || to !== defaultPlace) return false;
      const before = Math.max(attach, loss);
      loss += notionals[name] * (1 - network.names[name].recovery[from]);
      if (!exceeds(loss, attach)) return false;
      if (path.count === 0) path.trigger = name;
      path.times[path.count] = time;
      path.shares[path.count++] = (clamp(loss, attach, detach) - before) / (detach - attach);
      return loss >= detach || claim.kind === "causes";
    });
    const pay = claim.kind === "legs" ? legsPayer(network, claim, chain.factors) : payCause;
    return (seed: number, index: number, totals: Float64Array[]) => {
      loss = path.count = 0;
      path.trigger = -1;
      chain.run(seed, index);
      pay(path, totals[0]);
    };
  };
  const dates = claim.kind === "legs" ? claim.schedules.flat().length : 0;
  return {
    claims: [claim],
    work: plan.work + (isConstant(network.shortRate) ? 1 : 10) * (dates + rule.members / 10),
    open,
  };
}

function payCause({ trigger }: WriteDowns, totals: Float64Array): void {
  if (trigger >= 0) totals[trigger]++;
}

function legsPayer(network: Network, { schedules, horizon }: LegsClaim, factors: FactorPath) {
  const discounts = pathDiscounts(network, horizon, factors);
  const onDates = schedules.map((dates) => discounts.onDates(dates));
  const indexes = range(schedules.length);
  return ({ count, times, shares }: WriteDowns, totals: Float64Array) => {
    for (const schedule of indexes) {
      const dates = schedules[schedule];
      const at = LEG_COUNT * schedule;
      let left = 1;
      for (let period = 0, paidUpTo = 0, next = 0; period < dates.length; paidUpTo = dates[period++]) {
        for (; next < count && times[next] <= dates[period]; next++) {
          const paid = shares[next] * discounts.at(times[next]);
          totals[at + LEG.payout] += paid;
          totals[at + LEG.trigger] += paid;
          totals[at + LEG.accrual] += paid * (times[next] - paidUpTo);
          left -= shares[next];
        }
        // A path that uses the tranche up ends there, and has no later discount factors.
        if (left < 1e-12) break;
        const outstanding = left * onDates[schedule](period);
        totals[at + LEG.coupons] += outstanding * (dates[period] - paidUpTo);
        if (period === dates.length - 1) totals[at + LEG.principal] += outstanding;
      }
    }
  };
}
