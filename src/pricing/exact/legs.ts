import type { Curve } from "../../numerics/curve.ts";
import type { Discounting } from "../discounting.ts";
import type { Clock } from "./clock.ts";
import type { Evolution } from "./evolution.ts";

/** The present values from which every swap and bond is made. A contract runs until its trigger or its last date. */
export interface Legs {
  /** Of the payout, at the trigger. */
  payout: number;
  /** Of 1, at the trigger. */
  trigger: number;
  /** Of each period's length, at its end. */
  coupons: number;
  /** Of the time since the last date, at the trigger. */
  accrual: number;
  /** Of 1 at the last date. */
  principal: number;
}

/** How each state of a chain leads to the trigger, per year of `clock`. */
export interface TriggerRates {
  clock: Clock;
  triggerRates: Float64Array;
  /** The same rates, each times its payout. */
  payoutRates: Float64Array;
}

/** Functions of time t, each times the discount to t. */
export interface TriggerCurves {
  /** The probability that the contract still runs. */
  running: Curve;
  payoutDensity: Curve;
  triggerDensity: Curve;
}

/** `evolution` is that of a chain that ends with the contract. */
export function triggerCurves(
  evolution: Evolution,
  exits: TriggerRates[],
  horizon: number,
  discounting: Discounting,
): TriggerCurves {
  const sums = [
    [{ values: new Float64Array(exits[0].triggerRates.length).fill(1) }],
    exits.map(({ clock, payoutRates }) => ({ values: payoutRates, speed: clock })),
    exits.map(({ clock, triggerRates }) => ({ values: triggerRates, speed: clock })),
  ];
  const [running, payoutDensity, triggerDensity] = evolution.curves(sums, horizon, discounting);
  return { running, payoutDensity, triggerDensity };
}

/** The legs of contracts on one trigger, for any dates that the curves reach. */
export class LegCurves {
  private readonly running: Curve;
  private readonly paidOut: Curve;
  private readonly triggered: Curve;
  private readonly triggeredIntegral: Curve;

  constructor({ running, payoutDensity, triggerDensity }: TriggerCurves) {
    this.running = running;
    this.paidOut = payoutDensity.integral();
    this.triggered = triggerDensity.integral();
    this.triggeredIntegral = this.triggered.integral();
  }

  legs(dates: number[]): Legs {
    const maturity = dates[dates.length - 1];
    let coupons = 0;
    // By parts, ∫(t − last date) dG = Σ length · G(date) − ∫G.
    let accrual = -this.triggeredIntegral.at(maturity);
    for (let period = 0; period < dates.length; period++) {
      const length = dates[period] - (period === 0 ? 0 : dates[period - 1]);
      coupons += length * this.running.at(dates[period]);
      accrual += length * this.triggered.at(dates[period]);
    }
    // Rounding can leave a value that is truly zero a little below it.
    return {
      payout: Math.max(0, this.paidOut.at(maturity)),
      trigger: Math.max(0, this.triggered.at(maturity)),
      coupons: Math.max(0, coupons),
      accrual: Math.max(0, accrual),
      principal: Math.max(0, this.running.at(maturity)),
    };
  }
}
