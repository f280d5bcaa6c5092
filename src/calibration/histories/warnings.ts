import { dayFromNumber, DAYS_PER_YEAR } from "../../common/days.ts";
import { unnamed, type Notice } from "../../common/notices.ts";
import type { History, SetAside, Window } from "./spells.ts";

type Counts = SetAside & { withdrawnFromCohort: number };

const FOR_ALL = {
  sameDay: "Records that gave way to a default or a later row of the same day",
  repeated: "Repeated ratings, which are not moves",
  ratedAfterDefault: "Ratings after a default, which still counts, and after which the obligor starts afresh",
  afterWindow: "Records after the window, which were not used",
};

const FOR_SPELLS = {
  withdrawals: "Withdrawals, which end exposure without a move",
  ratedAfterWithdrawal: "Ratings after a withdrawal, with no move counted across the gap",
  defaultsWhileUnrated: "Defaults while withdrawn or not yet rated, which were not counted",
};

const FOR_COHORTS = {
  withdrawnFromCohort: "Cohort members that were left out, as they were withdrawn at the end",
};

export function setAsideWarnings(counts: Counts, forCohorts: boolean): Notice[] {
  const rules = Object.entries({ ...(forCohorts ? FOR_COHORTS : FOR_SPELLS), ...FOR_ALL }) as [keyof Counts, string][];
  return rules.filter(([rule]) => counts[rule] > 0).map(([rule, text]) => unnamed(`${text}: ${counts[rule]}.`));
}

/** Time past the end of the data counts as time without moves, and so thins every rate. */
export function staleEndWarnings(histories: History[], { end }: Window): Notice[] {
  const latest = histories.reduce((day, { days }) => Math.max(day, days.at(-1) ?? day), -Infinity);
  if (latest === -Infinity || end - latest <= DAYS_PER_YEAR) return [];
  return [
    unnamed(
      `The last record is of ${dayFromNumber(latest)}, and its ratings were held until ${dayFromNumber(end)}. ` +
        "If the data end earlier, so should the window, or the rates come out too low.",
    ),
  ];
}

/** A rating that was empty for a smaller share of the window gets no warning. */
const LONG_GAP = 0.1;

/** Aalen-Johansen lets a rating stay put on every day on which nobody held it. */
export function gapWarnings(ratings: string[], daysHeld: number[], { start, end }: Window): Notice[] {
  const gaps = daysHeld.flatMap((days, place) => {
    const empty = 1 - days / (end - start);
    return days > 0 && empty > LONG_GAP ? [`${ratings[place]} (${Math.round(100 * empty)}%)`] : [];
  });
  if (gaps.length === 0) return [];
  return [unnamed(`These ratings were empty for part of the window, so they move too little: ${gaps.join(", ")}.`)];
}
