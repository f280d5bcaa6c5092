import type { Factor } from "../model/factors.ts";
import type { Random } from "../numerics/random.ts";
import { gaussLegendre } from "../numerics/quadrature.ts";

/** Andersen's switch between the two branches of his scheme, on variance / mean². */
const QUADRATIC_UP_TO = 1.5;
const RULE = gaussLegendre(4);

/** Where a moment's two coefficients begin. A moment is coefficient[0] + coefficient[1] · the value at the start. */
const MEAN = 0;
const AREA = 2;
const VARIANCE = 4;
const COVARIANCE = 6;
const AREA_VARIANCE = 8;
export const MOMENTS_PER_STEP = 10;

/** (1 − e^(−rate · time)) / rate, which is `time` at a rate of zero. */
const decayed = (rate: number, time: number) => (rate * time < 1e-12 ? time : -Math.expm1(-rate * time) / rate);

/** Writes the first two moments of a factor's value and area (its integral) after a step without jumps. */
export function writeMoments(moments: Float64Array, at: number, factor: Factor, step: number): void {
  const { meanReversion: speed, level, volatility } = factor;
  const span = decayed(speed, step);
  moments[at + MEAN] = level * speed * span;
  moments[at + MEAN + 1] = Math.exp(-speed * step);
  moments[at + AREA] = level * Math.max(0, step - span);
  moments[at + AREA + 1] = span;
  moments.fill(0, at + VARIANCE, at + MOMENTS_PER_STEP);
  if (volatility === 0) return;
  // A shock at time u, of variance σ² E[X(u)] du, adds e^(−κ(h − u)) to the value and decayed(κ, h − u) to the area.
  const pieces = Math.min(64, Math.ceil(speed * step) || 1);
  for (let piece = 0; piece < pieces; piece++) {
    for (let node = 0; node < RULE.nodes.length; node++) {
      const time = (step * (piece + RULE.nodes[node])) / pieces;
      const weight = (volatility * volatility * step * RULE.weights[node]) / pieces;
      const pulled = speed * decayed(speed, time);
      const toArea = decayed(speed, step - time);
      const toValue = 1 - speed * toArea;
      addShock(moments, at + VARIANCE, weight * toValue * toValue, level, pulled);
      addShock(moments, at + COVARIANCE, weight * toValue * toArea, level, pulled);
      addShock(moments, at + AREA_VARIANCE, weight * toArea * toArea, level, pulled);
    }
  }
}

/** E[X(u)] = level · pulled + X(0) · (1 − pulled) */
function addShock(moments: Float64Array, at: number, size: number, level: number, pulled: number): void {
  moments[at] += size * level * pulled;
  moments[at + 1] += size * Math.max(0, 1 - pulled);
}

/**
 * Moves `state`, a factor's [value, integral], over one step. The value follows Andersen's quadratic-exponential
 * scheme, which holds whether or not the factor reaches zero. The area is its regression on the value plus noise, so
 * that the means, variances and covariance of the two are exact.
 */
export function stepFactor(state: Float64Array, moments: Float64Array, at: number, random: Random): void {
  const start = state[0];
  const mean = moments[at + MEAN] + moments[at + MEAN + 1] * start;
  const meanArea = moments[at + AREA] + moments[at + AREA + 1] * start;
  const variance = moments[at + VARIANCE] + moments[at + VARIANCE + 1] * start;
  // Every step takes the same numbers from the stream, so that paths from different starting values stay together.
  const normal = random.normal();
  const uniform = random.uniform();
  const noise = 2 * random.uniform() - 1;
  const dispersion = variance / (mean * mean);
  if (!(dispersion > 1e-30 && dispersion < 1e30)) {
    state[0] = mean;
    state[1] += meanArea;
    return;
  }
  let value: number;
  if (dispersion <= QUADRATIC_UP_TO) {
    // Andersen's a (b + Z)², with a b² = centre and a = mean − centre.
    const centre = Math.sqrt(mean * mean - variance / 2);
    const root = Math.sqrt(centre) + Math.sqrt(variance / (2 * (mean + centre))) * normal;
    value = root * root;
  } else {
    const positive = 2 / (dispersion + 1);
    value = uniform < positive ? (mean / positive) * Math.log(positive / uniform) : 0;
  }
  const covariance = moments[at + COVARIANCE] + moments[at + COVARIANCE + 1] * start;
  const areaVariance = moments[at + AREA_VARIANCE] + moments[at + AREA_VARIANCE + 1] * start;
  const slope = Math.min(covariance / variance, meanArea / mean);
  const area = meanArea + slope * (value - mean);
  // Noise in proportion to the area, and no larger, keeps it from turning negative.
  const explained = slope * slope * variance;
  const spread = (3 * (areaVariance - explained)) / (meanArea * meanArea + explained);
  state[0] = value;
  state[1] += area * (1 + (spread > 0 ? Math.sqrt(Math.min(1, spread)) * noise : 0));
}
