// The periods of a standard CDS as the ISDA CDS Standard Model values them.
import { actual360, actual365 } from "../../dates/calendar.ts";
import type { CdsSchedule } from "../../dates/cds-schedule.ts";
import type { ResolvedCds, Segment } from "../flat-hazard.ts";

/** Times are in years, ACT/365 from the trade date. */
export interface CurveTimes {
  logDiscount: (time: number) => number;
  /** Ascending: every time at which the forward rate or a hazard may step. */
  knots: number[];
}

/** Premium accrues ACT/360, while time passes ACT/365. */
const ACCRUAL_SPEED = 365 / 360;
const HALF_A_DAY = 0.5 / 365;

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
  return { segments, rebate: schedule.accruedDays / 360, accrualSpeed: ACCRUAL_SPEED };
}
