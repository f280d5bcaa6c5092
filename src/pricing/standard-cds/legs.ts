// The legs of the ISDA CDS Standard Model. Hazards and forward rates are both piecewise constant, so on a segment where
// neither steps, a default at s after its start has the discounted density weight · hazard · exp(−(hazard + forward) s).
import { actual360, actual365 } from "../../dates/calendar.ts";
import type { CdsSchedule } from "../../dates/cds-schedule.ts";
import type { Steps } from "../../numerics/steps.ts";

/** Times are in years, ACT/365 from the trade date. */
export interface CurveTimes {
  logDiscount(time: number): number;
  /** Ascending: every time at which the forward rate or a hazard may step. */
  knots: number[];
}

interface Segment {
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
}

/** Per unit of notional, at settlement. */
export interface CdsLegs {
  /** Of 1 at default. */
  protection: number;
  /** Clean, per unit of spread. */
  annuity: number;
}

/** Premium accrues ACT/360, while time passes ACT/365. */
const ACCRUAL_SPEED = 365 / 360;
const HALF_A_DAY = 0.5 / 365;
/** Below this exponent the closed forms lose digits, and their series take over. */
const SMALL_EXPONENT = 1e-3;

export function resolveCds(schedule: CdsSchedule, { logDiscount, knots }: CurveTimes): ResolvedCds {
  const timeOf = (day: number) => actual365(schedule.tradeDate, day);
  const atSettlement = logDiscount(timeOf(schedule.settlement));
  const segments: Segment[] = [];
  let [time, logBefore, knot] = [0, 0, 0];
  for (const { start, end, payment } of schedule.periods) {
    const last = timeOf(end - 1);
    const coupon = actual360(start, end) * Math.exp(logDiscount(timeOf(payment)) - atSettlement);
    while (time < last) {
      while (knots[knot] <= time) knot++;
      const next = Math.min(last, knots[knot] ?? last);
      const logAfter = logDiscount(next);
      segments.push({
        end: next,
        length: next - time,
        discount: Math.exp(logBefore - atSettlement),
        forward: (logBefore - logAfter) / (next - time),
        accrued: ACCRUAL_SPEED * (time - timeOf(start - 1) + HALF_A_DAY),
        coupon: next === last ? coupon : 0,
      });
      [time, logBefore] = [next, logAfter];
    }
  }
  return { segments, rebate: schedule.accruedDays / 360 };
}

/** The hazards' knots must be among those that the contract was resolved with. */
export function cdsLegs({ segments, rebate }: ResolvedCds, { knots, values }: Steps): CdsLegs {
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
    annuity += weight * (accrued * mean + ACCRUAL_SPEED * length * moment) + survival * coupon;
  }
  return { protection, annuity };
}
