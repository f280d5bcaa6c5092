// One position's ∫ loss(t) (1 + coupon)^−t dF(t), in closed form. Within a year the hazards are constant, and the loss
// is a constant plus a multiple of t or of (1 + coupon)^t, until the collateral covers all that is left.
import { convertedUndrawn, lossAtDefault } from "../../model/exposure.ts";
import type { Position } from "../../model/positions.ts";
import type { YearlyHazards } from "./default-curves.ts";

export interface LossTerms {
  position: Position;
  recovery: number;
  /** Years. */
  maturity?: number;
  /** Years: defaults count up to here. */
  horizon: number;
  debtor: YearlyHazards;
  /** If it is live. */
  guarantor?: YearlyHazards;
  share: number;
}

/** ∫ e^(−rate s) ds from 0 to `length`. */
const level = (rate: number, length: number) => (rate === 0 ? length : -Math.expm1(-rate * length) / rate);

/** ∫ s e^(−rate s) ds from 0 to `length`. */
function ramp(rate: number, length: number): number {
  const x = rate * length;
  if (Math.abs(x) < 1e-3) return length ** 2 * (1 / 2 - x / 3 + x ** 2 / 8 - x ** 3 / 30);
  return (level(rate, length) - length * Math.exp(-x)) / rate;
}

/** How the drawn amount runs off: by time t, the share (e^(growth t) − 1) / (e^(growth T) − 1) is repaid, or t / T. */
interface RunOff {
  outstanding(time: number): number;
  /** When the outstanding share falls to `share`. */
  timeOf(share: number): number;
  /** ∫ (the share repaid between `start` and `start` + s) e^(−rate s) ds from 0 to `length`. */
  repaid(start: number, rate: number, length: number): number;
}

const BULLET: RunOff = { outstanding: () => 1, timeOf: () => Infinity, repaid: () => 0 };

function runOffOf({ amortization = "BULLET" }: Position, maturity: number, growth: number): RunOff {
  if (amortization === "BULLET") return BULLET;
  // Below this, an annuity differs from a line by less than its formula loses to rounding.
  if (amortization === "LINEAR" || Math.abs(growth * maturity) < 1e-7) {
    return {
      outstanding: (time) => 1 - time / maturity,
      timeOf: (share) => (1 - share) * maturity,
      repaid: (_, rate, length) => ramp(rate, length) / maturity,
    };
  }
  const whole = Math.expm1(growth * maturity);
  return {
    outstanding: (time) => 1 - Math.expm1(growth * time) / whole,
    timeOf: (share) => (share > 0 ? Math.log1p((1 - share) * whole) / growth : maturity),
    repaid: (start, rate, length) =>
      (Math.exp(growth * start) * (level(rate - growth, length) - level(rate, length))) / whole,
  };
}

export function discountedLoss({ position, recovery, maturity, horizon, debtor, guarantor, share }: LossTerms): number {
  if (lossAtDefault(position, recovery) === 0) return 0;
  const { exposure, collateral = 0, coupon = 0 } = position;
  const interest = Math.log1p(coupon);
  const runOff = runOffOf(position, maturity ?? Infinity, interest);
  const spareCollateral = collateral - convertedUndrawn(position);
  const end = spareCollateral > 0 ? Math.min(horizon, runOff.timeOf(spareCollateral / exposure)) : horizon;
  let [total, discountedSurvival, guarantorSurvival] = [0, 1, 1];
  for (let year = 0; year < end; year++) {
    const length = Math.min(1, end - year);
    const atStart = lossAtDefault(position, recovery, runOff.outstanding(year));
    const lossAt = (rate: number) =>
      atStart * level(rate, length) - (1 - recovery) * exposure * runOff.repaid(year, rate, length);
    const rate = debtor[year] + interest;
    const covered = guarantor ? share * guarantorSurvival * lossAt(rate + guarantor[year]) : 0;
    total += discountedSurvival * debtor[year] * (lossAt(rate) - covered);
    discountedSurvival *= Math.exp(-rate);
    if (guarantor) guarantorSurvival *= Math.exp(-guarantor[year]);
  }
  return Math.max(0, total);
}
