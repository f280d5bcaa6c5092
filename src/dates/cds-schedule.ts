// The dates of a standard credit default swap, under ISDA's conventions with the half-yearly roll of 2015.
import { addBusinessDays, dayInMonth, following, monthOf } from "./calendar.ts";

const ROLL_DAY = 20;
/** January is month 0. */
const MARCH = 2;
const SETTLEMENT_LAG = 3;

export interface CouponPeriod {
  start: number;
  /** The first day that does not accrue. */
  end: number;
  payment: number;
}

export interface CdsSchedule {
  tradeDate: number;
  maturity: number;
  settlement: number;
  /** From the first period's start to the day after the trade. */
  accruedDays: number;
  periods: CouponPeriod[];
}

/** Of March and every `interval`th month from it, the latest whose `dateIn` is on or before `day`. */
function latestMonth(day: number, interval: number, dateIn: (month: number) => number): number {
  const month = MARCH + interval * Math.floor((monthOf(day) - MARCH) / interval);
  return dateIn(month) <= day ? month : month - interval;
}

const twentieth = (month: number) => dayInMonth(month, ROLL_DAY);
const couponDate = (month: number) => following(twentieth(month));

/** The latest 20 March or 20 September, plus three months, plus the tenor. It is never moved off a weekend. */
export const maturityOfTenor = (tradeDate: number, months: number) =>
  twentieth(latestMonth(tradeDate, 6, twentieth) + 3 + months);

/** Whether it is the 20th of March, June, September or December. */
export const isStandardMaturity = (day: number) => twentieth(latestMonth(day, 3, twentieth)) === day;

/** `maturity` is after `tradeDate`. */
export function cdsSchedule(tradeDate: number, maturity: number): CdsSchedule {
  const stepIn = tradeDate + 1;
  let month = latestMonth(stepIn, 3, couponDate);
  let start = couponDate(month);
  const accruedDays = stepIn - start;
  const periods: CouponPeriod[] = [];
  for (let end; (end = couponDate((month += 3))) < maturity; start = end) periods.push({ start, end, payment: end });
  periods.push({ start, end: maturity + 1, payment: following(maturity) });
  return { tradeDate, maturity, settlement: addBusinessDays(tradeDate, SETTLEMENT_LAG), accruedDays, periods };
}
