// The exact filter of a Cox-Ingersoll-Ross factor X, of level 1, that is seen through Poisson counts (Chaleyat-Maurel
// and Genon-Catalot, 2006). X is constant within a period, and its law is always a mixture of gammas.
import { range } from "../../../common/lists.ts";
import { Arena, momentsOf, reweigh, Thinning, type Lattice } from "./gamma-mixture.ts";

export interface Cycle {
  meanReversion: number;
  /** Of X's long-run gamma law: 2 meanReversion / volatility², which is one over its variance. */
  shape: number;
}

export interface CycleData {
  /** Years in a period. */
  step: number;
  /** For each period, the falls that were seen, and those to be expected at X = 1. */
  falls: number[];
  expected: number[];
}

export interface FilteredCycle {
  /** ln E[Π X^falls · exp(−X · expected)]. */
  logLikelihood: number;
  /** For each period, X's mean and variance given the periods up to it. */
  filtered: number[];
  filteredVariances: number[];
  /** X's mean given all periods. It is also minus the derivative of the log-likelihood in `expected`. */
  smoothed: number[];
  /** The derivatives in ln meanReversion and ln shape. */
  slopes: Cycle;
}

/** What one period does to the gammas' common rate θ. With e = exp(−meanReversion · step) and b = (1 − e) / shape: */
interface Rates {
  before: number;
  /** φ = θ + expected. */
  after: number;
  /** b φ + e. The next θ is φ over this, and each unit of n survives with the probability e over this. */
  divisor: number;
}

export function filterCycle({ meanReversion, shape }: Cycle, { step, falls, expected }: CycleData): FilteredCycle {
  const memory = Math.exp(-meanReversion * step);
  const spread = -Math.expm1(-meanReversion * step) / shape;
  let rate = shape;
  const rates = expected.map((mean): Rates => {
    const [before, after] = [rate, rate + mean];
    const divisor = spread * after + memory;
    rate = after / divisor;
    return { before, after, divisor };
  });
  const survivals = rates.map(({ divisor }) => memory / divisor);

  const arena = new Arena();
  let logLikelihood = 0;
  let prior: Lattice = { first: 0, stride: 1, weights: Float64Array.of(1) };
  const thinnings: Thinning[] = [];
  const posteriors = rates.map(({ before, after }, k) => {
    const tilt = -Math.log1p(expected[k] / before);
    const { posterior, logTotal } = reweigh(arena, prior, shape, falls[k], tilt);
    logLikelihood += logTotal + shape * tilt - falls[k] * Math.log(after);
    const counted = { ...posterior, first: posterior.first + falls[k] };
    if (k + 1 === rates.length) return counted;
    thinnings.push(new Thinning(arena, counted, survivals[k], safeStride(counted, survivals[k], survivals[k + 1])));
    prior = thinnings[k].result;
    return counted;
  });

  // Backwards: the law of m = n + falls in each period, given all periods.
  const laws = [...posteriors];
  for (let k = laws.length - 1; k > 0; k--) {
    laws[k - 1] = thinnings[k - 1].traceBack({ ...laws[k], first: laws[k].first - falls[k] });
  }
  const { smoothed, byMemory, bySpread, byShape } = differentiate({ shape, memory, spread }, rates, laws, falls);
  const moments = posteriors.map(momentsOf);
  return {
    logLikelihood,
    filtered: moments.map(({ mean }, k) => (shape + mean) / rates[k].after),
    filteredVariances: moments.map(({ mean, variance }, k) => (shape + mean + variance) / rates[k].after ** 2),
    smoothed,
    slopes: {
      meanReversion: meanReversion * step * memory * (bySpread / shape - byMemory),
      shape: shape * byShape - spread * bySpread,
    },
  };
}

/** Half the width of the narrowest bell that the next period sums over: its prior, likelihood and thinning together. */
function safeStride(counted: Lattice, survival: number, nextSurvival: number): number {
  const { mean, variance } = momentsOf(counted);
  const priorVariance = survival ** 2 * variance + mean * survival * (1 - survival);
  const curvature = 2 / priorVariance + nextSurvival / (mean * survival * (1 - nextSurvival));
  return Math.max(1, Math.floor(0.5 / Math.sqrt(curvature))) | 0;
}

/**
 * By Fisher's identity, the derivatives are the posterior means of those of one path of n, whose log-weight is the sum of
 *   ln Γ(shape + m) − ln Γ(shape + n) + (shape + n) ln θ − (shape + m) ln φ + n′ ln e + (m − n′) ln(b φ) − m ln(b φ + e),
 * where n′ is the next period's n. Each θ depends on the periods before it, so the chain rule runs backwards.
 */
function differentiate(
  { shape, memory, spread }: { shape: number; memory: number; spread: number },
  rates: Rates[],
  laws: Lattice[],
  falls: number[],
) {
  const smoothed = falls.map(() => 0);
  let [byMemory, bySpread, byShape, byNextRate] = [0, 0, 0, 0];
  let survivors: number | undefined;
  for (const k of range(rates.length).reverse()) {
    const { before, after, divisor } = rates[k];
    const m = momentsOf(laws[k]).mean;
    let byAfter = -(shape + m) / after;
    if (survivors !== undefined) {
      const byDivisor = -m / divisor - (byNextRate * after) / divisor ** 2;
      byAfter += (m - survivors) / after + byNextRate / divisor + byDivisor * spread;
      bySpread += (m - survivors) / spread + byDivisor * after;
      byMemory += survivors / memory + byDivisor;
    }
    smoothed[k] = -byAfter;
    survivors = m - falls[k];
    byShape += Math.log(before / after) + meanDigammaGap(laws[k], shape, falls[k]);
    byNextRate = byAfter + (shape + survivors) / before;
  }
  // The first θ is the shape.
  return { smoothed, byMemory, bySpread, byShape: byShape + byNextRate };
}

/** The mean of ψ(shape + m) − ψ(shape + m − falls). */
function meanDigammaGap({ first, stride, weights }: Lattice, shape: number, falls: number): number {
  let mean = 0;
  let x = shape + (first - falls);
  let gap = digamma(x + falls) - digamma(x);
  for (let k = 0; k < weights.length; k++) {
    mean += weights[k] * gap;
    for (let unit = 0; unit < stride; unit++, x++) gap -= falls / (x * (x + falls));
  }
  return mean;
}

/** For x > 0: by its recurrence up to 20, and then its asymptotic series (Abramowitz and Stegun, 6.3.18). */
function digamma(x: number): number {
  if (x < 20) return digamma(x + 1) - 1 / x;
  const t = 1 / (x * x);
  return Math.log(x) - 0.5 / x - t * (1 / 12 - t * (1 / 120 - t * (1 / 252 - t / 240)));
}
