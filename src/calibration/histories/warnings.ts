import { dayFromNumber, type Day } from "../../common/days.ts";
import { caution, info, serious, type Notice } from "../../common/notices.ts";
import type { SetAside, Window } from "./spells.ts";

type Counts = SetAside & { withdrawnFromCohort: number };

type Rules = Partial<Record<keyof Counts, [notice: typeof info, reason: string, text: string]>>;

const FOR_ALL: Rules = {
  sameDay: [caution, "SAME_DAY_RECORDS", "Records that gave way to a default or a later row of the same day"],
  repeated: [info, "REPEATED_RATINGS", "Repeated ratings, which are not moves"],
  ratedAfterDefault: [
    info,
    "RATED_AFTER_DEFAULT",
    "Ratings after a default, which still counts, and after which the obligor starts afresh",
  ],
  afterWindow: [info, "RECORDS_AFTER_WINDOW", "Records after the window, which were not used"],
};

const FOR_SPELLS: Rules = {
  withdrawals: [info, "WITHDRAWALS", "Withdrawals, which end exposure without a move"],
  ratedAfterWithdrawal: [
    info,
    "RATED_AFTER_WITHDRAWAL",
    "Ratings after a withdrawal, with no move counted across the gap",
  ],
  defaultsWhileUnrated: [
    caution,
    "DEFAULTS_WHILE_UNRATED",
    "Defaults while withdrawn or not yet rated, which were not counted",
  ],
};

const FOR_COHORTS: Rules = {
  withdrawnFromCohort: [
    info,
    "WITHDRAWN_FROM_COHORT",
    "Cohort members that were left out, as they were withdrawn at the end",
  ],
};

export function setAsideWarnings(counts: Counts, forCohorts: boolean): Notice[] {
  const rules = Object.entries({ ...(forCohorts ? FOR_COHORTS : FOR_SPELLS), ...FOR_ALL });
  return rules.flatMap(([rule, [notice, reason, text]]) => {
    const count = counts[rule as keyof Counts];
    return count > 0 ? [notice(`${text}: ${count}.`, { reason, values: { count } })] : [];
  });
}

/** For yearly cohorts, whose window ends with the last whole year before `to`. */
export function partYearWarnings(window: Window, to: Day): Notice[] {
  const end = dayFromNumber(window.end);
  if (end >= to) return [];
  const message = `The last whole year ends on ${end}. The days from then to ${to} were left out.`;
  return [caution(message, { reason: "PART_YEAR_LEFT_OUT", path: "to", values: { end, to } })];
}

/** A rating that was empty for a smaller share of the window gets no warning. */
const LONG_GAP = 0.1;

/** Aalen-Johansen lets a rating stay put on every day on which nobody held it. */
export function gapWarnings(ratings: string[], daysHeld: number[], { start, end }: Window): Notice[] {
  const gaps = daysHeld.flatMap((days, place) => {
    const empty = 1 - days / (end - start);
    return days > 0 && empty > LONG_GAP ? [{ rating: ratings[place], empty }] : [];
  });
  if (gaps.length === 0) return [];
  const shown = gaps.map(({ rating, empty }) => `${rating} (${Math.round(100 * empty)}%)`);
  return [
    serious(`These ratings were empty for part of the window, so they move too little: ${shown.join(", ")}.`, {
      reason: "EMPTY_RATINGS",
      values: { ratings: gaps.map(({ rating }) => rating), shares: gaps.map(({ empty }) => empty) },
    }),
  ];
}
