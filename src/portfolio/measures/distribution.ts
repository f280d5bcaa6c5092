import type { LossSample } from "../simulate.ts";

/** A sample made ready for measures. A path's probability is its weight over `totalWeight`. */
export interface LossDistribution extends LossSample {
  /** Ascending. */
  sorted: Float64Array;
  /** With weights: the weight of `sorted[i]` and of all after it, with a 0 at the end. */
  weightFrom?: Float64Array;
  totalWeight: number;
}

export function distributionOf({ losses, weights }: LossSample): LossDistribution {
  const sorted = new Float64Array(losses).sort();
  if (!weights) return { losses, sorted, totalWeight: losses.length };
  const weightFrom = new Float64Array(losses.length + 1);
  // An atom's whole weight goes to its last place, which changes no quantile.
  losses.forEach((loss, path) => (weightFrom[countUpTo(sorted, loss) - 1] += weights[path]));
  for (let place = losses.length - 1; place >= 0; place--) weightFrom[place] += weightFrom[place + 1];
  return { losses, weights, sorted, weightFrom, totalWeight: weightFrom[0] };
}

/** The least whole number from 0 to `end` at which `holds` is true. It must stay true from there on. */
function firstWhere(end: number, holds: (place: number) => boolean): number {
  let low = 0;
  for (let high = end; low < high;) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export const countUpTo = (sorted: Float64Array, loss: number) => firstWhere(sorted.length, (at) => sorted[at] > loss);
export const countBelow = (sorted: Float64Array, loss: number) => firstWhere(sorted.length, (at) => sorted[at] >= loss);

const probabilityFrom = ({ sorted, weightFrom, totalWeight }: LossDistribution, place: number) =>
  (weightFrom ? weightFrom[place] : sorted.length - place) / totalWeight;

export const probabilityAbove = (distribution: LossDistribution, loss: number) =>
  probabilityFrom(distribution, countUpTo(distribution.sorted, loss));

/** The least loss that is exceeded with a probability of at most `tail`. */
export function lossAtTail(distribution: LossDistribution, tail: number): number {
  // 1 − 0.9 falls a little short of 0.1.
  const within = (place: number) => probabilityFrom(distribution, place + 1) <= tail * (1 + 1e-9);
  return distribution.sorted[firstWhere(distribution.sorted.length - 1, within)];
}

/** The worst outcomes, with exactly the probability `mass`. */
export interface Tail {
  mass: number;
  valueAtRisk: number;
  /** How much of a path with this loss lies in the tail: all, none, or at the value at risk a part. */
  shareOf(loss: number): number;
}

export function tailOf(distribution: LossDistribution, level: number): Tail {
  const mass = 1 - level;
  const valueAtRisk = lossAtTail(distribution, mass);
  const above = probabilityAbove(distribution, valueAtRisk);
  const atom = probabilityFrom(distribution, countBelow(distribution.sorted, valueAtRisk)) - above;
  const part = Math.max(0, (mass - above) / atom);
  return { mass, valueAtRisk, shareOf: (loss) => (loss > valueAtRisk ? 1 : loss === valueAtRisk ? part : 0) };
}
