// A common factor has its meaning only in one copula. This carries it into another, by the default rate that it gives.
// eslint-disable-next-line no-restricted-imports -- Two pure functions, which should not be written twice.
import { normalCdf } from "../../../numerics/normal.ts";
import type { Copula } from "../../components/copula.ts";

const MIXING_POINTS = 400;

/** Student's t is a normal over √(χ²/ν). These are that root's values and weights, evenly spaced in its logarithm. */
function mixingOf({ degreesOfFreedom }: Copula) {
  if (!degreesOfFreedom) return [{ scale: 1, weight: 1 }];
  const reach = 40 / degreesOfFreedom + 9 * Math.sqrt(2 / degreesOfFreedom);
  const points = Array.from({ length: MIXING_POINTS }, (_, place) => {
    const log = -reach + ((reach + Math.log1p(reach)) * place) / (MIXING_POINTS - 1);
    return { scale: Math.exp(log / 2), weight: Math.exp((degreesOfFreedom / 2) * (log - Math.expm1(log))) };
  });
  const total = points.reduce((sum, { weight }) => sum + weight, 0);
  return points.map(({ scale, weight }) => ({ scale, weight: weight / total }));
}

/** Where a rising function reaches `target`. Bisects on a scale that is wide enough for the thresholds of heavy tails. */
function solve(rising: (x: number) => number, target: number): number {
  let [low, high] = [-40, 40];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    if (rising(Math.sinh(middle)) < target) low = middle;
    else high = middle;
  }
  return Math.sinh(low);
}

/** The part of an obligor's variance that comes from the factor that all sectors share. */
const sharedCorrelation = ({ correlation, sectorCorrelation }: Copula) => correlation * sectorCorrelation;

/** The default rate as a function of the common factor, for obligors whose rate is `usual` on average. */
export function defaultRateGiven(copula: Copula, usual: number): (factor: number) => number {
  const mixing = mixingOf(copula);
  const mean = (of: (scale: number) => number) =>
    mixing.reduce((sum, { scale, weight }) => sum + weight * of(scale), 0);
  const threshold = solve((level) => mean((scale) => normalCdf(level * scale)), usual);
  const shared = sharedCorrelation(copula);
  return (factor) =>
    mean((scale) => normalCdf((threshold * scale - Math.sqrt(shared) * factor) / Math.sqrt(1 - shared)));
}

/** The common factor that takes the default rate from `usual` to `stressed`. None if the copula has no such factor. */
export function matchingFactor(copula: Copula, usual: number, stressed: number): number | undefined {
  if (![sharedCorrelation(copula), usual, stressed].every((share) => share > 0 && share < 1)) return undefined;
  const rateAt = defaultRateGiven(copula, usual);
  return -solve((badness) => rateAt(-badness), stressed);
}
