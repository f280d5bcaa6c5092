// The upper tail of a sum of independent binomial counts, by inverting their generating function G on a circle:
//
//   P(K ≥ d) = (1/2π) ∫ G(s) s^(−d) / (1 − 1/s) dθ, with s = exp(tilt + iθ) and any tilt > 0.
//
// Through the saddle point the integrand is a narrow bell of one sign, so the trapezoid rule needs few terms and even a
// probability of 1e-100 keeps its digits (Abate and Whitt, 1992).
import { sum } from "../../../common/lists.ts";
import { findRoot } from "../../../numerics/roots.ts";

export interface Binomial {
  trials: number;
  /** ln(p / (1 − p)). It may be infinite. */
  logOdds: number;
}

/** Errors are kept below exp(−DIGITS) of the result. */
const DIGITS = 37;
/** Beyond any finite log-odds that a double can give. */
const LARGEST_TILT = 800;

const logistic = (x: number) => 1 / (1 + Math.exp(-x));
/** ln(1 + exp x) */
const softplus = (x: number) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

const trialsOf = (counts: Binomial[]) => sum(counts.map(({ trials }) => trials));
const meanOf = (counts: Binomial[], tilt: number) =>
  sum(counts.map(({ trials, logOdds }) => trials * logistic(logOdds + tilt)));

/** The probability that the counts add up to `least` or more. */
export function binomialTail(counts: Binomial[], least: number): number {
  const open = counts.filter(({ logOdds }) => Number.isFinite(logOdds));
  const wanted = least - trialsOf(counts.filter(({ logOdds }) => logOdds === Infinity));
  if (wanted <= 0) return 1;
  if (wanted > trialsOf(open)) return 0;
  if (wanted - 0.5 >= meanOf(open, 0)) return farTail(open, wanted);
  const failures = open.map(({ trials, logOdds }) => ({ trials, logOdds: -logOdds }));
  return 1 - farTail(failures, trialsOf(open) - wanted + 1);
}

/** For `least` beyond the mean. */
function farTail(counts: Binomial[], least: number): number {
  const excess = (tilt: number) => meanOf(counts, tilt) - (least - 0.5);
  const saddle = excess(0) >= 0 ? 0 : findRoot(excess, 0, LARGEST_TILT, 1e-6);
  const variances = counts.map(
    ({ trials, logOdds }) => trials * logistic(logOdds + saddle) * logistic(-logOdds - saddle),
  );
  const deviation = Math.sqrt(sum(variances));
  // Away from the pole at s = 1.
  const tilt = Math.max(saddle, Math.min(1, 2 / deviation));
  // Chernoff's bound, which is the integrand's height.
  const logBound =
    sum(counts.map(({ trials, logOdds }) => trials * (softplus(logOdds + tilt) - softplus(logOdds)))) - tilt * least;
  if (Math.exp(logBound) === 0) return 0;
  // With M points the rule adds the tails at least ± M, weighted by exp(± tilt · M). An odd M keeps θ from π.
  const half = Math.ceil(Math.max((DIGITS - logBound) / tilt, 14 * deviation + DIGITS) / 2);
  const points = 2 * half + 1;
  const tilted = counts.map(({ logOdds }) => logistic(logOdds + tilt));
  const damping = Math.exp(-tilt);
  let total = 1 / -Math.expm1(-tilt);
  for (let k = 1; k <= half; k++) {
    const angle = (2 * Math.PI * k) / points;
    const [sine, versine] = [Math.sin(angle), 2 * Math.sin(angle / 2) ** 2];
    let [logSize, phase] = [0, -angle * least];
    tilted.forEach((p, place) => {
      logSize += 0.5 * counts[place].trials * Math.log1p(-2 * p * (1 - p) * versine);
      phase += counts[place].trials * Math.atan2(p * sine, 1 - p * versine);
    });
    if (logSize < -DIGITS) break;
    const [real, imaginary] = [1 - damping * (1 - versine), damping * sine];
    total +=
      (2 * Math.exp(logSize) * (Math.cos(phase) * real + Math.sin(phase) * imaginary)) / (real ** 2 + imaginary ** 2);
  }
  return (Math.exp(logBound) * total) / points;
}
