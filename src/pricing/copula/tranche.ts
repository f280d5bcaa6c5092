// A tranche's legs are linear in the expected share of it that is left at each time. Given the factor, that share is
// linear in each name's default probability too, so its slopes give every name's sensitivities with no repricing.
import { clamp } from "../../common/numbers.ts";
import type { Curve } from "../../numerics/curve.ts";
import type { Discounting } from "../discounting.ts";
import type { Legs } from "../exact/legs.ts";
import { factorNodes } from "./common-factor.ts";
import { ConditionalDefaults, type Pool } from "./conditional.ts";
import type { LossPayoff } from "./lattice.ts";
import { fitPoolCurves, legReader, type LegReader } from "./pool-curves.ts";
import { LossRecursion, type LatticePayoff } from "./recursion.ts";

/** The share of the layer of losses between the amounts `attach` and `detach` that is left. */
export const outstandingShare = (losses: number[], attach: number, detach: number): LossPayoff => ({
  losses,
  reach: detach,
  at: (loss) => clamp((detach - loss) / (detach - attach), 0, 1),
});

/** The legs' change when the share that is lost by each time grows by the curve `lost`. */
function changeInLegs(read: LegReader, lost: Curve): Legs {
  const payout = read.paid(lost);
  const [coupons, principal] = [-read.coupons(lost), -read.principal(lost)];
  return { payout, trigger: payout, coupons, accrual: read.accrued(lost), principal };
}

/** Per unit of the tranche. `outstanding` is its `outstandingShare` on a lattice. */
export function trancheLegs(pool: Pool, outstanding: LatticePayoff, dates: number[], discounting: Discounting): Legs {
  const nodes = factorNodes(pool);
  const defaults = new ConditionalDefaults(pool);
  const recursion = new LossRecursion(outstanding, false);
  const fit = fitPoolCurves(pool, dates[dates.length - 1], [1e-3, 1], (time) => {
    let lost = 0;
    defaults.setTime(time);
    for (const node of nodes) {
      defaults.setNode(node);
      lost += node.weight * (1 - recursion.mean(defaults.probabilities, node.weight));
    }
    return [lost, 1 - lost];
  });
  const [lost, left] = fit.curves;
  const read = legReader(fit, dates, discounting);
  // Rounding can leave a value that is truly zero a little below it.
  const payout = Math.max(0, read.paid(lost));
  return {
    payout,
    trigger: payout,
    coupons: Math.max(0, read.coupons(left)),
    accrual: Math.max(0, read.accrued(lost)),
    principal: Math.max(0, read.principal(left)),
  };
}

/** Per name, the change in `trancheLegs` when it alone takes its marginal in `bumped`, and when it alone defaults now. */
export function trancheSensitivities(
  pools: { pool: Pool; bumped: Pool },
  outstanding: LatticePayoff,
  dates: number[],
  discounting: Discounting,
): { bumped: Legs; defaulted: Legs }[] {
  const { pool } = pools;
  const names = pool.marginals.length;
  const nodes = factorNodes(pool);
  const [defaults, bumped] = [new ConditionalDefaults(pool), new ConditionalDefaults(pools.bumped)];
  const { probabilities } = defaults;
  const recursion = new LossRecursion(outstanding, true);
  const floors = Array.from({ length: 2 * names }, (_, curve) => (curve < names ? 1e-3 : 1));
  const fit = fitPoolCurves(pool, dates[dates.length - 1], floors, (time) => {
    const lost = new Float64Array(2 * names);
    defaults.setTime(time);
    bumped.setTime(time);
    for (const node of nodes) {
      defaults.setNode(node);
      bumped.setNode(node);
      recursion.law(probabilities, node.weight);
      recursion.differentiate(probabilities);
      for (let name = 0; name < names; name++) {
        const slope = -node.weight * recursion.slopes[name];
        lost[name] += slope * (bumped.probabilities[name] - probabilities[name]);
        lost[names + name] += slope * (1 - probabilities[name]);
      }
    }
    return lost;
  });
  const read = legReader(fit, dates, discounting);
  return pool.marginals.map((_, name) => ({
    bumped: changeInLegs(read, fit.curves[name]),
    defaulted: changeInLegs(read, fit.curves[names + name]),
  }));
}
