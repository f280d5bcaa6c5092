import { sum } from "../common/lists.ts";
import type { Estimate } from "../numerics/estimate.ts";
import { normalCdf, normalDensity } from "../numerics/normal.ts";
import { findRoot } from "../numerics/roots.ts";
import { forwardRate, periodAnnuity, periodsOf, type Curves, type Strip } from "./curves.ts";
import type { Payment } from "./simulate.ts";

const VOLATILITY_RANGE = [1e-6, 20] as const;

/**
 * For each period still to be fixed, the caplet or floorlet that is out of the money. By parity they imply the same
 * volatility as the cap or the floor, and their prices have less noise.
 */
export function outOfTheMoney(curves: Curves, strip: Strip, strike: number): Payment[] {
  const { rating } = strip;
  return periodsOf({ ...strip, first: Math.max(1, strip.first) }).map((period) => {
    const payoff = forwardRate(curves, period, rating) > strike ? "FLOOR" : "CAP";
    return { payoff, rating, strike, period };
  });
}

/** The one volatility at which Black's formula gives the `options` their `price`. Undefined if there is none. */
export function impliedVolatility(curves: Curves, options: Payment[], price: Estimate): Estimate | undefined {
  const total = (part: "value" | "vega", volatility: number) =>
    sum(options.map((option) => black(curves, option, volatility)[part]));
  const excess = (volatility: number) => total("value", volatility) - price.value;
  const [low, high] = VOLATILITY_RANGE;
  if (!(excess(low) < 0 && excess(high) > 0)) return undefined;
  const volatility = findRoot(excess, low, high);
  return { ...price, value: volatility, standardError: price.standardError / total("vega", volatility) };
}

/** On the class's own forward rate, discounted on the class's own curve. */
function black(curves: Curves, { payoff, rating, strike, period }: Payment, volatility: number) {
  const forward = forwardRate(curves, period, rating);
  const annuity = periodAnnuity(curves, period, rating);
  const rootTime = Math.sqrt(curves.dates[period]);
  const deviation = volatility * rootTime;
  const upper = Math.log(forward / strike) / deviation + deviation / 2;
  const sign = payoff === "CAP" ? 1 : -1;
  return {
    value: annuity * sign * (forward * normalCdf(sign * upper) - strike * normalCdf(sign * (upper - deviation))),
    vega: annuity * forward * normalDensity(upper) * rootTime,
  };
}
