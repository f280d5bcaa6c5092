// A panel lists every obligor at each of some dates. One that has left is simply missing from the later ones.
import { dayNumber, type Day } from "../../common/days.ts";
import { someOf } from "../../common/errors.ts";
import { caution, info, serious, type Notice } from "../../common/notices.ts";
import type { RowsByObligor } from "../traits.ts";
import type { Records } from "./timeline.ts";

/** For each snapshot but the last, the one after it. */
export type NextSnapshots = Map<Day, Day>;

/** Of an obligor's successive rows in a panel, at least this share stand in successive snapshots. */
const LEAST_REGULARITY = 0.8;
/** Days. Dates that are a month or more apart are likely to be snapshots. */
const SHORTEST_STEP = 27;

/** The snapshots, if the history is a panel. `isDeclared` says that a header or the user calls it one. */
export function findSnapshots(
  histories: RowsByObligor,
  { seen, ratings }: Records,
  isDeclared: boolean,
): NextSnapshots | undefined {
  const days = [...new Set(seen)].sort();
  const next = new Map(days.slice(1).map((day, index) => [days[index], day]));
  let [pairs, successive, unchanged] = [0, 0, 0];
  for (const [, rows] of histories) {
    for (let index = 1; index < rows.length; index++) {
      const [earlier, later] = [rows[index - 1], rows[index]];
      if (seen[earlier] === seen[later]) continue;
      pairs++;
      if (next.get(seen[earlier]) === seen[later]) successive++;
      if (ratings[earlier] === ratings[later]) unchanged++;
    }
  }
  if (pairs === 0 || successive < (isDeclared ? 0.5 : LEAST_REGULARITY) * pairs) return undefined;
  const isSpaced = [...next].every(([day, after]) => dayNumber(after) - dayNumber(day) >= SHORTEST_STEP);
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
