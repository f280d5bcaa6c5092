// How far one rare event on one path would move simulated results.
import { groupBy, range } from "../../common/lists.ts";
import { once } from "../../common/once.ts";
import { LEG, LEG_COUNT, sizeOf, type Claim, type LegsClaim } from "../claims.ts";
import { fitDiscounting } from "../discounting.ts";
import { unitPayout } from "../stop-rule.ts";

/**
 * Per result, its largest change if one of `paths` gained or lost an event. Claims on different networks are compared
 * with each other, so the event is tried in one network at a time.
 */
export function swingsOf(
  claims: Claim[],
  means: Float64Array[],
  paths: number,
  conclude: (means: Float64Array[]) => number[],
): number[] {
  const values = conclude(means);
  const swings = values.map(() => 0);
  for (const [network, own] of groupBy(range(claims.length), (place) => claims[place].network)) {
    const discounting = once(() => fitDiscounting(network, Math.max(...own.map((place) => claims[place].horizon))));
    const stakes = new Map(
      own.map((place) => [place, stakesOf(claims[place], (time) => discounting().riskless(time))]),
    );
    for (const weight of [1 / paths, -1 / paths]) {
      const moved = means.map((each, place) => each.map((mean, at) => mean + weight * (stakes.get(place)?.[at] ?? 0)));
      conclude(moved).forEach((value, at) => {
        if (Number.isFinite(value)) swings[at] = Math.max(swings[at], Math.abs(value - values[at]));
      });
    }
  }
  return swings;
}

/** Roughly what the costliest event adds to each of a claim's amounts on its path. */
function stakesOf(claim: Claim, discount: (time: number) => number): Float64Array {
  const stakes = new Float64Array(sizeOf(claim));
  if (claim.horizon === 0) return stakes;
  if (claim.kind === "causes") return stakes.fill(1);
  if (claim.kind === "horizon") {
    const factor = claim.discounted ? discount(claim.horizon) : 1;
    return stakes.map((_, at) => factor * (claim.stakes?.[at] ?? 1));
  }
  const payout = Math.min(claim.layer ? 1 : Infinity, largestPayout(claim));
  claim.schedules.forEach((dates, schedule) => {
    // The trigger comes half way.
    const maturity = dates[dates.length - 1];
    const legs = stakes.subarray(LEG_COUNT * schedule);
    legs[LEG.trigger] = discount(maturity / 2);
    legs[LEG.payout] = discount(maturity / 2) * payout;
    legs[LEG.coupons] = (-discount(0.75 * maturity) * maturity) / 2;
    legs[LEG.principal] = -discount(maturity);
  });
  return stakes;
}

function largestPayout({ network, names, notionals, rule }: LegsClaim): number {
  return notionals.reduce((largest, notional, member) => {
    const { recovery } = network.names[names[member]];
    return Math.max(largest, ...recovery.map((_, rating) => notional * unitPayout(rule.trigger, recovery, rating)));
  }, 0);
}
