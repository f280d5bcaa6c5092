// The affine transform E[exp(−∫rate)] of the factors, for a rate that is affine in them with complex coefficients.
import { range, sum } from "../../common/lists.ts";
import type { Dynamics } from "../../model/credit-model.ts";
import type { Affine } from "../../model/factors.ts";
import { PANEL_INTEGRALS, PANEL_POINTS, panelTimes } from "../../numerics/curve.ts";
import { complexZeros, type ComplexVector } from "../../numerics/fourier.ts";
import { dot } from "../../numerics/matrix.ts";
import { fixedIntegral, largestFixed, scaleClock, type Clock } from "./clock.ts";
import { Riccati } from "./riccati.ts";

export type FactorModel = Pick<Dynamics, "factors" | "jumpSources">;

export interface ComplexRate {
  re: Clock;
  im: Clock;
}

/** (re + i·im) · rate */
export const complexMultiple = (rate: Clock, re: number, im = 0): ComplexRate => ({
  re: scaleClock(rate, re),
  im: scaleClock(rate, im),
});

/** Plain arrays, which are far quicker to make than typed ones. −0 has V8 store them as doubles from the start. */
const ZEROS = range(PANEL_POINTS).map(() => -0);
export const panelValues = () => ({ re: ZEROS.slice(), im: ZEROS.slice() });

/** Transforms of several rates, followed through time one panel after another. */
export class Transforms {
  /** ln E[exp(−∫rate)] at the times last sampled. */
  readonly log = panelValues();
  /** Per factor in `used`, E[X_t exp(−∫rate)] / E[exp(−∫rate)] at those times. */
  readonly means: ReturnType<typeof panelValues>[];
  /** The places of the factors that matter. */
  readonly used: number[];
  /** Per year: how fast any of the transforms can change. */
  readonly pace: number;

  private readonly solvers: Riccati[];
  /** The sources that move a used factor, with the mean jump of each such factor. */
  private readonly jumps: { rate: number; sizes: number[] }[];
  /** The jump terms' integrands: the real and imaginary parts for `log`, then for each of `means`. */
  private readonly integrands: number[][];
  /** Per rate, their integrals up to the start of the panel, and up to its end. */
  private before: Float64Array;
  private after: Float64Array;

  /** `watched` are affine functions whose factors need `means` even if no rate loads on them. */
  constructor(
    model: FactorModel,
    private readonly rates: ComplexRate[],
    watched: Affine[] = [],
  ) {
    const largest = model.factors.map((_, place) => largestOf(rates, ({ weights }) => weights[place]));
    this.used = range(largest.length).filter((f) => largest[f] > 0 || watched.some(({ weights }) => weights[f] !== 0));
    this.solvers = this.used.map((place) => new Riccati(model.factors[place]));
    this.means = this.used.map(() => panelValues());
    this.jumps = model.jumpSources
      .map(({ rate, meanSize }, source) => ({
        rate,
        sizes: this.used.map((place) => meanSize * model.factors[place].jumpWeights[source]),
      }))
      .filter(({ rate, sizes }) => rate * sum(sizes) > 0);
    this.integrands = range(this.jumps.length > 0 ? 2 + 2 * this.used.length : 0).map(() => ZEROS.slice());
    this.before = new Float64Array(rates.length * this.integrands.length);
    this.after = new Float64Array(this.before.length);
    this.pace = paceOf(model, { constant: largestOf(rates, largestFixed), weights: largest }, this.used);
  }

  /** ln E[exp(−∫rate)] from 0 to `horizon`, for every rate. It uses the object up. */
  logsAt(horizon: number): ComplexVector {
    const logs = complexZeros(this.rates.length);
    const jumping = this.jumps.length > 0;
    // Only the jump term needs the times on the way.
    for (let start = 0; start < horizon;) {
      const end = jumping ? Math.min(horizon, Math.max(1.5 * start, start + 1 / this.pace)) : horizon;
      const times = jumping ? panelTimes(start, end) : [end];
      for (let term = 0; term < this.rates.length; term++) {
        this.sample(term, times);
        logs.re[term] = this.log.re[times.length - 1];
        logs.im[term] = this.log.im[times.length - 1];
      }
      this.accept();
      start = end;
    }
    return logs;
  }

  /** Fills `log` and `means` for one rate. `times` are the points of the panel after the last accepted one. */
  sample(term: number, times: number[]): void {
    const { log, means, solvers } = this;
    const { re, im } = this.rates[term];
    this.used.forEach((place, factor) => solvers[factor].weigh(re.weights[place], im.weights[place]));
    for (let point = 0; point < times.length; point++) {
      log.re[point] = -fixedIntegral(re, times[point]);
      log.im[point] = -fixedIntegral(im, times[point]);
      for (let factor = 0; factor < solvers.length; factor++) {
        const solver = solvers[factor];
        solver.solve(times[point]);
        log.re[point] -= solver.exponentRe;
        log.im[point] -= solver.exponentIm;
        means[factor].re[point] = solver.meanRe;
        means[factor].im[point] = solver.meanIm;
      }
      if (this.jumps.length > 0) this.sampleJumps(point);
    }
    if (this.jumps.length > 0) this.addJumps(term, times[times.length - 1] - times[0]);
  }

