import { badInput } from "./errors.ts";

/** A calendar day, YYYY-MM-DD. Such strings sort in order of time. */
export type Day = string;

export const DAYS_PER_YEAR = 365.25;
const MS_PER_DAY = 86_400_000;

/** Midnight UTC. */
export const dateOf = (day: Day) => new Date(`${day}T00:00:00Z`);

export function dayOf(date: Date): Day {
  const year = date.getUTCFullYear();
  if (year < 1 || year > 9999) {
    throw badInput(
      `The result would need a date in the year ${year}, and dates run from the year 1 to 9999. Check the dates given.`,
      {
        reason: "DATE_OUT_OF_RANGE",
        values: { year },
      },
    );
  }
  return date.toISOString().slice(0, 10);
}

/** Days since 1970-01-01. */
export const dayNumber = (day: Day) => dateOf(day).getTime() / MS_PER_DAY;
export const dayFromNumber = (days: number): Day => dayOf(new Date(days * MS_PER_DAY));

/** ACT/365.25. */
export const yearsBetween = (from: Day, to: Day) => (dayNumber(to) - dayNumber(from)) / DAYS_PER_YEAR;

export function isDay(text: string): boolean {
  if (!/^(?!0000)\d{4}-\d\d-\d\d$/.test(text)) return false;
  const date = dateOf(text);
  return !Number.isNaN(date.getTime()) && dayOf(date) === text;
}
