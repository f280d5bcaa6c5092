// Given the factors, a chain's law is often a sum of terms weight · exp(−∫rate), with complex weights and complex affine
// rates. Averaging over the factors then takes one scalar transform for each term.
import { range } from "../../common/lists.ts";
import { addAffine } from "../../model/factors.ts";
import { fitCurves, PANEL_POINTS, type Curve } from "../../numerics/curve.ts";
import type { ComplexVector } from "../../numerics/fourier.ts";
import { dot } from "../../numerics/matrix.ts";
import { mergeTimes } from "../../numerics/steps.ts";
import { noDiscounting, type Discounting } from "../discounting.ts";
import { fixedAt, stepTimes, type Clock } from "./clock.ts";
import { floorsOf, type Evolution, type Observable } from "./evolution.ts";
import { panelValues, Transforms, type ComplexRate, type FactorModel } from "./transform.ts";

interface Mixture {
  model: FactorModel;
  rates: ComplexRate[];
  /** Each term's weight in the mean of `values`, which is the real part of the terms' sum. */
  weigh(values: Float64Array): ComplexVector;
}

/** Work units for one term at one time. */
export const transformWork = ({ factors, jumpSources }: FactorModel) =>
  20 + factors.length * (30 + (jumpSources.length > 0 ? 20 + 2 * jumpSources.length : 0));

const discounted = (rates: ComplexRate[], { floating }: Discounting) =>
  rates.map(({ re, im }) => ({ re: { ...re, ...addAffine(re, floating) }, im }));

/** Per rate, E[discount · exp(−∫rate)] at the horizon. */
export function transformsAt(model: FactorModel, rates: ComplexRate[], horizon: number, discounting: Discounting) {
  const { re, im } = new Transforms(model, discounted(rates, discounting)).logsAt(horizon);
  const shift = discounting.shift(horizon);
  for (let term = 0; term < rates.length; term++) {
    const size = Math.exp(re[term] - shift);
    re[term] = size * Math.cos(im[term]);
    im[term] = size * Math.sin(im[term]);
  }
  return { re, im };
}

export function mixtureCurves(
  mixture: Mixture,
  sums: Observable[][],
  horizon: number,
  discounting: Discounting,
): Curve[] {
  const { model, rates } = mixture;
  const parts = sums.flatMap((observables, curve) =>
    observables.map(({ values, speed }) => ({ curve, speed, weights: mixture.weigh(values) })),
  );
  const speeds = parts.flatMap(({ speed }) => speed ?? []);
  const transforms = new Transforms(model, discounted(rates, discounting), speeds);
  const { log, means, used } = transforms;
  const value = panelValues();

  const addPart = (total: number[], weightRe: number, weightIm: number, time: number, speed?: Clock) => {
    const fixed = speed ? fixedAt(speed, time) : 1;
    for (let point = 0; point < PANEL_POINTS; point++) {
      const re = weightRe * value.re[point] - weightIm * value.im[point];
      const im = weightRe * value.im[point] + weightIm * value.re[point];
      total[point] += re * fixed;
      for (let factor = 0; speed && factor < used.length; factor++) {
        total[point] += speed.weights[used[factor]] * (re * means[factor].re[point] - im * means[factor].im[point]);
      }
    }
  };
  const sample = (times: number[]) => {
    const shifts = times.map((time) => discounting.shift(time));
    const middle = times[PANEL_POINTS >> 1];
    const totals = sums.map(() => times.map(() => 0));
    for (let term = 0; term < rates.length; term++) {
      transforms.sample(term, times);
      for (let point = 0; point < PANEL_POINTS; point++) {
        const size = Math.exp(log.re[point] - shifts[point]);
        value.re[point] = size * Math.cos(log.im[point]);
        value.im[point] = size * Math.sin(log.im[point]);
      }
      for (const { curve, speed, weights } of parts)
        addPart(totals[curve], weights.re[term], weights.im[term], middle, speed);
    }
    return totals;
  };
  const accept = () => transforms.accept();
  const pace = transforms.pace + discounting.pace;
  const knots = mergeTimes(discounting.knots, stepTimes([rates[0].re, ...speeds], horizon));
  return fitCurves({ floors: floorsOf(sums), pace, knots, sample, accept }, horizon);
}

export interface Term {
  rate: ComplexRate;
  /** Per state. */
  weights: ComplexVector;
}

/** The evolution of a small chain whose terms are written out. Its rates run by `clocks`. */
export function explicitMixture(model: FactorModel, terms: Term[], clocks: Clock[]): Evolution {
  const rates = terms.map(({ rate }) => rate);
  const states = terms[0].weights.re.length;
  const weigh = (values: Float64Array) => ({
    re: Float64Array.from(terms, ({ weights }) => dot(weights.re, values)),
    im: Float64Array.from(terms, ({ weights }) => dot(weights.im, values)),
  });
  const curves: Evolution["curves"] = (...request) => mixtureCurves({ model, rates, weigh }, ...request);
  return {
    curves,
    law(horizon, discounting) {
      const { re, im } = transformsAt(model, rates, horizon, discounting);
      const law = new Float64Array(states);
      terms.forEach(({ weights }, term) => {
        for (let state = 0; state < states; state++) {
          law[state] += re[term] * weights.re[state] - im[term] * weights.im[state];
        }
      });
      return law;
    },
    timeSpent(horizon) {
      const indicators = range(states).map((state) => new Float64Array(states).fill(1, state, state + 1));
      return clocks.map((speed) => {
        const sums = indicators.map((values) => [{ values, speed }]);
        return Float64Array.from(curves(sums, horizon, noDiscounting(model)), (curve) => curve.integral().at(horizon));
      });
    },
  };
}
