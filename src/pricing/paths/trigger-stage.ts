import { range, sum } from "../../common/lists.ts";
import { isConstant } from "../../model/factors.ts";
import { defaultRating, type Network } from "../../model/network.ts";
import { earlyDates } from "../../simulation/early-dates.ts";
import { planChain } from "../../simulation/chain/chain-plan.ts";
import type { FactorPath } from "../../simulation/factor-path.ts";
import { RatingChain } from "../../simulation/chain/rating-chain.ts";
import { LEG, LEG_COUNT, type CausesClaim, type LegsClaim } from "../claims.ts";
import { scopeOf } from "../influence.ts";
import { isTriggered, unitPayout } from "../stop-rule.ts";
import { pathDiscounts, type Stage } from "./stage.ts";
import { trancheStage } from "./tranche-stage.ts";

/** How a contract ended on one path. */
interface Ending {
  /** Infinity if it ran to the horizon. */
  time: number;
  /** The member that triggered it and the rating that this left, or −1 if none did. */
  member: number;
  from: number;
}

export function triggerStage(claim: LegsClaim | CausesClaim): Stage {
  if (claim.layer) return trancheStage(claim, claim.layer);
  const { rule, horizon } = claim;
  const { network } = scopeOf(claim.network, claim.names, rule);
  const schedules = claim.kind === "legs" ? claim.schedules : [];
  // The same grid for legs and causes, so that both see the same paths.
  const plan = planChain(network, horizon, earlyDates(network, horizon));
  const defaultPlace = defaultRating(network);
  const open = () => {
    const ending: Ending = { time: Infinity, member: -1, from: -1 };
    const triggered = new Uint8Array(rule.members);
    let count = 0;
    const chain = new RatingChain(plan, (time, name, from, to) => {
      const isMember = name < rule.members;
      if (isMember) {
        if (triggered[name] === 1 || !isTriggered(rule.trigger, plan.names.rating[name], to, defaultPlace))
          return false;
        triggered[name] = 1;
        if (++count < rule.nth) return false;
      } else if (!(rule.hasSeller && name === rule.members && to === defaultPlace)) return false;
      ending.time = time;
      ending.member = isMember ? name : -1;
      ending.from = from;
      return true;
    });
    const pay = claim.kind === "legs" ? legsPayer(network, claim, chain.factors) : payCause;
    return (seed: number, path: number, totals: Float64Array[]) => {
      if (count > 0) triggered.fill(0);
      count = 0;
      ending.time = Infinity;
      ending.member = -1;
      chain.run(seed, path);
      pay(ending, totals[0]);
    };
  };
  const workPerDate = isConstant(network.shortRate) ? 1 : 10;
  return { claims: [claim], work: plan.work + workPerDate * sum(schedules.map((dates) => dates.length)), open };
}

function payCause({ member }: Ending, totals: Float64Array): void {
  if (member >= 0) totals[member]++;
}

function legsPayer(network: Network, { rule, schedules, notionals, horizon }: LegsClaim, factors: FactorPath) {
  const discounts = pathDiscounts(network, horizon, factors);
  const onDates = schedules.map((dates) => discounts.onDates(dates));
  const indexes = range(schedules.length);
  return ({ time, member, from }: Ending, totals: Float64Array) => {
    for (const schedule of indexes) {
      const dates = schedules[schedule];
      const at = LEG_COUNT * schedule;
      let paidUpTo = 0;
      let period = 0;
      for (; period < dates.length && dates[period] < time; paidUpTo = dates[period++]) {
        totals[at + LEG.coupons] += (dates[period] - paidUpTo) * onDates[schedule](period);
      }
      if (period === dates.length) totals[at + LEG.principal] += onDates[schedule](period - 1);
      else if (member >= 0) {
        const discount = discounts.at(time);
        totals[at + LEG.trigger] += discount;
        totals[at + LEG.accrual] += discount * (time - paidUpTo);
        totals[at + LEG.payout] +=
          discount * notionals[member] * unitPayout(rule.trigger, network.names[member].recovery, from);
      }
    }
  };
}
