const SMALL_MEAN = 50;

/** A count beyond which a Poisson law of this mean has a mass below 1e-17. */
export const poissonReach = (mean: number) => Math.ceil(mean + 8.6 * Math.sqrt(mean) + 10);

/**
 * Writes the Poisson probabilities of the counts up to `poissonReach(mean)` into `into`, from the first count that
 * is not negligible, which it returns. A large mean goes outward from the mode, so that nothing underflows.
 */
export function poissonWeights(mean: number, into: Float64Array): number {
  const last = poissonReach(mean);
  if (mean < SMALL_MEAN) {
    let weight = (into[0] = Math.exp(-mean));
    for (let count = 1; count <= last; count++) into[count] = weight *= mean / count;
    return 0;
  }
  const mode = Math.floor(mean);
  let total = (into[mode] = 1);
  for (let count = mode + 1, weight = 1; count <= last; count++) total += into[count] = weight *= mean / count;
  let first = mode;
  for (let weight = 1; first > 0 && weight > 1e-40; first--) total += into[first - 1] = weight *= first / mean;
  const scale = 1 / total;
  for (let count = first; count <= last; count++) into[count] *= scale;
  return first;
}
