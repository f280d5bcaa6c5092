// A chain that runs by one clock has the law Σ_n p_n · start · Pⁿ, where its generator is ν(P − I) and p_n is the
// (discounted) probability of n events at ν times the clock. No eigenvalue is needed, so repeated or complex ones are safe.
import { range } from "../../common/lists.ts";
import { isConstant } from "../../model/factors.ts";
import { fitCurves, type Curve } from "../../numerics/curve.ts";
import { complexZeros, fourierTransform } from "../../numerics/fourier.ts";
import { poissonReach, poissonWeights } from "../../numerics/poisson.ts";
import { mergeTimes } from "../../numerics/steps.ts";
import { noDiscounting, type Discounting } from "../discounting.ts";
import { fixedAt, fixedIntegral, largestFixed, type Clock } from "./clock.ts";
import { floorsOf, type Evolution, type Observable } from "./evolution.ts";
import { mixtureCurves, transformsAt } from "./mixture.ts";
import { eventRate, mixSteps, walk, type SparseChain } from "./sparse-chain.ts";
import { complexMultiple, logMomentBound, type FactorModel } from "./transform.ts";

/** −ln of the mass that the event count's tail may keep. */
const TAIL = 34;
/** Making a typed array takes a good part of the time of a simple price, so short ones are shared. */
const SPARE_WEIGHTS = new Float64Array(1024);

/** A count of events at `rate` times the clock that is all but never passed by the horizon (Chernoff's bound). */
export function eventReach(model: FactorModel, clock: Clock, rate: number, horizon: number): number {
  if (isConstant(clock)) return poissonReach(rate * fixedIntegral(clock, horizon));
  let least = Infinity;
  for (let excess = 1e3; excess > 1e-13; excess /= 1.5) {
    const reach = (logMomentBound(model, clock, horizon, rate * excess) + TAIL) / Math.log1p(excess);
    if (reach > least) break;
    least = reach;
  }
  return Math.ceil(least);
}

export class Uniformised implements Evolution {
  private readonly rate: number;

  constructor(
    private readonly model: FactorModel,
    private readonly chain: SparseChain,
    private readonly clock: Clock,
  ) {
    this.rate = eventRate(chain);
  }

  law(horizon: number, discounting: Discounting): Float64Array {
    return mixSteps(this.chain, this.eventCounts(horizon, discounting));
  }

  /** The time after the nth event has the mean P(more than n events) / ν. */
  timeSpent(horizon: number): Float64Array[] {
    const weights = this.eventCounts(horizon, noDiscounting(this.model));
    for (let count = weights.length - 1, beyond = 0; count >= 0; count--) {
      const probability = weights[count];
      weights[count] = beyond / this.rate;
      beyond += probability;
    }
    return [mixSteps(this.chain, weights)];
  }

  curves(sums: Observable[][], horizon: number, discounting: Discounting): Curve[] {
    const steps = eventReach(this.model, this.clock, this.rate, horizon);
    const observables = ([] as Observable[]).concat(...sums);
    const series = this.readSteps(observables, steps);
    if (isConstant(this.clock)) return this.poissonCurves(sums, series, horizon, discounting);
    const size = circleSize(steps);
    const weigh = (values: Float64Array) => {
      const weights = complexZeros(size);
      weights.re.set(series[observables.findIndex((reading) => reading.values === values)]);
      fourierTransform(weights);
      // The terms on the lower half of the circle are the conjugates of those on the upper half.
      const share = (weight: number, term: number) => (weight * (term % (size / 2) === 0 ? 1 : 2)) / size;
      return { re: weights.re.map(share), im: weights.im.map(share) };
    };
    return mixtureCurves({ model: this.model, rates: this.circle(size), weigh }, sums, horizon, discounting);
  }

  /** Per reading, its mean after each number of steps. */
  private readSteps(observables: Observable[], steps: number): number[][] {
    const series = observables.map((): number[] => []);
    walk(this.chain, steps, (law) => {
      for (let reading = 0; reading < observables.length; reading++) {
        const { values } = observables[reading];
        let mean = 0;
        for (let state = 0; state < law.length; state++) mean += law[state] * values[state];
        series[reading].push(mean);
      }
    });
    return series;
  }

  /** With no factor in the clock the count is Poisson, and independent of the short rate. */
  private poissonCurves(sums: Observable[][], series: number[][], horizon: number, discounting: Discounting): Curve[] {
    const { rate, clock } = this;
    const reach = poissonReach(rate * fixedIntegral(clock, horizon)) + 2;
    const weights = reach <= SPARE_WEIGHTS.length ? SPARE_WEIGHTS : new Float64Array(reach);
    const sample = (times: number[]) => {
      const totals = sums.map(() => times.slice());
      const middle = times[times.length >> 1];
      for (let point = 0; point < times.length; point++) {
        const mean = rate * fixedIntegral(clock, times[point]);
        const first = poissonWeights(mean, weights);
        const end = Math.min(series[0].length, poissonReach(mean) + 1);
        const discount = discounting.riskless(times[point]);
        for (let curve = 0, reading = 0; curve < sums.length; curve++) {
          let total = 0;
          for (let part = 0; part < sums[curve].length; part++) {
            const { speed } = sums[curve][part];
            total += (speed ? fixedAt(speed, middle) : 1) * weightedSum(weights, series[reading++], first, end);
          }
          totals[curve][point] = discount * total;
        }
      }
      return totals;
    };
    const pace = 2 * rate * largestFixed(clock) + discounting.pace;
    const knots = clock.steps ? mergeTimes(discounting.knots, clock.steps.knots) : discounting.knots;
    return fitCurves({ floors: floorsOf(sums), pace, knots, sample }, horizon);
  }

  /** p_n. Under factors they are the coefficients of z ↦ E[discount · exp(−ν(1 − z)∫clock)]. */
  private eventCounts(horizon: number, discounting: Discounting): Float64Array {
    const steps = eventReach(this.model, this.clock, this.rate, horizon);
    if (isConstant(this.clock)) {
      const weights = new Float64Array(steps + 1);
      poissonWeights(this.rate * fixedIntegral(this.clock, horizon), weights);
      const discount = discounting.riskless(horizon);
      return weights.map((weight) => weight * discount);
    }
    const size = circleSize(steps);
    const upper = transformsAt(this.model, this.circle(size), horizon, discounting);
    const values = complexZeros(size);
    for (let term = 0; term < size; term++) {
      values.re[term] = upper.re[Math.min(term, size - term)] / size;
      values.im[term] = (term <= size / 2 ? upper.im[term] : -upper.im[size - term]) / size;
    }
    fourierTransform(values);
    return values.re.subarray(0, steps + 1);
  }

  /** ν(1 − z) times the clock, for the roots of unity z on the upper half of the circle. */
  private circle(size: number) {
    return range(size / 2 + 1).map((term) => {
      const angle = (2 * Math.PI * term) / size;
      return complexMultiple(this.clock, 2 * this.rate * Math.sin(angle / 2) ** 2, -this.rate * Math.sin(angle));
    });
  }
}

/** Even, so that the circle has two halves. */
const circleSize = (steps: number) => 2 ** Math.max(1, Math.ceil(Math.log2(steps + 1)));

/** Two sums run side by side, since each addition must wait for the last. */
function weightedSum(weights: Float64Array, values: number[], first: number, end: number): number {
  let even = 0;
  let odd = 0;
  let at = first;
  for (; at + 1 < end; at += 2) {
    even += weights[at] * values[at];
    odd += weights[at + 1] * values[at + 1];
  }
  return even + odd + (at < end ? weights[at] * values[at] : 0);
}
