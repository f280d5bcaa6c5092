// The legs of the swaps that a name is quoted on, for any steps of its clock.
import { sum } from "../../common/lists.ts";
import { remembered } from "../../common/remembered.ts";
import { WORK_PER } from "../../common/work.ts";
import type { Dynamics } from "../../model/credit-model.ts";
import { isConstant } from "../../model/factors.ts";
import type { ClockStep, Name } from "../../model/network.ts";
import { QUOTED_FREQUENCY } from "../../model/quotes.ts";
import { asSteps } from "../../model/term-structures.ts";
import { mergeTimes, scaleSteps } from "../../numerics/steps.ts";
import { fitDiscounting, type Discounting } from "../discounting.ts";
import { cdsLegs, type CdsLegs, type ResolvedCds, type Segment } from "../flat-hazard.ts";
import { paymentDates } from "../schedule.ts";
import { defaultLegs, singleNameWork } from "../single-name.ts";

export type Issuer = Pick<Name, "clock" | "rating" | "recovery">;

/** From a clock's steps to the legs of the swap that matures at the last of them. `protection` is of the loss. */
export type SwapPricer = (steps: ClockStep[]) => CdsLegs;

/** Whether the hazard is the clock's steps and no more, and forward rates are flat between the curve's points. */
const isFlat = ({ rated, shortRate, discountCurve }: Dynamics, { clock }: Issuer) =>
  !rated && isConstant(clock) && (isConstant(shortRate) || discountCurve.length > 0);

/** A function that gives each issuer's pricer, for maturities up to `longest`. */
export function swapPricers(model: Dynamics, longest: number): (issuer: Issuer) => SwapPricer {
  const discounting = fitDiscounting(model, longest);
  const resolved = remembered((maturities: string) => resolveSwap(maturities.split(",").map(Number), discounting));
  return (issuer) => (clockSteps) => {
    const maturities = clockSteps.map(({ until }) => until);
    if (isFlat(model, issuer)) {
      const legs = cdsLegs(resolved(maturities.join()), scaleSteps(asSteps(clockSteps), model.rates[0][1]));
      return { ...legs, protection: (1 - issuer.recovery[0]) * legs.protection };
    }
    const maturity = maturities[maturities.length - 1];
    const curves = defaultLegs(model, { ...issuer, clockSteps }, maturity, discounting);
    const { payout, coupons, accrual } = curves.legs(paymentDates(maturity, QUOTED_FREQUENCY));
    return { protection: payout, annuity: coupons + accrual };
  };
}

/** Work units to value each of the swaps once. */
export function swapsWork(model: Dynamics, issuer: Issuer, maturities: number[]): number {
  const clock = { ...issuer.clock, constant: 1 };
  const curvesWork = (maturity: number, steps: number) =>
    isFlat(model, issuer) ? 0 : Math.min(1e9, (1 + steps / 2) * singleNameWork(model, clock, maturity));
  return sum(
    maturities.map(
      (maturity, steps) =>
        curvesWork(maturity, steps) +
        WORK_PER.paymentDate * (QUOTED_FREQUENCY * maturity + steps + model.discountCurve.length),
    ),
  );
}

/** The swap that matures at the last of `maturities`, cut wherever a hazard or the forward rate may step. */
function resolveSwap(maturities: number[], discounting: Discounting): ResolvedCds {
  const maturity = maturities[maturities.length - 1];
  const dates = paymentDates(maturity, QUOTED_FREQUENCY);
  const segments: Segment[] = [];
  let [start, period] = [0, 0];
  for (const end of mergeTimes(dates, maturities, discounting.knots).filter((time) => time <= maturity)) {
    const [discount, next] = [discounting.riskless(start), discounting.riskless(end)];
    const paidUpTo = dates[period - 1] ?? 0;
    const forward = Math.log(discount / next) / (end - start);
    const coupon = end === dates[period] ? (dates[period++] - paidUpTo) * next : 0;
    segments.push({ end, length: end - start, discount, forward, accrued: start - paidUpTo, coupon });
    start = end;
  }
  return { segments, rebate: 0, accrualSpeed: 1 };
}
