// The weights of a mixture of Gamma(shape + n, rate) over whole n, and the two things that a filter does to them.
//
// With many falls the weights are a wide, smooth bell in n. A sum over every h-th n, times h, then differs from the full
// sum by about exp(−2π² (width / h)²), by Poisson's summation formula. Keeping only those n makes a period's cost
// nearly independent of the number of falls.
import gammaln from "@stdlib/math-base-special-gammaln";

/** `weights[k]` belongs to n = first + k · stride. */
export interface Lattice {
  first: number;
  stride: number;
  weights: number[];
}

/** A weight below this share of the total is dropped. */
const NEGLIGIBLE = 1e-40;
/** Poisson probabilities are kept down to this share of the greatest, which covers every weight that is kept. */
const POISSON_FLOOR = 1e-48;

export function momentsOf({ first, stride, weights }: Lattice): { mean: number; variance: number } {
  let mean = 0;
  for (let k = 0; k < weights.length; k++) mean += weights[k] * k;
  let variance = 0;
  for (let k = 0; k < weights.length; k++) variance += weights[k] * (k - mean) ** 2;
  return { mean: first + stride * mean, variance: stride ** 2 * variance };
}

/** Multiplies weight n by Γ(shape + n + falls) / Γ(shape + n) · exp(n · tilt). Gives them normalised, and ln of their sum. */
export function reweigh({ first, stride, weights }: Lattice, shape: number, falls: number, tilt: number) {
  const logs: number[] = [];
  let top = -Infinity;
  for (let k = 0; k < weights.length; k++) {
    const n = first + k * stride;
    logs.push(n * tilt + (falls > 0 ? gammaln(shape + n + falls) - gammaln(shape + n) : 0));
    if (logs[k] > top) top = logs[k];
  }
  const products = weights.map((weight, k) => weight * Math.exp(logs[k] - top));
  let total = 0;
  for (const product of products) total += product;
  const posterior = trimmed({ first, stride, weights: products.map((product) => product / total) });
  return { posterior, logTotal: top + Math.log(total) };
}

function trimmed({ first, stride, weights }: Lattice): Lattice {
  const start = weights.findIndex((weight) => weight > NEGLIGIBLE);
  const end = weights.findLastIndex((weight) => weight > NEGLIGIBLE) + 1;
  return { first: first + start * stride, stride, weights: weights.slice(start, end) };
}

/**
 * Spreads each m over n by Binomial(m, survival). For any μ that probability is
 * Poisson(n; μ survival) · Poisson(m − n; μ (1 − survival)) / Poisson(m; μ), so three short tables give all of them.
 */
export class Thinning {
  readonly result: Lattice;
  private readonly kept: Lattice;
  private readonly lost: Lattice;
  /** Each weight of `from`, over Poisson(m; μ). */
  private readonly ratios: number[];

  constructor(
    private readonly from: Lattice,
    survival: number,
    stride: number,
  ) {
    const { mean } = momentsOf(from);
    const whole = poissonTable(mean);
    this.kept = poissonTable(mean * survival);
    this.lost = poissonTable(mean * (1 - survival));
    this.ratios = from.weights.map((weight, k) => {
      const place = from.first + k * from.stride - whole.first;
      return place >= 0 && place < whole.weights.length ? weight / whole.weights[place] : 0;
    });
    const weights: number[] = [];
    for (let place = 0; place < this.kept.weights.length; place += stride) {
      weights.push(stride * this.kept.weights[place] * this.gather(this.kept.first + place));
    }
    this.result = trimmed({ first: this.kept.first, stride, weights });
  }

  /** Bayes' rule backwards: the law of m, on the lattice of `from`, if n has the law `later` on part of `result`. */
  traceBack(later: Lattice): Lattice {
    const { from, lost, ratios } = this;
    const weights = ratios.map(() => 0);
    later.weights.forEach((weight, place) => {
      if (weight < NEGLIGIBLE) return;
      const n = later.first + place * later.stride;
      const share = weight / this.gather(n);
      const [start, end, offset] = this.reach(n);
      for (let k = start; k < end; k++) weights[k] += share * ratios[k] * lost.weights[offset + k * from.stride];
    });
    return { ...from, weights };
  }

  /** Σ_m ratio(m) · Poisson(m − n). */
  private gather(n: number): number {
    const { from, lost, ratios } = this;
    const [start, end, offset] = this.reach(n);
    let total = 0;
    for (let k = start; k < end; k++) total += ratios[k] * lost.weights[offset + k * from.stride];
    return total;
  }

  /** The places in `from` whose m can lead to n, and where the first m of `from` stands in the table of losses. */
  private reach(n: number): [start: number, end: number, offset: number] {
    const { from, lost } = this;
    const offset = from.first - n - lost.first;
    const end = Math.ceil((lost.weights.length - offset) / from.stride);
    return [Math.max(0, Math.ceil(-offset / from.stride)), Math.min(from.weights.length, end), offset];
  }
}

/** Outward from the mode, so that nothing overflows and no large numbers cancel. */
function poissonTable(mean: number): Lattice {
  const mode = Math.floor(mean);
  const weights: number[] = [];
  for (let n = mode, weight = 1; n >= 0 && weight > POISSON_FLOOR; weight *= n-- / mean) weights.push(weight);
  const first = mode + 1 - weights.reverse().length;
  for (let n = mode + 1, weight = mean / n; weight > POISSON_FLOOR; weight *= mean / ++n) weights.push(weight);
  let total = 0;
  for (const weight of weights) total += weight;
  return { first, stride: 1, weights: weights.map((weight) => weight / total) };
}
