// From an obligor's rows to its dated records: when a rating starts, when a default happens, and when it leaves.
import type { Day } from "../../common/days.ts";
import type { NextSnapshots } from "./panel.ts";
import type { Symbols } from "./symbols.ts";

/** A history's columns. Those that the file lacks are empty. */
export interface Records {
  /** When each row's rating was given. */
  days: Day[];
  /** The day that each row describes: its snapshot's, or else `days` itself. */
  seen: Day[];
  symbols: Symbols;
  /** Null is a withdrawal, and undefined no rating. */
  ratings: (string | null | undefined)[];
  flags: (boolean | undefined)[];
  defaultDays: (Day | undefined)[];
  /** The scale's default. */
  defaulted: string;
}

export interface Entry {
  day: Day;
  /** The scale's label. Null is a withdrawal. */
  rating: string | null;
  /** As it was written. */
  symbol: string;
}

const WITHDRAWAL = { rating: null, symbol: "NR" };

export const compareTexts = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/** `rows` are in order of `seen`. `leaves` says whether a snapshot lacks the obligor while its rating is live. */
export function timelineOf(rows: number[], records: Records, snapshots: NextSnapshots | undefined, withdraw: boolean) {
  const { days, seen, symbols, ratings, flags, defaultDays, defaulted } = records;
  const entries: Entry[] = [];
  const addDefault = (day: Day) => entries.push({ day, rating: defaulted, symbol: defaulted });
  const pending = [...new Set(rows.map((row) => defaultDays[row]))].filter((day) => day !== undefined).sort();
  let leaves = false;
  let expected: Day | undefined;
  const leave = (day: Day) => {
    const rating = entries.at(-1)?.rating;
    if (!rating || rating === defaulted || pending.length > 0) return;
    leaves = true;
    if (withdraw) entries.push({ day, ...WITHDRAWAL });
  };

  for (const row of rows) {
    const [rating, symbol, defaultDay] = [ratings[row], symbols[row] ?? "", defaultDays[row]];
    const inDefault = defaultDay ? defaultDay <= seen[row] && flags[row] !== false : flags[row];
    if (rating === undefined && !inDefault) continue;
    if (expected && expected < seen[row] && !inDefault && rating !== defaulted) leave(expected);
    expected = snapshots?.get(seen[row]);
    const precedesDefault = days[row] < (defaultDay ?? seen[row]);
    const isNews = days[row] > (entries.at(-1)?.day ?? "");
    if (inDefault && precedesDefault && isNews && rating !== undefined)
      entries.push({ day: days[row], rating, symbol });
    while (pending.length > 0 && pending[0] <= seen[row]) addDefault(pending.shift() as Day);
    if (inDefault && !defaultDay) addDefault(seen[row]);
    if (inDefault || rating === undefined) continue;
    // A snapshot repeats an old rating date. If the state has changed even so, only the snapshot dates the change.
    const last = entries.at(-1);
    const isStale = seen !== days && last !== undefined && days[row] <= last.day;
    if (!isStale || last.rating !== rating) entries.push({ day: isStale ? seen[row] : days[row], rating, symbol });
  }
  if (expected) leave(expected);
  pending.forEach(addDefault);
  return { entries: entries.sort((a, b) => compareTexts(a.day, b.day)), leaves };
}
