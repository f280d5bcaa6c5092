import type { Dynamics } from "../model/credit-model.ts";
import { forwardBetween } from "../model/discount-curve.ts";
import { isConstant, type Affine } from "../model/factors.ts";
import type { ZeroRate } from "../model/spec.ts";
import { fitCurves } from "../numerics/curve.ts";
import { complexMultiple, Transforms } from "./exact/transform.ts";

/** On any path, the discount factor to t is exp(−shift(t) − ∫floating). */
export interface Discounting {
  /** The short rate's loadings on the factors, with a constant of zero. */
  floating: Affine;
  /** The integral of the rest of the short rate: its constant or the fit to the curve, and a scenario's shift. */
  shift(time: number): number;
  /** The value of 1 that is certain to be paid at `time`. */
  riskless(time: number): number;
  /** Per year: about how fast the discount factor changes. */
  pace: number;
  /** The times at which the forward rate jumps. */
  knots: number[];
}

/** The model's discounting, for times up to `horizon`. */
export function fitDiscounting(model: Dynamics, horizon: number): Discounting {
  const { shortRate, discountCurve, rateShift } = model;
  const floating = { constant: 0, weights: shortRate.weights };
  const logFloating = isConstant(floating) || horizon === 0 ? () => 0 : logBondCurve(model, floating, horizon);
  const logRiskless =
    discountCurve.length > 0
      ? (time: number) => logDiscountFactor(discountCurve, time) - rateShift * time
      : (time: number) => logFloating(time) - (shortRate.constant + rateShift) * time;
  return {
    floating,
    shift: (time) => logFloating(time) - logRiskless(time),
    riskless: (time) => Math.exp(logRiskless(time)),
    pace: Math.abs(rateShift) + Math.abs(discountCurve.at(-1)?.rate ?? shortRate.constant),
    knots: discountCurve.slice(0, -1).map(({ time }) => time),
  };
}

/** For probabilities. */
export function noDiscounting({ factors }: Pick<Dynamics, "factors">): Discounting {
  return {
    floating: { constant: 0, weights: factors.map(() => 0) },
    shift: () => 0,
    riskless: () => 1,
    pace: 0,
    knots: [],
  };
}

/** t ↦ ln E[exp(−∫rate)] */
function logBondCurve(model: Dynamics, rate: Affine, horizon: number): (time: number) => number {
  const transforms = new Transforms(model, [complexMultiple(rate, 1)]);
  const sample = (times: number[]) => {
    transforms.sample(0, times);
    return [Array.from(transforms.log.re)];
  };
  const source = { floors: [1e-3], pace: transforms.pace, knots: [], sample, accept: () => transforms.accept() };
  const [curve] = fitCurves(source, horizon);
  return (time) => curve.at(time);
}

/** Linear between the points and from time 0, with the last forward rate held beyond the end. */
export function logDiscountFactor(curve: ZeroRate[], time: number): number {
  let next = 0;
  for (let last = curve.length - 1; next < last;) {
    const middle = (next + last) >> 1;
    if (curve[middle].time < time) next = middle + 1;
    else last = middle;
  }
  const to = curve[next];
  if (next === 0) return -to.rate * time;
  const from = curve[next - 1];
  return -from.rate * from.time - forwardBetween(from, to) * (time - from.time);
}
