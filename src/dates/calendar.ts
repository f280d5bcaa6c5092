// Days here are whole numbers, counted from 1970-01-01. Business days are Monday to Friday, with no holidays.

const MS_PER_DAY = 86_400_000;
/** 1970-01-01 was a Thursday. */
const DAYS_SINCE_MONDAY_AT_ZERO = 3;

/** Months since January 1970. */
export function monthOf(day: number): number {
  const date = new Date(day * MS_PER_DAY);
  return 12 * (date.getUTCFullYear() - 1970) + date.getUTCMonth();
}

/** `month` counts as in `monthOf`. */
export const dayInMonth = (month: number, dayOfMonth: number) => Date.UTC(1970, month, dayOfMonth) / MS_PER_DAY;

export const isBusinessDay = (day: number) => (((day + DAYS_SINCE_MONDAY_AT_ZERO) % 7) + 7) % 7 < 5;

/** The first business day on or after `day`. */
export function following(day: number): number {
  while (!isBusinessDay(day)) day++;
  return day;
}

export function addBusinessDays(day: number, count: number): number {
  for (let added = 0; added < count; added++) day = following(day + 1);
  return day;
}

/** Years, ACT/360. */
export const actual360 = (from: number, to: number) => (to - from) / 360;

/** Years, ACT/365 fixed. */
export const actual365 = (from: number, to: number) => (to - from) / 365;
