// A recovery is the quantile of a beta law at Φ(√correlation Z + √(1 − correlation) η) (Andersen and Sidenius, 2004).
// Quantiles are slow, so they are tabulated against the normal.
import betaincinv from "@stdlib/math-base-special-betaincinv";
import { range } from "../common/lists.ts";
import { clamp } from "../common/numbers.ts";
import type { RecoveryRisk } from "../model/copula.ts";
import { normalCdf, normalDensity } from "../numerics/normal.ts";

const REACH = 6;
const STEPS_PER_DEVIATION = 16;
const POINTS = 2 * REACH * STEPS_PER_DEVIATION + 1;
/** A book with more distinct recoveries gets tables at this many even steps, and mixes two neighbours. */
const MOST_TABLES = 64;
/** Beyond these, the beta law is as good as a coin, or as a normal. */
const [LEAST_SHAPE, GREATEST_SHAPE] = [1e-3, 1e4];

export interface RandomRecoveries {
  correlation: number;
  /** Per row of the loss table, what its recovery applies to. */
  unsecured: Float64Array;
  /** Per row and last live rating: the mean recovery, and its place among the tables, which may lie between two. */
  means: Float64Array;
  places: Float64Array;
  /** POINTS quantiles for each table. */
  quantiles: Float64Array;
}

export function tabulateRecoveries(risk: RecoveryRisk, unsecured: Float64Array, means: Float64Array): RandomRecoveries {
  const distinct = new Set<number>();
  for (let at = 0; at < means.length && distinct.size <= MOST_TABLES; at++) distinct.add(means[at]);
  const exact = distinct.size <= MOST_TABLES;
  const tabulated = exact ? [...distinct] : range(MOST_TABLES + 1).map((step) => step / MOST_TABLES);
  const quantiles = new Float64Array((tabulated.length + 1) * POINTS);
  tabulated.forEach((mean, table) => quantiles.set(quantilesOf(mean, risk.concentration), table * POINTS));
  const places = means.map((mean) => (exact ? tabulated.indexOf(mean) : mean * MOST_TABLES));
  return { correlation: risk.correlation, unsecured, means, places, quantiles };
}

/** A recovery of 0 or 1 stays fixed. */
function quantilesOf(mean: number, concentration: number): number[] {
  const normals = range(POINTS).map((point) => point / STEPS_PER_DEVIATION - REACH);
  if (mean === 0 || mean === 1) return normals.map(() => mean);
  const [a, b] = [mean * concentration, (1 - mean) * concentration];
  const deviation = Math.sqrt((mean * (1 - mean)) / (1 + concentration));
  const quantileAt = (z: number) => {
    if (Math.min(a, b) > GREATEST_SHAPE) return mean + deviation * z;
    if (Math.max(a, b) < LEAST_SHAPE) return Number(normalCdf(-z) < mean);
    // The upper tail keeps its digits as the lower tail of the mirrored law.
    return z < 0 ? betaincinv(normalCdf(z), a, b) : 1 - betaincinv(normalCdf(-z), b, a);
  };
  return withMean(normals.map(quantileAt), normals, mean);
}

/** Straight lines between the points miss the mean a little. This draws them towards 0 or 1 until they do not. */
function withMean(quantiles: number[], normals: number[], mean: number): number[] {
  let reached = quantiles[0];
  for (let point = 1; point < POINTS; point++) {
    // E[(Z − z)⁺]
    const [from, to] = [point - 1, point].map(
      (at) => normalDensity(normals[at]) - normals[at] * normalCdf(-normals[at]),
    );
    reached += (quantiles[point] - quantiles[point - 1]) * STEPS_PER_DEVIATION * (from - to);
  }
  if (reached >= mean) return quantiles.map((quantile) => (quantile * mean) / reached);
  return quantiles.map((quantile) => 1 - ((1 - quantile) * (1 - mean)) / (1 - reached));
}

/** The recovery at a standard normal, from the table at `place`. */
export function recoveryAt({ quantiles }: RandomRecoveries, place: number, normal: number): number {
  const position = clamp((normal + REACH) * STEPS_PER_DEVIATION, 0, POINTS - 1.000001);
  const point = position | 0;
  const at = (place | 0) * POINTS + point;
  const own = quantiles[at] + (position - point) * (quantiles[at + 1] - quantiles[at]);
  const next = quantiles[at + POINTS] + (position - point) * (quantiles[at + POINTS + 1] - quantiles[at + POINTS]);
  return own + (place - (place | 0)) * (next - own);
}
