// Yearly cohorts, from a table of default counts or from rating histories.
import { checkInteger, checkLabel, LONGEST_TIME } from "../../common/checks.ts";
import { Catalogue } from "../../common/buckets.ts";
import { dayFromNumber, type Day } from "../../common/days.ts";
import { badInput, inQuotes } from "../../common/errors.ts";
import { groupBy, sum } from "../../common/lists.ts";
import { serious, type Notice } from "../../common/notices.ts";
import { MOST_RATINGS } from "../../model/generator.ts";
import { zeros, type Matrix } from "../../numerics/matrix.ts";
import { anniversaries, followCohorts } from "../histories/cohort.ts";
import { checkWindow } from "../histories/estimate.ts";
import { cutSpells, UNRATED, type History } from "../histories/spells.ts";
import { dataGapWarnings } from "../histories/data-gaps.ts";
import { partYearWarnings, setAsideWarnings } from "../histories/warnings.ts";

export type CohortOutcomes = "DEFAULTS" | "MIGRATIONS";

/** The obligors that held a rating at the start of a period of a year, and how many of them defaulted in it. */
export interface DefaultCount {
  period: string;
  rating: string;
  obligors: number;
  defaults: number;
}

export interface Cohorts {
  outcomes: CohortOutcomes;
  /** The live ones. */
  ratings: string[];
  /** Those that have members. */
  periods: string[];
  /** For each period, members by rating and outcome. Outcomes run from best to worst, and the last is default. */
  counts: Matrix[];
  warnings: Notice[];
}

/** The histories of obligors on one scale, with moves counted in (from, to]. */
export interface HistoryWindow {
  /** From best to worst. The last is default. */
  ratings: string[];
  histories: History[];
  from: Day;
  to: Day;
}

export const membersOf = (year: Matrix) => sum(year.map(sum));
export const defaultsOf = (year: Matrix) => sum(year.map((row) => row[row.length - 1]));

const MOST_OBLIGORS = 1e8;

/** `where` is the row's place in the input, with its full stop, such as "counts[3].". */
export function checkDefaultCount({ period, rating, obligors, defaults }: DefaultCount, where = ""): void {
  checkLabel(`${where}period`, period);
  checkLabel(`${where}rating`, rating);
  checkInteger(`${where}obligors`, obligors, 0, MOST_OBLIGORS);
  if (checkInteger(`${where}defaults`, defaults, 0, MOST_OBLIGORS) <= obligors) return;
  throw badInput(
    `${inQuotes(rating)} has ${defaults} defaults in ${inQuotes(period)}, but only ${obligors} obligors.`,
    {
      reason: "MORE_DEFAULTS_THAN_OBLIGORS",
      path: `${where}defaults`,
      values: { period, rating, obligors, defaults },
    },
  );
}

export function cohortsOfCounts(rows: readonly DefaultCount[]): Cohorts {
  const [periods, ratings] = [new Catalogue<string>(), new Catalogue<string>()];
  const places = rows.map((row, index) => {
    checkDefaultCount(row, `counts[${index}].`);
    return [periods.placeOf(row.period), ratings.placeOf(row.rating)];
  });
  refuseTooMany("periods", periods.values.length, LONGEST_TIME);
  refuseTooMany("ratings", ratings.values.length, MOST_RATINGS);
  const counts = periods.values.map(() => zeros(ratings.values.length, 2));
  const filled = new Set<string>();
  rows.forEach(({ period, rating, obligors, defaults }, index) => {
    const [year, grade] = places[index];
    if (filled.has(`${year} ${grade}`)) {
      throw badInput(`counts has ${inQuotes(rating)} twice in ${inQuotes(period)}. Give each once.`, {
        reason: "REPEATED",
        path: `counts[${index}]`,
        values: { period, rating },
      });
    }
    filled.add(`${year} ${grade}`);
    counts[year][grade] = [obligors - defaults, defaults];
  });
  const warnings = partYearPeriodWarnings(periods.values);
  return withMembers({ outcomes: "DEFAULTS", ratings: ratings.values, periods: periods.values, counts, warnings });
}

export function cohortsOfHistories(window: HistoryWindow, outcomes: CohortOutcomes): Cohorts {
  const live = window.ratings.length - 1;
  const { periods, members, warnings } = yearlyCohorts(window);
  const counts = members.map(({ began, ended }) => {
    const year = zeros(live, outcomes === "DEFAULTS" ? 2 : live + 1);
    began.forEach((rating, k) => year[rating][outcomes === "DEFAULTS" ? Number(ended[k] === live) : ended[k]]++);
    return year;
  });
  return withMembers({ outcomes, ratings: window.ratings.slice(0, live), periods, counts, warnings });
}

/** One cohort, by column: each member's place among the histories, and its ratings at the two ends of the year. */
export interface Members {
  obligors: number[];
  began: number[];
  ended: number[];
}

/** One for each whole year from `from`, named by the year of its second day. The withdrawn are left out. */
export function yearlyCohorts({ ratings, histories, from, to }: HistoryWindow) {
  checkWindow({ from, to }, "history.");
  const boundaries = anniversaries(from, to);
  const window = { start: boundaries[0], end: boundaries[boundaries.length - 1] };
  const periods = boundaries.slice(0, -1).map((day) => dayFromNumber(day + 1).slice(0, 4));
  const members = periods.map((): Members => ({ obligors: [], began: [], ended: [] }));
  let withdrawnFromCohort = 0;
  followCohorts(histories, ratings.length, boundaries, (obligor, period, began, ended) => {
    if (ended === UNRATED) return void withdrawnFromCohort++;
    members[period].obligors.push(obligor);
    members[period].began.push(began);
    members[period].ended.push(ended);
  });
  const { setAside } = cutSpells(histories, ratings.length, window);
  const warnings = [
    ...partYearWarnings(window, to),
    ...dataGapWarnings(histories, ratings.length, window),
    ...setAsideWarnings({ ...setAside, withdrawnFromCohort }, true),
  ];
  return { periods, members, warnings };
}

/** Labels such as 2020Q1 and 2020Q2. */
function partYearPeriodWarnings(periods: string[]): Notice[] {
  const byYear = groupBy(periods, (period) => /(19|20)\d\d/.exec(period)?.[0] ?? period);
  const sharing = [...byYear.values()].find(({ length }) => length > 1)?.slice(0, 2);
  if (!sharing) return [];
  const message =
    `The periods ${sharing.map(inQuotes).join(" and ")} seem to lie in one year. Each period is taken as a year of its ` +
    "own, so shorter ones give too low default probabilities, and overlapping ones too narrow intervals.";
  return [serious(message, { reason: "PERIODS_NOT_YEARS", path: "counts", values: { periods: sharing } })];
}

function withMembers(cohorts: Cohorts): Cohorts {
  const hasMembers = (_: unknown, year: number) => membersOf(cohorts.counts[year]) > 0;
  return { ...cohorts, periods: cohorts.periods.filter(hasMembers), counts: cohorts.counts.filter(hasMembers) };
}

function refuseTooMany(what: string, count: number, most: number): void {
  if (count <= most) return;
  throw badInput(`counts has ${count} different ${what}, but may have at most ${most}. Check that column.`, {
    reason: "TOO_MANY",
    path: "counts",
    values: { what, count, most },
  });
}
