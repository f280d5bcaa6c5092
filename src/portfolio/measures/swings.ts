// A swing is how far an estimate would move if one more path showed a rare default. Where that falls is unknown, so
// it is the root mean square over the paths. Under importance sampling that allows for the few paths of large weight.
import type { LossDistribution } from "./distribution.ts";
import type { Stake } from "./stakes.ts";

/** Losses are rounded, so one this close to the ceiling is at it. */
const AT_CEILING = 1 - 1e-9;

/** Of the mean of the loss beyond `floor`. */
export function swingOfMean(distribution: LossDistribution, { largest, ceiling }: Stake, floor = -Infinity): number {
  const { losses, weights, totalWeight } = distribution;
  const highest = AT_CEILING * ceiling;
  let squares = 0;
  for (let path = 0; path < losses.length; path++) {
    const rise = Math.min(losses[path] + largest, highest) - Math.max(losses[path], floor);
    if (rise > 0) squares += (weights ? weights[path] * rise : rise) ** 2;
  }
  return Math.sqrt(squares / losses.length) / totalWeight;
}

/** Of the probability of losing more than `loss`: that of one path near there, or of one that a default lifts there. */
export function swingOfProbability(distribution: LossDistribution, stake: Stake, loss: number): number {
  const { losses, sorted, weights, totalWeight } = distribution;
  const outOfReach = loss >= AT_CEILING * stake.ceiling && loss >= sorted[sorted.length - 1];
  if (outOfReach || loss < Math.min(0, sorted[0]) || swingOfMean(distribution, stake) === 0) return 0;
  if (!weights) return 1 / totalWeight;
  let [nearest, squares] = [0, 0];
  for (let path = 0; path < losses.length; path++) {
    const gap = loss - losses[path];
    if (Math.abs(gap) < Math.abs(loss - losses[nearest])) nearest = path;
    if (gap >= 0 && gap < stake.largest) squares += weights[path] ** 2;
  }
  return Math.max(weights[nearest], Math.sqrt(squares / losses.length)) / totalWeight;
}

/** The most that any one path adds to a difference, given the influences on its two sides. */
export function largestSeen({ weights, totalWeight }: LossDistribution, ours: Float64Array, theirs: Float64Array) {
  let largest = 0;
  for (let path = 0; path < ours.length; path++) {
    largest = Math.max(largest, (weights ? weights[path] : 1) * Math.abs(ours[path] - theirs[path]));
  }
  return largest / totalWeight;
}

/** Gaps to the value at risk are told apart in steps of 2^(1/4), from 2^−64 to 2^64. */
const STEPS_PER_DOUBLING = 4;
const MIDDLE_STEP = 64 * STEPS_PER_DOUBLING;

/** The place of a stake in the table of `tailSwings`. */
export const stepOf = (gap: number) =>
  gap > 0 ? Math.max(0, Math.min(2 * MIDDLE_STEP, MIDDLE_STEP + Math.ceil(STEPS_PER_DOUBLING * Math.log2(gap)))) : 0;

/**
 * By `stepOf` a stake, the share of the tail that one path would have if it showed that default. It is Σw² / Σw over the
 * paths that the default would leave or put in the tail, which is the weight that gives the right variance.
 */
export function tailSwings({ losses, weights, totalWeight }: LossDistribution, valueAtRisk: number, mass: number) {
  const swings = new Float64Array(2 * MIDDLE_STEP + 1);
  if (!weights) return swings.fill(1 / (mass * totalWeight));
  const [sums, squares] = [swings.slice(), swings.slice()];
  losses.forEach((loss, path) => {
    const step = stepOf(valueAtRisk - loss);
    sums[step] += weights[path];
    squares[step] += weights[path] ** 2;
  });
  let [total, totalSquares] = [0, 0];
  return swings.map((_, step) => (totalSquares += squares[step]) / (total += sums[step]) / (mass * totalWeight));
}