  /** Moves on to the next panel, once every rate has been sampled on this one. */
  accept(): void {
    [this.before, this.after] = [this.after, this.before];
  }

  /** With b = Σ size·B, a source adds −rate·b/(1 + b) a year to the logarithm, and its derivative in v to a mean. */
  private sampleJumps(point: number): void {
    const { integrands, solvers } = this;
    for (const integrand of integrands) integrand[point] = 0;
    for (const { rate, sizes } of this.jumps) {
      let loadRe = 0;
      let loadIm = 0;
      for (let factor = 0; factor < sizes.length; factor++) {
        loadRe += sizes[factor] * solvers[factor].loadRe;
        loadIm += sizes[factor] * solvers[factor].loadIm;
      }
      const norm = (1 + loadRe) ** 2 + loadIm ** 2;
      const inverseRe = (1 + loadRe) / norm;
      const inverseIm = -loadIm / norm;
      integrands[0][point] -= rate * (loadRe * inverseRe - loadIm * inverseIm);
      integrands[1][point] += rate * inverseIm;
      const squareRe = rate * (inverseRe ** 2 - inverseIm ** 2);
      const squareIm = rate * 2 * inverseRe * inverseIm;
      for (let factor = 0; factor < sizes.length; factor++) {
        const { slopeRe, slopeIm } = solvers[factor];
        integrands[2 + 2 * factor][point] += sizes[factor] * (slopeRe * squareRe - slopeIm * squareIm);
        integrands[3 + 2 * factor][point] += sizes[factor] * (slopeRe * squareIm + slopeIm * squareRe);
      }
    }
  }

  private addJumps(term: number, length: number): void {
    const { integrands } = this;
    for (let part = 0; part < integrands.length; part++) {
      const vector = part < 2 ? this.log : this.means[(part >> 1) - 1];
      const values = part % 2 === 0 ? vector.re : vector.im;
      const integrand = integrands[part];
      const slot = term * integrands.length + part;
      for (let point = 0; point < PANEL_POINTS; point++) {
        const weights = PANEL_INTEGRALS[point];
        let integral = 0;
        for (let other = 0; other < PANEL_POINTS; other++) integral += weights[other] * integrand[other];
        values[point] += this.after[slot] = this.before[slot] + length * integral;
      }
    }
  }
}

function largestOf(rates: ComplexRate[], part: (rate: Clock) => number): number {
  return rates.reduce((most, { re, im }) => Math.max(most, Math.abs(part(re)) + Math.abs(part(im))), 0);
}

/** Per year: the inverse of the shortest time over which the transform of `rate` changes. */
export function paceOf({ factors, jumpSources }: FactorModel, rate: Clock, used = range(factors.length)): number {
  const sizes = jumpSources.map(({ meanSize }) => meanSize);
  const inflows = jumpSources.map((source) => source.rate * source.meanSize);
  const paces = used.map((place) => {
    const { initial, meanReversion, level, volatility, jumpWeights } = factors[place];
    const weight = rate.weights[place];
    const growth = volatility ** 2 + meanReversion * level + dot(jumpWeights, inflows);
    return meanReversion + weight * (initial + dot(jumpWeights, sizes)) + Math.sqrt(2 * weight * growth);
  });
  return largestFixed(rate) + sum(paces);
}

/** An upper bound on ln E[exp(growth · ∫clock)] up to `horizon`. Infinity where it can give none. */
export function logMomentBound(model: FactorModel, clock: Clock, horizon: number, growth: number): number {
  let bound = growth * fixedIntegral(clock, horizon);
  // A level that −B cannot pass before the horizon, since (growth·weight + σ²·level²/2) · span ≤ level.
  const loads = model.factors.map(({ initial, meanReversion, level, volatility }, place) => {
    const span = meanReversion * horizon < 1e-9 ? horizon : -Math.expm1(-meanReversion * horizon) / meanReversion;
    const linear = growth * clock.weights[place] * span;
    const load = (2 * linear) / (1 + Math.sqrt(1 - 2 * volatility ** 2 * linear * span));
    bound += load * (initial + meanReversion * level * horizon);
    return load;
  });
  model.jumpSources.forEach(({ rate, meanSize }, source) => {
    const load = meanSize * sum(model.factors.map(({ jumpWeights }, place) => jumpWeights[source] * loads[place]));
    if (rate > 0) bound += load < 1 ? (rate * horizon * load) / (1 - load) : Infinity;
  });
  return Number.isNaN(bound) ? Infinity : bound;
}
