import { range, sum } from "../common/lists.ts";
import { accrual, forwardRate, interRatingSpread, periodAnnuity } from "./curves.ts";
import type { LiborModel } from "./model.ts";
import type { Payment } from "./simulate.ts";

/** A path that passes a distant strike does so by about this share of a standard deviation, or less. */
const OVERSHOOT = 0.5;

/** Roughly what one of `paths` adds to the price of `payments` if it alone has a jump, or alone passes the strike. */
export function swingOf(model: LiborModel, payments: Payment[], paths: number): number {
  const stakes = payments.map(({ payoff, rating, strike, period }) => {
    const forward = forwardRate(model, period, rating);
    const { deviation, jump } = movesUntilFixing(model, period, rating);
    const outOfTheMoney = payoff === "CAP" ? strike > forward : payoff === "FLOOR" && strike < forward;
    const gain = outOfTheMoney ? Math.max(0, strike / forward) * Math.max(jump, OVERSHOOT * deviation) : jump;
    return periodAnnuity(model, period, rating) * gain;
  });
  return sum(stakes) / paths;
}

/** To first order, for an issuer that keeps its class: the standard deviation of a period's rate, and its largest jump. */
function movesUntilFixing(model: LiborModel, period: number, rating = -1) {
  const spreads = range(rating + 1).map((place) => Math.max(0, interRatingSpread(model, period, place)));
  let [variance, jump] = [0, 0];
  model.volatility[period].forEach((loading, driver) => {
    const ofSpreads = spreads.map((spread, place) => spread * model.classes[place].spreadVolatility[period][driver]);
    const exposure = Math.abs(forwardRate(model, period) * loading + sum(ofSpreads));
    for (const past of range(period)) {
      const { variance: yearly, jumpSize } = model.drivers[past][driver];
      variance += exposure ** 2 * yearly * accrual(model, past);
      jump = Math.max(jump, exposure * jumpSize);
    }
  });
  return { deviation: Math.sqrt(variance), jump };
}
