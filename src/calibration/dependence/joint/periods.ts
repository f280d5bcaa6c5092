// The periods within which the cycle is constant.
import { dayNumber, type Day } from "../../../common/days.ts";
import { badInput } from "../../../common/errors.ts";
import { range } from "../../../common/lists.ts";
import { caution, type Notice } from "../../../common/notices.ts";
import type { Spells } from "../../histories/spells.ts";

export const PERIOD_MONTHS = [1, 3, 6, 12];

/** A part of the year is empty if it has less than this share of its due. */
const EMPTY_SHARE = 0.1;

/** `from`, then the last day of each period, as day numbers. They step back from `to`, and keep to month ends if it is one. */
export function periodBoundaries(from: Day, to: Day, months: number): number[] {
  const [year, month, day] = to.split("-").map(Number);
  const monthEnd = (monthsBack: number) => new Date(new Date(0).setUTCFullYear(year, month - monthsBack, 0));
  const wantedDay = monthEnd(0).getUTCDate() === day ? 31 : day;
  const boundaries: number[] = [];
  for (let monthsBack = 0; ; monthsBack += months) {
    const end = monthEnd(monthsBack);
    const boundary = end.getTime() / 86_400_000 - Math.max(0, end.getUTCDate() - wantedDay);
    if (boundary <= dayNumber(from)) return [dayNumber(from), ...boundaries.reverse()];
    boundaries.push(boundary);
  }
}

/**
 * Snapshots date every fall on a few days of the year. Periods shorter than the time between them would be empty and
 * full by turns, which passes for a violent cycle. So they are lengthened until no part of the year is empty.
 */
export function periodForDates(
  spells: Spells,
  { from, to }: { from: Day; to: Day },
  { months, fewestPeriods }: { months: number; fewestPeriods: number },
): { periodMonths: number; warnings: Notice[] } {
  const falls = range(spells.count).filter((spell) => spells.targets[spell] > spells.ratings[spell]);
  const days = Int32Array.from(falls, (spell) => spells.exits[spell]).sort();
  const shareDays = 2 * new Set(days).size <= days.length;
  const suits = (length: number) =>
    !shareDays || !hasEmptySeason(days, periodBoundaries(from, to, length), 12 / length);
  const periodMonths = PERIOD_MONTHS.find((length) => length >= months && suits(length))!;
  if (periodMonths === months) return { periodMonths, warnings: [] };
  const finding = "The downgrades and defaults are dated in only some parts of the year, as in snapshots";
  const cause = { path: "periodMonths", values: { given: months, periodMonths } };
  if (periodBoundaries(from, to, periodMonths).length - 1 < fewestPeriods) {
    throw badInput(
      `${finding}. A cycle then needs ${fewestPeriods} periods of ${periodMonths} months. Widen the window, set cycle ` +
        "to false, or estimate an asset correlation instead.",
      { reason: "DATES_TOO_COARSE", ...cause },
    );
  }
  const message = `${finding}. So periodMonths was raised from ${months} to ${periodMonths}.`;
  return { periodMonths, warnings: [caution(message, { reason: "PERIODS_LENGTHENED", ...cause })] };
}

/** `days` ascend. */
function hasEmptySeason(days: Int32Array, boundaries: number[], seasons: number): boolean {
  const counts = new Array<number>(seasons).fill(0);
  let period = 0;
  for (const day of days) {
    while (boundaries[period + 1] < day) period++;
    counts[period % seasons]++;
  }
  return Math.min(...counts) < (EMPTY_SHARE * days.length) / seasons;
}
