// The law of a driver's increment over `time` years. Every part is centred.
import { range } from "../common/lists.ts";
import type { Random } from "../numerics/random.ts";
import type { LevyPiece, Merton, Nig } from "./spec.ts";

const nigGamma = ({ alpha, beta }: Nig) => Math.sqrt((alpha - beta) * (alpha + beta));

/** Entry r is the cumulant of order r, for r below `count`. */
export function cumulants({ variance = 0, merton, nig }: LevyPiece, time: number, count: number): number[] {
  const parts = [[0, 0, variance], merton ? mertonCumulants(merton, count) : [], nig ? nigCumulants(nig, count) : []];
  return range(count).map((order) =>
    order < 2 ? 0 : time * parts.reduce((total, part) => total + (part[order] ?? 0), 0),
  );
}

export const standardDeviation = (piece: LevyPiece, time: number) => Math.sqrt(cumulants(piece, time, 3)[2]);

/** The root mean square of the jumps, each weighted by its share of their variance. Zero if there are none. */
export function jumpSize(piece: LevyPiece): number {
  const [, , second, , fourth] = cumulants({ ...piece, variance: 0 }, 1, 5);
  return second > 0 ? Math.sqrt(fourth / second) : 0;
}

/** The rate times the raw moments of one jump. */
function mertonCumulants({ rate, mean, standardDeviation }: Merton, count: number): number[] {
  const values = [rate, rate * mean];
  for (let r = 2; r < count; r++) values.push(mean * values[r - 1] + (r - 1) * standardDeviation ** 2 * values[r - 2]);
  return values;
}

/** The derivatives at 0 of −δ s(u), where s² = α² − (β + u)², from the power series of s. */
function nigCumulants(nig: Nig, count: number): number[] {
  const square = [NaN, -2 * nig.beta, -1];
  const series = [nigGamma(nig)];
  const values = [0];
  for (let r = 1, factorial = 1; r < count; factorial *= ++r) {
    let coefficient = square[r] ?? 0;
    for (let k = 1; k < r; k++) coefficient -= series[k] * series[r - k];
    series.push(coefficient / (2 * series[0]));
    values.push(-nig.delta * factorial * series[r]);
  }
  return values;
}

/** ln E exp(loading · increment). */
export function logMeanGrowth({ variance = 0, merton, nig }: LevyPiece, time: number, loading: number): number {
  let yearly = (variance * loading ** 2) / 2;
  if (merton?.rate) {
    const drift = merton.mean * loading;
    yearly += merton.rate * (Math.expm1(drift + (merton.standardDeviation * loading) ** 2 / 2) - drift);
  }
  if (nig) {
    const [gamma, tilted] = [nigGamma(nig), nigGamma({ ...nig, beta: nig.beta + loading })];
    yearly += nig.delta * loading * ((2 * nig.beta + loading) / (gamma + tilted) - nig.beta / gamma);
  }
  return yearly * time;
}

export function drawIncrement({ variance = 0, merton, nig }: LevyPiece, time: number, random: Random): number {
  // Given the number of jumps and the inverse Gaussian clock, the increment is normal.
  let mean = 0;
  let spread = variance * time;
  if (merton) {
    const expected = merton.rate * time;
    let jumps = 0;
    for (let arrival = random.exponential(); arrival < expected; arrival += random.exponential()) jumps++;
    mean += (jumps - expected) * merton.mean;
    spread += jumps * merton.standardDeviation ** 2;
  }
  if (nig) {
    const expected = (nig.delta * time) / nigGamma(nig);
    const clock = drawInverseGaussian(expected, (nig.delta * time) ** 2, random);
    mean += nig.beta * (clock - expected);
    spread += clock;
  }
  return mean + Math.sqrt(spread) * random.normal();
}

/** By Michael, Schucany and Haas' method, from the larger root so that nothing cancels. */
function drawInverseGaussian(mean: number, shape: number, random: Random): number {
  const half = (mean * random.normal() ** 2) / (2 * shape);
  const ratio = 1 + half + Math.sqrt(half * (half + 2));
  return random.uniform() * (1 + ratio) <= ratio ? mean / ratio : mean * ratio;
}
