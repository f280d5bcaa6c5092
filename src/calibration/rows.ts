// Matrices as flat rows, one for each live rating and each rating that it can reach.
import { checkPositiveTime } from "../common/checks.ts";
import { badInput } from "../common/errors.ts";
import { range, sum } from "../common/lists.ts";
import { transitionMatrix, type Generator } from "../model/generator.ts";
import { dot, type Matrix } from "../numerics/matrix.ts";
import type { MigrationEstimate } from "./histories/estimate.ts";
import { binomialInterval, checkCoverage, rateInterval, type Interval, type RatePrecision } from "./intervals.ts";

export interface Cell {
  from: string;
  to: string;
}

/** What an estimate rests on. */
export interface Evidence {
  counts?: Matrix;
  exposures?: number[];
  precision?: RatePrecision;
}

export interface RateRow extends Cell, Partial<Interval> {
  rate: number;
  count?: number;
  exposure?: number;
}

export interface TransitionRow extends Cell {
  probability: number;
}

export interface EstimatedTransitionRow extends TransitionRow, Interval {
  count: number;
  exposure: number;
}

export interface DefaultCurveRow {
  rating: string;
  horizon: number;
  cumulative: number;
  /** Since the horizon before. */
  marginal: number;
  /** Per year, at the horizon, among survivors. Missing if too few survive for floating point. */
  hazard?: number;
}

/** One row from each live rating to each rating, by their places. */
export function cellRows<Row>(ratings: string[], row: (from: number, to: number) => Row): (Cell & Row)[] {
  return range(ratings.length - 1).flatMap((i) => ratings.map((to, j) => ({ from: ratings[i], to, ...row(i, j) })));
}

/** The off-diagonal rates. Those of a rating that nobody held have no interval. */
export function rateRows({ ratings, rates, level, ...evidence }: Generator & Evidence & { level: number }): RateRow[] {
  checkCoverage(level);
  const { counts, exposures, precision } = evidence;
  const interval = (from: number, to: number) =>
    precision && from !== to && precision.years[from] > 0 && exposures?.[from] !== 0
      ? rateInterval(rates[from][to], precision.years[from], precision.standardErrors?.[from][to] ?? 0, level)
      : undefined;
  return cellRows(ratings, (from, to) => ({
    rate: rates[from][to],
    count: counts?.[from][to],
    exposure: exposures?.[from],
    ...interval(from, to),
  })).filter(({ from, to }) => from !== to);
}

export const transitionRows = (ratings: string[], matrix: Matrix): TransitionRow[] =>
  cellRows(ratings, (from, to) => ({ probability: matrix[from][to] }));

export function estimatedRows(input: { estimate: MigrationEstimate; level: number }): EstimatedTransitionRow[] {
  const { ratings, matrix, counts, exposures, sampleSizes } = input.estimate;
  checkCoverage(input.level);
  return cellRows(ratings, (from, to) => ({
    probability: matrix[from][to],
    count: counts[from][to],
    exposure: exposures[from],
    ...binomialInterval(matrix[from][to], sampleSizes[from][to], input.level),
  }));
}

/** By rating, then by horizon. */
export function defaultCurveRows({ ratings, rates, horizons }: Generator & { horizons: number[] }): DefaultCurveRow[] {
  horizons.forEach((horizon, k) => {
    checkPositiveTime(`horizons[${k}]`, horizon);
    if (horizon <= horizons[k - 1])
      throw badInput(`horizons must ascend, but ${horizon} follows ${horizons[k - 1]}.`, {
        reason: "NOT_ASCENDING",
        path: `horizons[${k}]`,
        values: { value: horizon, previous: horizons[k - 1] },
      });
  });
  const last = ratings.length - 1;
  const defaultRates = rates.map((row) => row[last]);
  const matrices = horizons.map((horizon) => transitionMatrix(rates, horizon));
  return ratings.slice(0, last).flatMap((rating, from) =>
    horizons.map((horizon, k) => {
      const row = matrices[k][from];
      const survival = sum(row.slice(0, last));
      const marginal = Math.max(0, row[last] - (k > 0 ? matrices[k - 1][from][last] : 0));
      const hazard = survival > 1e-290 ? dot(row, defaultRates) / survival : undefined;
      return { rating, horizon, cumulative: row[last], marginal, hazard };
    }),
  );
}
