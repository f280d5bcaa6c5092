// Averages over a gamma-distributed scale z, by the trapezoidal rule in ln z. The rule is centred on the posterior and
// spaced by its width, so it is as good after a thousand defaults as after none, and its error falls exponentially.
import gammaln from "@stdlib/math-base-special-gammaln";
import { Mixture, type Conditional } from "./mixture.ts";

/** Nodes end where the log weight is this far below its peak. */
const DEPTH = 36;
/** Between the rules on the even and the odd nodes. The error of both together is about its square, or less. */
const TOLERANCE = 1e-4;
/** Values below this are wanted to absolute accuracy only. */
const SMALL_VALUE = 1e-3;
const MOST_HALVINGS = 10;
const MOST_SEARCH_ROUNDS = 100;

/**
 * The posterior mean, with the evidence's log likelihood as `logTotal`. Below `flatScale`, nothing that `given` returns
 * changes much, apart from a power of z. The evidence must be possible at a scale of 1.
 */
export function averageOverGamma(variance: number, flatScale: number, given: (scale: number) => Conditional): Mixture {
  const logPrior = logGammaDensity(1 / variance);
  const { centre, spacing } = findPeak(variance, (at) => logPrior(at) + given(Math.exp(at)).logLikelihood);
  // With a large variance the left tail is very long and has no features, so the nodes stride through it.
  const stride = Math.exp(Math.min(0, Math.log(flatScale) - centre) - 2);
  let peak = -Infinity;
  /** Says whether the node mattered. */
  const addNode = (offset: number, to: Mixture) => {
    const at = centre + offset - stride * Math.expm1(-offset);
    const conditional = given(Math.exp(at));
    const logWeight = logPrior(at) + conditional.logLikelihood + Math.log1p(stride * Math.exp(-offset));
    peak = Math.max(peak, logWeight);
    const matters = logWeight + Math.max(0, at) > peak - DEPTH;
    if (matters) to.add(logWeight, conditional.values());
    return matters;
  };

  const even = new Mixture();
  let odd = new Mixture();
  let [first, last] = [-1, 0];
  while (addNode(last * spacing, last % 2 === 0 ? even : odd)) last++;
  while (addNode(first * spacing, first % 2 === 0 ? even : odd)) first--;
  for (let parts = 1; ; parts *= 2) {
    const converged = agree(even, odd) || parts === 2 ** MOST_HALVINGS;
    even.add(odd.logTotal, odd.mean);
    if (converged) {
      even.logTotal += Math.log(spacing / parts);
      return even;
    }
    odd = new Mixture();
    for (let node = first * parts; node < last * parts; node++) addNode(((node + 0.5) * spacing) / parts, odd);
  }
}

const agree = (a: Mixture, b: Mixture) =>
  Math.abs(a.logTotal - b.logTotal) < TOLERANCE &&
  a.mean.every((value, at) => Math.abs(value - b.mean[at]) < TOLERANCE * (Math.abs(value) + SMALL_VALUE));

/** Of ln z, for a mean of 1. Written so that nothing cancels at a huge shape. */
function logGammaDensity(shape: number): (at: number) => number {
  const stirling = Math.log(shape / (2 * Math.PI)) / 2 - 1 / (12 * shape) + 1 / (360 * shape ** 3);
  const atZero = shape > 500 ? stirling : shape * (Math.log(shape) - 1) - gammaln(shape);
  const excess = (x: number) => (Math.abs(x) < 1e-4 ? (x * x * (1 + x / 3 + (x * x) / 12)) / 2 : Math.expm1(x) - x);
  return (at) => atZero - shape * excess(at);
}

/**
 * Fits a gamma law to three values of the log density of ln z, moves to its mean, and repeats. Where the posterior is
 * a gamma law, the first fit is right.
 */
function findPeak(variance: number, logDensity: (at: number) => number) {
  // The 6 keeps the spacing below 0.25, which a wide gamma law needs on its steep right side.
  const spacingAt = (curvature: number) => 0.6 / Math.sqrt(curvature + 6);
  let [centre, spacing] = [0, spacingAt(1 / variance)];
  for (let round = 0; round < MOST_SEARCH_ROUNDS; round++) {
    const [below, middle, above] = [-spacing, 0, spacing].map((offset) => logDensity(centre + offset));
    const curvature = Math.max(
      (2 * middle - below - above) / (2 * Math.sinh(spacing / 2)) ** 2,
      Math.exp(centre) / variance,
    );
    const shape = (above - below + 2 * curvature * Math.sinh(spacing)) / (2 * spacing);
    const move = Math.log(Math.max(shape + 1, curvature * 1e-3) / curvature);
    if (!Number.isFinite(move)) break;
    centre += Math.min(3, move);
    spacing = spacingAt(Math.max(0, shape));
    if (Math.abs(move) < 2 * spacing) break;
  }
  return { centre, spacing };
}
