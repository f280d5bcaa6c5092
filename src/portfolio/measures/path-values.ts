// Arithmetic on one number per path. Each is a loop of its own, since one that took a function would be several times
// slower.
import type { LossDistribution } from "./distribution.ts";

export function minus(values: Float64Array, amount: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let path = 0; path < values.length; path++) result[path] = values[path] - amount;
  return result;
}

/** In place. */
export function square(values: Float64Array): Float64Array {
  for (let path = 0; path < values.length; path++) values[path] *= values[path];
  return values;
}

/** In place. */
export function divide(values: Float64Array, divisor: number): Float64Array {
  for (let path = 0; path < values.length; path++) values[path] /= divisor;
  return values;
}

/** In place. */
export function subtract(values: Float64Array, others: Float64Array): Float64Array {
  for (let path = 0; path < values.length; path++) values[path] -= others[path];
  return values;
}

export function excessOver(losses: Float64Array, threshold: number): Float64Array {
  const result = new Float64Array(losses.length);
  for (let path = 0; path < losses.length; path++) result[path] = Math.max(0, losses[path] - threshold);
  return result;
}

/** `valueOf` each loss, for a function that changes only at `threshold`. */
export function stepAt(losses: Float64Array, threshold: number, valueOf: (loss: number) => number): Float64Array {
  const [below, at, above] = [valueOf(-Infinity), valueOf(threshold), valueOf(Infinity)];
  const result = new Float64Array(losses.length);
  for (let path = 0; path < losses.length; path++) {
    result[path] = losses[path] > threshold ? above : losses[path] < threshold ? below : at;
  }
  return result;
}

export function meanOf({ weights, totalWeight }: LossDistribution, values: Float64Array): number {
  let total = 0;
  for (let path = 0; path < values.length; path++) total += (weights ? weights[path] : 1) * values[path];
  return total / totalWeight;
}

/** The standard error of a weighted mean, given each path's deviation from it: `own` less `ratio` times `other`. */
export function errorOf({ weights, totalWeight }: LossDistribution, own: Float64Array, ratio = 0, other = own): number {
  let squares = 0;
  for (let path = 0; path < own.length; path++) {
    const deviation = (weights ? weights[path] : 1) * (own[path] - ratio * other[path]);
    squares += deviation * deviation;
  }
  return Math.sqrt(squares) / totalWeight;
}
