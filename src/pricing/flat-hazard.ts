// The legs of a CDS where hazards and forward rates are both piecewise constant. On a segment where neither steps, a
// default at s after its start has the discounted density weight · hazard · exp(−(hazard + forward) s).
import type { Steps } from "../numerics/steps.ts";

export interface Segment {
  end: number;
  length: number;
  /** From the segment's start to settlement. */
  discount: number;
  forward: number;
  /** The years of premium that a default at the segment's start owes. */
  accrued: number;
  /** The discounted coupon, per unit of spread, that survival to the segment's end earns. */
  coupon: number;
}

/** A contract with its dates and discount factors resolved, to be valued on many hazard curves. */
export interface ResolvedCds {
  segments: Segment[];
  /** Per unit of spread: the premium that the seller hands back at settlement. */
  rebate: number;
  /** The years of premium that accrue in a year of the curves' time. */
  accrualSpeed: number;
}

/** Per unit of notional, at settlement. */
export interface CdsLegs {
  /** Of 1 at default. */
  protection: number;
  /** Clean, per unit of spread. */
  annuity: number;
}

/** Below this exponent the closed forms lose digits, and their series take over. */
const SMALL_EXPONENT = 1e-3;

/** The hazards' knots must be among those that the contract was resolved with. */
export function cdsLegs({ segments, rebate, accrualSpeed }: ResolvedCds, { knots, values }: Steps): CdsLegs {
  let [protection, annuity, survival, step] = [0, -rebate, 1, 0];
  for (const { end, length, discount, forward, accrued, coupon } of segments) {
    while (step < knots.length && knots[step] < end) step++;
    const hazardTime = values[step] * length;
    const x = hazardTime + forward * length;
    // The integrals of exp(−xu) and of u·exp(−xu) over u from 0 to 1. Negative rates can make x zero.
    const small = Math.abs(x) < SMALL_EXPONENT;
    const mean = small ? 1 - x * (1 / 2 - x * (1 / 6 - x / 24)) : -Math.expm1(-x) / x;
    const moment = small ? 1 / 2 - x * (1 / 3 - x * (1 / 8 - x / 30)) : (mean - 1) / x + mean;
    const weight = survival * discount * hazardTime;
    protection += weight * mean;
    survival *= Math.exp(-hazardTime);
    annuity += weight * (accrued * mean + accrualSpeed * length * moment) + survival * coupon;
  }
  return { protection, annuity };
}
