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
  weights: Float64Array;
}

/** A filtered weight below this is dropped. It is so small because later periods can raise it. */
const NEGLIGIBLE = 1e-40;
/** The same for a weight that all periods have had their say on. */
const NEGLIGIBLE_IN_HINDSIGHT = 1e-17;
/** Poisson probabilities are kept down to this share of the greatest, which covers every weight that is kept. */
const POISSON_FLOOR = 1e-48;

/** Hands out zeroed arrays from large blocks. A filter needs a thousand short ones, and each is slow to make by itself. */
export class Arena {
  private block = new Float64Array(0);
  private used = 0;

  take(length: number): Float64Array {
    if (this.used + length > this.block.length) {
      this.block = new Float64Array(Math.max(length, 8192));
      this.used = 0;
    }
    return this.block.subarray(this.used, (this.used += length));
  }
}

export function momentsOf({ first, stride, weights }: Lattice): { mean: number; variance: number } {
  let mean = 0;
  for (let k = 0; k < weights.length; k++) mean += weights[k] * k;
  let variance = 0;
  for (let k = 0; k < weights.length; k++) variance += weights[k] * (k - mean) * (k - mean);
  return { mean: first + stride * mean, variance: stride * stride * variance };
}

/** Multiplies weight n by Γ(shape + n + falls) / Γ(shape + n) · exp(n · tilt). Gives them normalised, and ln of their sum. */
export function reweigh(arena: Arena, { first, stride, weights }: Lattice, shape: number, falls: number, tilt: number) {
  const products = arena.take(weights.length);
  let top = 0;
  for (let k = 1, x = shape + first; k < weights.length; k++) {
    let growth = 1;
    for (let unit = 0; unit < stride; unit++, x++) growth *= 1 + falls / x;
    products[k] = products[k - 1] + stride * tilt + Math.log(growth);
    if (products[k] > top) top = products[k];
  }
  let total = 0;
  for (let k = 0; k < weights.length; k++) total += products[k] = weights[k] * Math.exp(products[k] - top);
  for (let k = 0; k < weights.length; k++) products[k] /= total;
  const ofFirst = first * tilt + gammaln(shape + first + falls) - gammaln(shape + first);
  return { posterior: trimmed(first, stride, products, NEGLIGIBLE), logTotal: ofFirst + top + Math.log(total) };
}

function trimmed(first: number, stride: number, weights: Float64Array, least: number): Lattice {
  let start = 0;
  let end = weights.length;
  while (start < end - 1 && weights[start] < least) start++;
  while (start < end - 1 && weights[end - 1] < least) end--;
  return { first: first + start * stride, stride, weights: weights.subarray(start, end) };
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
  private readonly ratios: Float64Array;

  constructor(
    private readonly arena: Arena,
    private readonly from: Lattice,
    survival: number,
    stride: number,
  ) {
    const { mean } = momentsOf(from);
    const whole = poissonTable(arena, mean);
    const kept = (this.kept = poissonTable(arena, mean * survival));
    const lost = (this.lost = poissonTable(arena, mean * (1 - survival))).weights;
    const ratios = (this.ratios = arena.take(from.weights.length));
    const step = from.stride;
    for (let k = 0, place = from.first - whole.first; k < ratios.length; k++, place += step) {
      if (place >= 0 && whole.weights[place] > 0) ratios[k] = from.weights[k] / whole.weights[place];
    }
    const weights = arena.take(Math.ceil(kept.weights.length / stride));
    for (let j = 0; j < weights.length; j++) {
      const offset = this.offsetOf(kept.first + j * stride);
      const end = this.endAt(offset);
      let total = 0;
      for (let k = this.startAt(offset); k < end; k++) total += ratios[k] * lost[offset + k * step];
      weights[j] = stride * kept.weights[j * stride] * total;
    }
    this.result = trimmed(kept.first, stride, weights, NEGLIGIBLE);
  }

  /** Bayes' rule backwards: the law of m, if n has the law `later` on a part of the lattice of `result`. */
  traceBack(later: Lattice): Lattice {
    const { from, kept, ratios, result } = this;
    const lost = this.lost.weights;
    const step = from.stride;
    const weights = this.arena.take(ratios.length);
    for (let j = 0; j < later.weights.length; j++) {
      const n = later.first + j * later.stride;
      const before = result.weights[(n - result.first) / result.stride];
      const share = (later.weights[j] / before) * result.stride * kept.weights[n - kept.first];
      const offset = this.offsetOf(n);
      const end = this.endAt(offset);
      for (let k = this.startAt(offset); k < end; k++) weights[k] += share * lost[offset + k * step];
    }
    for (let k = 0; k < weights.length; k++) weights[k] *= ratios[k];
    return trimmed(from.first, step, weights, NEGLIGIBLE_IN_HINDSIGHT);
  }

  /** Where the first m of `from` stands in the table of losses, if it is to lead to n. */
  private offsetOf(n: number): number {
    return (this.from.first - n - this.lost.first) | 0;
  }

  /** The places in `from` that lie within that table. */
  private startAt(offset: number): number {
    return Math.max(0, Math.ceil(-offset / this.from.stride)) | 0;
  }

  private endAt(offset: number): number {
    return Math.min(this.ratios.length, Math.ceil((this.lost.weights.length - offset) / this.from.stride)) | 0;
  }
}

/** Outward from the mode, so that nothing overflows and no large numbers cancel. */
function poissonTable(arena: Arena, mean: number): Lattice {
  const mode = Math.floor(mean) | 0;
  const reach = Math.ceil(15 * Math.sqrt(mean)) + 40;
  const lowest = Math.max(0, mode - reach) | 0;
  const table = arena.take(mode + reach + 1 - lowest);
  let start = mode - lowest;
  let end = start + 1;
  let total = (table[start] = 1);
  for (let weight = 1; start > 0 && weight > POISSON_FLOOR; start--)
    total += table[start - 1] = weight *= (lowest + start) / mean;
  for (let weight = 1; end < table.length && weight > POISSON_FLOOR; end++)
    total += table[end] = weight *= mean / (lowest + end);
  const scale = 1 / total;
  for (let k = start; k < end; k++) table[k] *= scale;
  return { first: lowest + start, stride: 1, weights: table.subarray(start, end) };
}
