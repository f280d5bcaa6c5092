// Whose default takes a pool's loss, or its count of defaults, past a level. Given the factor, a name does so at t with
// the density of its default, times the chance that the others' loss is short of the level by less than its own.
import { range } from "../../common/lists.ts";
import type { Discounting } from "../discounting.ts";
import type { Legs } from "../exact/legs.ts";
import { factorNodes } from "./common-factor.ts";
import { ConditionalDefaults, type Pool } from "./conditional.ts";
import { fitPoolCurves, legReader } from "./pool-curves.ts";
import { LossRecursion, type LatticePayoff } from "./recursion.ts";

/** A level is a payoff that is 1 until it is passed. A name of the pool that has no loss in it is the seller. */
export const nthDefaultPayoff = (members: number, nth: number): LatticePayoff => ({
  losses: new Array<number>(members).fill(1),
  values: new Float64Array(nth).fill(1),
});

/** A function from a time to the chance that the contract still runs, and each member's density of ending it. */
function passageAt(pool: Pool, level: LatticePayoff) {
  const members = level.losses.length;
  const nodes = factorNodes(pool);
  const defaults = new ConditionalDefaults(pool);
  const recursion = new LossRecursion(level, true);
  const { probabilities } = defaults;
  return (time: number, stretch: number) => {
    const densities = new Float64Array(members);
    let running = 0;
    defaults.setTime(time);
    for (const node of nodes) {
      defaults.setNode(node);
      const weight = node.weight * (probabilities.length > members ? 1 - probabilities[members] : 1);
      running += weight * recursion.mean(probabilities, node.weight);
      recursion.differentiate(probabilities);
      for (let member = 0; member < members; member++) {
        densities[member] -= weight * stretch * defaults.densityOf(member) * recursion.slopes[member];
      }
    }
    return { running, densities };
  };
}

/** Per member, the probability that its default is the one that passes the level by the horizon. */
export function passageCauses(pool: Pool, level: LatticePayoff, horizon: number): Float64Array {
  const at = passageAt(pool, level);
  const floors = level.losses.map(() => 1e-3);
  const { curves } = fitPoolCurves(pool, horizon, floors, (time, stretch) => at(time, stretch).densities);
  return Float64Array.from(curves, (density) => density.integral().at(1));
}

/** The legs for each of `schedules`, of a contract that pays `payouts[i]` if member i passes the level. */
export function passageLegs(
  pool: Pool,
  level: LatticePayoff,
  { payouts, schedules, horizon }: { payouts: number[]; schedules: number[][]; horizon: number },
  discounting: Discounting,
): Legs[] {
  const at = passageAt(pool, level);
  const members = range(payouts.length);
  const largest = payouts.reduce((most, payout) => Math.max(most, payout), 0);
  const fit = fitPoolCurves(pool, horizon, [1e-3, 1e-3, 1e-3 * largest], (time, stretch) => {
    const { running, densities } = at(time, stretch);
    let [trigger, payout] = [0, 0];
    for (const member of members) {
      trigger += densities[member];
      payout += densities[member] * payouts[member];
    }
    return [running, trigger, payout];
  });
  const [running, triggered, paidOut] = [fit.curves[0], fit.curves[1].integral(), fit.curves[2].integral()];
  return schedules.map((dates) => {
    const read = legReader(fit, dates, discounting);
    // Rounding can leave a value that is truly zero a little below it.
    return {
      payout: Math.max(0, read.paid(paidOut)),
      trigger: Math.max(0, read.paid(triggered)),
      coupons: Math.max(0, read.coupons(running)),
      accrual: Math.max(0, read.accrued(triggered)),
      principal: Math.max(0, read.principal(running)),
    };
  });
}
