import { LONGEST_TIME } from "../../common/checks.ts";
import { dayNumber, yearsBetween, type Day } from "../../common/days.ts";
import { badInput } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import type { Notice } from "../../common/notices.ts";
import { transitionMatrix } from "../../model/generator.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { rowShares, unheldRatings, unobservedWarnings, type ObservedMatrix } from "../observed.ts";
import { aalenJohansen } from "./aalen-johansen.ts";
import { anniversaries, countCohorts } from "./cohort.ts";
import { durationRates, durationVariances, tallySpells } from "./duration.ts";
import { cutSpells, type History, type SetAside } from "./spells.ts";
import { dataGapWarnings } from "./data-gaps.ts";
import { gapWarnings, partYearWarnings, setAsideWarnings } from "./warnings.ts";

export type Estimator = "DURATION" | "COHORT" | "POOLED_COHORT" | "AALEN_JOHANSEN";

export interface Study {
  estimator: Estimator;
  from: Day;
  to: Day;
}

export interface MigrationEstimate extends Study, Omit<ObservedMatrix, "counts"> {
  /** Moves. For cohorts, members by their ratings at the two ends. */
  counts: Matrix;
  /** Years spent in each rating. For cohorts, members. */
  exposures: number[];
  starters: number[];
  /** For each probability, the size of a plain sample that would be as precise. */
  sampleSizes: Matrix;
  obligorCount: number;
  setAside: SetAside & { withdrawnFromCohort: number };
  warnings: Notice[];
}

export const isCohort = (estimator: Estimator) => estimator === "COHORT" || estimator === "POOLED_COHORT";

/** `where` is the input that holds the two days, with its full stop, such as "history.". */
export function checkWindow({ from, to }: Omit<Study, "estimator">, where = ""): void {
  if (from >= to)
    throw badInput(`from (${from}) must be before to (${to}).`, {
      reason: "EMPTY_WINDOW",
      path: `${where}from`,
      values: { from, to },
    });
  if (yearsBetween(from, to) > LONGEST_TIME)
    throw badInput(`from and to must be at most ${LONGEST_TIME} years apart.`, {
      reason: "WINDOW_TOO_LONG",
      path: `${where}from`,
      values: { from, to, high: LONGEST_TIME },
    });
}

export function checkStudy({ estimator, from, to }: Study): void {
  checkWindow({ from, to });
  if (estimator === "POOLED_COHORT" && anniversaries(from, to).length < 2) {
    throw badInput(`POOLED_COHORT needs a whole year, but ${from} to ${to} is less. Widen the window, or use COHORT.`, {
      reason: "NO_WHOLE_YEAR",
      path: "to",
      values: { from, to },
    });
  }
}

/** The transition matrix that `histories` on `ratings` show, with all that it rests on. */
export function estimateMigrations(ratings: string[], histories: History[], study: Study): MigrationEstimate {
  checkStudy(study);
  const { estimator, from, to } = study;
  const { warnings, ...found } = (isCohort(estimator) ? fromCohorts : fromSpells)(histories, ratings, study);
  const unobservedRatings = unheldRatings(ratings, found.exposures);
  return {
    ...found,
    estimator,
    from,
    to,
    ratings,
    unobservedRatings,
    warnings: [
      ...unobservedWarnings(unobservedRatings),
      ...warnings,
      ...setAsideWarnings(found.setAside, isCohort(estimator)),
    ],
  };
}

function fromCohorts(histories: History[], { length: size }: string[], { estimator, from, to }: Study) {
  const pooled = estimator === "POOLED_COHORT";
  const boundaries = pooled ? anniversaries(from, to) : [dayNumber(from), dayNumber(to)];
  const window = { start: boundaries[0], end: boundaries[boundaries.length - 1] };
  const { counts, obligorCount, withdrawn } = countCohorts(histories, size, boundaries);
  const members = counts.map(sum);
  return {
    horizon: pooled ? 1 : yearsBetween(from, to),
    matrix: rowShares(counts),
    counts,
    exposures: members,
    starters: members,
    sampleSizes: counts.map((row, rating) => row.map(() => members[rating])),
    obligorCount,
    setAside: { ...cutSpells(histories, size, window).setAside, withdrawnFromCohort: withdrawn },
    warnings: [...partYearWarnings(window, to), ...dataGapWarnings(histories, size, window)],
  };
}

function fromSpells(histories: History[], ratings: string[], { estimator, from, to }: Study) {
  const size = ratings.length;
  const window = { start: dayNumber(from), end: dayNumber(to) };
  const horizon = yearsBetween(from, to);
  const { spells, obligorCount, setAside } = cutSpells(histories, size, window);
  const tally = tallySpells(spells, size);
  const product = estimator === "AALEN_JOHANSEN" ? aalenJohansen(spells, size, window) : undefined;
  const matrix = product?.matrix ?? transitionMatrix(durationRates(tally), horizon);
  const variances = product?.variances ?? durationVariances(tally, horizon);
  const rows = matrix.map((row, rating) => effectiveSizes(row, variances[rating], tally.years[rating] / horizon));
  return {
    horizon,
    matrix,
    counts: tally.moves,
    exposures: tally.years,
    starters: rows.map(({ whole }) => whole),
    sampleSizes: rows.map(({ cells }) => cells),
    obligorCount,
    setAside: { ...setAside, withdrawnFromCohort: 0 },
    warnings: [...gapWarnings(ratings, product?.daysHeld ?? [], window), ...dataGapWarnings(histories, size, window)],
  };
}

/** A variance this small is rounding. */
const NO_VARIANCE = 1e-18;

/**
 * A sample of n has the variance p (1 − p) / n, so a variance implies an n (Korn and Graubard). No cell claims more
 * than its whole row: a move that was never seen has no variance, but may still happen.
 */
function effectiveSizes(row: number[], variances: number[], meanAtRisk: number) {
  const spreads = row.map((probability) => probability * (1 - probability));
  const implied = (spread: number, variance: number) =>
    variance > NO_VARIANCE && spread > 0 ? spread / variance : undefined;
  const whole = implied(sum(spreads), sum(variances)) ?? meanAtRisk;
  return { whole, cells: spreads.map((spread, to) => Math.min(whole, implied(spread, variances[to]) ?? whole)) };
}
