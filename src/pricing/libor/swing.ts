import { range, sum } from "../../common/lists.ts";
import { accrual, forwardRate, interRatingSpread, periodAnnuity } from "./curves.ts";
import { standardDeviation } from "./levy.ts";
import type { LiborModel } from "./model.ts";
import type { Payment } from "./simulate.ts";

/** A path that passes a distant strike does so by about this share of a standard deviation, or less. */
const OVERSHOOT = 0.5;

/** Roughly what one of `paths` adds to the price of `payments` if it alone takes them into the money. */
export function swingOf(model: LiborModel, payments: Payment[], paths: number): number {
  const stakes = payments.map(({ payoff, rating, strike, period }) => {
    const forward = forwardRate(model, period, rating);
    const outOfTheMoney = payoff === "CAP" ? strike > forward : payoff === "FLOOR" && strike < forward;
    if (!outOfTheMoney) return 0;
    const deviation = fixingDeviation(model, period, rating) / Math.abs(forward);
    return periodAnnuity(model, period, rating) * Math.max(0, strike) * OVERSHOOT * deviation;
  });
  return sum(stakes) / paths;
}

/** To first order, the standard deviation of a period's rate at its fixing, for an issuer that keeps its class. */
function fixingDeviation(model: LiborModel, period: number, rating = -1): number {
  const spreads = range(rating + 1).map((place) => Math.max(0, interRatingSpread(model, period, place)));
  const variances = model.volatility[period].map((loading, driver) => {
    const ofSpreads = spreads.map((spread, place) => spread * model.classes[place].spreadVolatility[period][driver]);
    const exposure = forwardRate(model, period) * loading + sum(ofSpreads);
    const moves = range(period).map((past) =>
      standardDeviation(model.drivers[past][driver].piece, accrual(model, past)),
    );
    return exposure ** 2 * sum(moves.map((move) => move ** 2));
  });
  return Math.sqrt(sum(variances));
}
