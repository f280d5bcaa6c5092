// A panel lists every obligor at each of some dates. One that has left is simply missing from the later ones.
import { dayNumber, type Day } from "../../common/days.ts";
import { someOf } from "../../common/errors.ts";
import { caution, info, serious, type Notice } from "../../common/notices.ts";
import type { RowsByObligor } from "../traits.ts";
import type { Records } from "./timeline.ts";

/** For each day of the file before the last snapshot, the snapshot after it. */
export type NextSnapshots = Map<Day, Day>;

/** Of an obligor's successive rows in a panel, at least this share stand in successive snapshots. */
const LEAST_REGULARITY = 0.8;
/** Days. Dates that are a month or more apart are likely to be snapshots. */
const SHORTEST_STEP = 27;

/** A snapshot lists at least these shares of the obligors of the one before, and of those with rows on both sides. */
const LEAST_LISTED = { ofLast: 0.1, ofSpanning: 1 / 3 };

/** The days that list enough obligors to be snapshots. A few rows are often dated in between. */
function wellListedDays(histories: RowsByObligor, seen: Day[], days: Day[]): Day[] {
  const places = new Map(days.map((day, place) => [day, place]));
  const [listed, arrivals] = [new Int32Array(days.length), new Int32Array(days.length + 1)];
  for (const [, rows] of histories) {
    const own = [...new Set(rows.map((row) => places.get(seen[row])!))];
    for (const place of own) listed[place]++;
    arrivals[own[0]]++;
    arrivals[own[own.length - 1] + 1]--;
  }
  let [spanning, last] = [0, 0];
  return days.filter((_, place) => {
    spanning += arrivals[place];
    if (listed[place] < Math.max(LEAST_LISTED.ofLast * last, LEAST_LISTED.ofSpanning * spanning)) return false;
    last = listed[place];
    return true;
  });
}

/** The snapshots, if the history is a panel. `isDeclared` says that a header or the user calls it one. */
export function findSnapshots(
  histories: RowsByObligor,
  { seen, ratings }: Records,
  isDeclared: boolean,
): NextSnapshots | undefined {
  const allDays = [...new Set(seen)].sort();
  const days = wellListedDays(histories, seen, allDays);
  const isSnapshot = new Set(days);
  const next: NextSnapshots = new Map();
  let coming = 0;
  for (const day of allDays) {
    if (day === days[coming]) coming++;
    if (coming < days.length) next.set(day, days[coming]);
  }
  let [pairs, successive, unchanged] = [0, 0, 0];
  for (const [, rows] of histories) {
    for (let index = 1; index < rows.length; index++) {
      const [earlier, later] = [rows[index - 1], rows[index]];
      if (seen[earlier] === seen[later]) continue;
      pairs++;
      if (isSnapshot.has(seen[earlier]) && next.get(seen[earlier]) === seen[later]) successive++;
      if (ratings[earlier] === ratings[later]) unchanged++;
    }
  }
  if (pairs === 0 || successive < (isDeclared ? 0.5 : LEAST_REGULARITY) * pairs) return undefined;
  const isSpaced = days.slice(1).every((day, index) => dayNumber(day) - dayNumber(days[index]) >= SHORTEST_STEP);
  const repeatsRatings = unchanged >= (isSpaced ? 1 / 3 : LEAST_REGULARITY) * pairs;
  return isDeclared || (repeatsRatings && seen.length >= 2 * days.length) ? next : undefined;
}

/** `leavers` are the obligors that are missing from a snapshot while their last rating is live. */
export function describeLeavers(leavers: string[], isPanel: boolean, withdraw: boolean | undefined): Notice[] {
  const about = (reason: string) => ({ reason, path: "file.withdrawLeavers", values: { count: leavers.length } });
  if (withdraw && !isPanel) {
    const message =
      "file.withdrawLeavers was not used: the file does not list its obligors at a series of common dates.";
    return [caution(message, about("UNUSED_OPTION"))];
  }
  if (leavers.length === 0 || withdraw === false) return [];
  const who = `${leavers.length} (${someOf(leavers)})`;
  if (withdraw)
    return [info(`Obligors withdrawn at the first snapshot that lacks them: ${who}.`, about("LEAVERS_WITHDRAWN"))];
  const message =
    `The file looks like a series of snapshots. Obligors that drop out of it with a live rating: ${who}. ` +
    "They keep that rating, which makes default rates too low. To withdraw them, set file.withdrawLeavers.";
  return [serious(message, about("PANEL_LEAVERS"))];
}

/** Only the obligors that survived until the first snapshot are in the file, so earlier years show no default. */
export function describeEarlyRatings({ days, seen }: Records): Notice[] {
  const first = seen.reduce((earliest, day) => (day < earliest ? day : earliest));
  const count = days.filter((day) => day < first).length;
  if (count === 0) return [];
  const message =
    `Ratings are dated before the first snapshot, ${first}. Obligors that defaulted or left before it are not in ` +
    `the file, so unless other imports cover those years, estimate only from ${first} on.`;
  return [caution(message, { reason: "RATINGS_BEFORE_SNAPSHOTS", path: "file", values: { count, first } })];
}
