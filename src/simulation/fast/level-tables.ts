// The tables from which the kernel reads default curves. An octave table holds f(x) at 128 even steps in each octave
// of x, so that a straight line between two entries is within about 1e-5 of a power law, whatever the size of x.
import studentQuantile from "@stdlib/stats-base-dists-t-quantile";
import { range, sum } from "../../common/lists.ts";
import { once } from "../../common/once.ts";
import { transitionMatrix } from "../../model/generator.ts";
import { dot, type Matrix } from "../../numerics/matrix.ts";
import { normalCdf, normalQuantile } from "../../numerics/normal.ts";
import { LAYOUT } from "./layout.ts";

const { LOWEST_OCTAVE, OCTAVE_TABLE_LENGTH, STEPS_PER_OCTAVE, NORMAL_REACH, STEPS_PER_DEVIATION } = LAYOUT.constants;
/** A survival of e^−40 counts as none. */
const HIGHEST_LEVEL = 40;
/** Stands for infinity, in a form that can be interpolated in single precision. */
const FAR = 1e37;

const octavePoints = once(() =>
  Float64Array.from(range(OCTAVE_TABLE_LENGTH), (entry) => {
    const octave = Math.floor(entry / STEPS_PER_OCTAVE);
    return 2 ** (LOWEST_OCTAVE + octave) * (1 + entry / STEPS_PER_OCTAVE - octave);
  }),
);

/** The quantile at a probability of 1 − e^(−level), from the nearer tail. */
function thresholdsOf(quantile: (probability: number) => number, highest: number): Float32Array {
  const thresholdAt = (level: number) =>
    level < Math.LN2 ? quantile(-Math.expm1(-level)) : -quantile(Math.exp(-level));
  const top = Math.min(FAR, thresholdAt(highest));
  const table = Float32Array.from(octavePoints(), (level) =>
    level < highest ? Math.min(top, thresholdAt(level)) : top,
  );
  return table.fill(-FAR, 0, 1);
}

export const normalTables = once(() => {
  const lastByQuantile = 600;
  const normalThresholds = thresholdsOf(normalQuantile, lastByQuantile);
  octavePoints().forEach((level, entry) => {
    // Solves level = z²/2 + ln(z √(2π)).
    if (level >= lastByQuantile) normalThresholds[entry] = Math.sqrt(2 * level - Math.log(4 * Math.PI * level));
  });
  const normalLevels = Float32Array.from(range(2 * NORMAL_REACH * STEPS_PER_DEVIATION + 2), (entry) => {
    const z = entry / STEPS_PER_DEVIATION - NORMAL_REACH;
    return entry === 0 ? 0 : z < 0 ? -Math.log1p(-normalCdf(z)) : -Math.log(normalCdf(-z));
  });
  return { normalLevels, normalThresholds };
});

let lastStudent: { degreesOfFreedom: number; table: Float32Array } | undefined;

export function studentThresholds(degreesOfFreedom: number): Float32Array {
  if (lastStudent?.degreesOfFreedom !== degreesOfFreedom) {
    const table = thresholdsOf((probability) => studentQuantile(probability, degreesOfFreedom), HIGHEST_LEVEL);
    lastStudent = { degreesOfFreedom, table };
  }
  return lastStudent.table;
}

/** For a generator whose fastest exit is 1: each live rating's cumulative default hazard, and its inverse. */
export function ratingTables(rates: Matrix): { ratingLevels: Float32Array; ratingReadings: Float32Array } {
  const live = rates.length - 1;
  const readings = octavePoints();
  const levels = range(live).map(() => new Float64Array(OCTAVE_TABLE_LENGTH));
  let step = transitionMatrix(rates, readings[0]);
  let defaulted = step.map((row) => row[live]);
  let alive = step.map((row) => sum(row.slice(0, live)));
  const after = (chances: number[]) => step.map((row) => dot(row, chances));
  for (let entry = 1; entry < OCTAVE_TABLE_LENGTH; entry++) {
    if (entry % STEPS_PER_OCTAVE === 1) step = transitionMatrix(rates, readings[entry] - readings[entry - 1]);
    [defaulted, alive] = [after(defaulted), after(alive)];
    for (let rating = 0; rating < live; rating++) {
      const level = defaulted[rating] < 0.5 ? -Math.log1p(-defaulted[rating]) : -Math.log(alive[rating]);
      levels[rating][entry] = Math.min(HIGHEST_LEVEL, level);
    }
    if (alive.every((chance) => chance < 1e-18)) {
      for (const own of levels) own.fill(HIGHEST_LEVEL, entry);
      break;
    }
  }
  const ratingLevels = new Float32Array(live * OCTAVE_TABLE_LENGTH);
  const ratingReadings = new Float32Array(ratingLevels.length);
  levels.forEach((own, rating) => {
    ratingLevels.set(own, rating * OCTAVE_TABLE_LENGTH);
    ratingReadings.set(inverseOf(own), rating * OCTAVE_TABLE_LENGTH);
  });
  return { ratingLevels, ratingReadings };
}

function inverseOf(values: Float64Array): Float64Array {
  const points = octavePoints();
  let entry = 1;
  return points.map((value) => {
    while (entry < values.length && values[entry] < value) entry++;
    if (entry === values.length) return FAR;
    const part = (value - values[entry - 1]) / (values[entry] - values[entry - 1]);
    return points[entry - 1] + part * (points[entry] - points[entry - 1]);
  });
}
