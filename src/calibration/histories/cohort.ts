import { dayNumber, isDay, type Day } from "../../common/days.ts";
import { zeros, type Matrix } from "../../numerics/matrix.ts";
import { UNRATED, type History } from "./spells.ts";

interface Cohorts {
  /** Members by their ratings at the two ends of a period, summed over the periods. */
  counts: Matrix;
  /** Obligors that were counted in any period. */
  obligorCount: number;
  /** Members that were left out, as they ended a period withdrawn. */
  withdrawn: number;
}

/** One cohort for each period between neighbouring `boundaries`, which are days in ascending order. */
export function countCohorts(histories: History[], size: number, boundaries: number[]): Cohorts {
  const cohorts = { counts: zeros(size), obligorCount: 0, withdrawn: 0 };
  let lastCounted = -1;
  followCohorts(histories, size, boundaries, (obligor, _, began, ended) => {
    if (ended === UNRATED) return void cohorts.withdrawn++;
    cohorts.counts[began][ended]++;
    if (obligor !== lastCounted) cohorts.obligorCount++;
    lastCounted = obligor;
  });
  return cohorts;
}

/** Visits each obligor, by its place, in each period that it began live. `ended` is UNRATED if it was withdrawn. */
export function followCohorts(
  histories: History[],
  size: number,
  boundaries: number[],
  visit: (obligor: number, period: number, began: number, ended: number) => void,
): void {
  const defaulted = size - 1;
  histories.forEach(({ days, ratings }, obligor) => {
    let held = UNRATED;
    let record = 0;
    for (let boundary = 0; boundary < boundaries.length; boundary++) {
      const began = held;
      let hasDefaulted = false;
      for (; record < days.length && days[record] <= boundaries[boundary]; record++) {
        held = ratings[record];
        hasDefaulted ||= held === defaulted;
      }
      if (began !== UNRATED && began !== defaulted)
        visit(obligor, boundary - 1, began, hasDefaulted ? defaulted : held);
    }
  });
}

/** `from` and its anniversaries up to `to`, as day numbers. That of 29 February is the 28th in common years. */
export function anniversaries(from: Day, to: Day): number[] {
  const days: number[] = [];
  for (let year = Number(from.slice(0, 4)); year <= Number(to.slice(0, 4)); year++) {
    const digits = String(year).padStart(4, "0");
    const day = isDay(digits + from.slice(4)) ? digits + from.slice(4) : `${digits}-02-28`;
    if (day <= to) days.push(dayNumber(day));
  }
  return days;
}
