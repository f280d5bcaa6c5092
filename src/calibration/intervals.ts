// Two-sided confidence intervals. `level` is the coverage, such as 0.95.
import betaincinv from "@stdlib/math-base-special-betaincinv";
import gammaincinv from "@stdlib/math-base-special-gammaincinv";
import { badInput } from "../common/errors.ts";
import type { Matrix } from "../numerics/matrix.ts";
import { normalQuantile } from "../numerics/normal.ts";

export interface Interval {
  lower: number;
  upper: number;
}

/** How well data fix a generator's rates. */
export interface RatePrecision {
  /** Spent in each rating: seen in histories, or expected from a matrix. */
  years: number[];
  /** Only from a matrix, where the moves between its two dates are hidden. */
  standardErrors?: Matrix;
}

export function checkCoverage(level: number): void {
  if (level >= 0.5 && level <= 0.999999) return;
  throw badInput(`level must be a fraction between 0.5 and 0.999999, such as 0.95, but is ${level}.`, {
    reason: "OUT_OF_RANGE",
    path: "level",
    values: { value: level, low: 0.5, high: 0.999999 },
  });
}

/** Fewer effective events than this give a lower bound that underflows. */
const NEXT_TO_NONE = 0.01;

/** Garwood's exact interval for a Poisson rate. With no moves, its upper bound is −ln(tail) / years. */
export function poissonInterval(moves: number, years: number, level: number): Interval {
  const tail = (1 - level) / 2;
  return {
    lower: moves > NEXT_TO_NONE ? gammaincinv(tail, moves) / years : 0,
    upper: gammaincinv(1 - tail, moves + 1) / years,
  };
}

/** Clopper and Pearson's exact interval for a probability that was seen in `trials` trials. */
export function binomialInterval(probability: number, trials: number, level: number): Interval {
  const tail = (1 - level) / 2;
  const [hits, misses] = [probability * trials, (1 - probability) * trials];
  return {
    lower: hits > NEXT_TO_NONE ? betaincinv(tail, hits, misses + 1) : 0,
    upper: misses > NEXT_TO_NONE ? betaincinv(1 - tail, hits + 1, misses) : 1,
  };
}

/** The Poisson interval, widened to the normal one where hidden moves make that wider. */
export function rateInterval(rate: number, years: number, standardError: number, level: number): Interval {
  const { lower, upper } = poissonInterval(rate * years, years, level);
  const margin = normalQuantile((1 + level) / 2) * standardError;
  return { lower: Math.max(0, Math.min(lower, rate - margin)), upper: Math.max(upper, rate + margin) };
}
