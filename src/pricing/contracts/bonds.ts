import type { Network } from "../../model/network.ts";
import { inRating } from "../../model/term-structures.ts";
import { LEAST_DIVISOR, unpackLegs, whole, type HorizonClaim, type LegsClaim, type Valuation } from "../claims.ts";
import { fitDiscounting } from "../discounting.ts";
import type { Legs } from "../exact/legs.ts";
import { isLive } from "../influence.ts";
import { paymentDates } from "../schedule.ts";
import { annuityOf } from "./swaps.ts";

export type RecoveryOf = "PAR" | "TREASURY";

export interface BondTerms {
  maturity: number;
  coupon: number;
  frequency: number;
  recoveryOf: RecoveryOf;
}

export interface CurveTerms {
  maturities: number[];
  /** Of the swaps' premiums. */
  frequency: number;
  recoveryOf: RecoveryOf;
}

/** The present value per unit of face value. */
export function bondValuation(
  network: Network,
  name: number,
  { maturity, coupon, frequency, recoveryOf }: BondTerms,
): Valuation {
  if (!isLive(network, name)) {
    const { recovery, lastLiveRating } = network.names[name];
    const wait = recoveryOf === "PAR" ? 0 : maturity;
    return whole([], () => [recovery[lastLiveRating] * fitDiscounting(network, wait).riskless(wait)]);
  }
  const { claims, read } = bondClaims(network, name, { maturities: [maturity], frequency, recoveryOf });
  return whole(claims, (values) => read(values).map(({ zeroPrice, legs }) => zeroPrice + coupon * legs.coupons));
}

/** How many results `curveValuation` has for each maturity. */
export const CURVE_RESULTS = 4;

/** Per maturity, were the name in `rating`: a zero-coupon bond's price, yield and spread, and a swap's par spread. */
export function curveValuation(network: Network, name: number, rating: number, terms: CurveTerms): Valuation {
  const names = network.names.with(name, inRating(network.termStructures, network.names[name], rating));
  const { claims, read } = bondClaims({ ...network, names }, name, terms);
  const discounting = fitDiscounting(network, claims[0].horizon);
  return whole(claims, (values) =>
    read(values).flatMap(({ zeroPrice, legs }, index) => {
      const maturity = terms.maturities[index];
      const zeroYield = zeroPrice >= LEAST_DIVISOR ? -Math.log(zeroPrice) / maturity : NaN;
      const spread = zeroYield + Math.log(discounting.riskless(maturity)) / maturity;
      return [zeroPrice, zeroYield, spread, legs.payout / annuityOf(legs, true)];
    }),
  );
}

function bondClaims(network: Network, name: number, { maturities, frequency, recoveryOf }: CurveTerms) {
  const { recovery } = network.names[name];
  const untilDefault: LegsClaim = {
    kind: "legs",
    network,
    names: [name],
    horizon: Math.max(...maturities),
    rule: { trigger: "DEFAULT", members: 1, nth: 1, hasSeller: false },
    notionals: [1],
    schedules: maturities.map((maturity) => paymentDates(maturity, frequency)),
  };
  const recoveryAt = (maturity: number): HorizonClaim => ({
    kind: "horizon",
    network,
    names: [name],
    horizon: maturity,
    discounted: true,
    size: 1,
    stakes: [Math.min(...recovery)],
    distinguish: (_, rating) => recovery[rating],
    pay({ defaults, lastLiveRatings }, weight, totals) {
      if (defaults > 0) totals[0] += weight * recovery[lastLiveRatings[0]];
    },
  });
  const read = ([values, ...deferred]: Float64Array[]): { zeroPrice: number; legs: Legs }[] =>
    maturities.map((_, index) => {
      const legs = unpackLegs(values, index);
      const recovered = recoveryOf === "PAR" ? Math.max(0, legs.trigger - legs.payout) : deferred[index][0];
      return { zeroPrice: legs.principal + recovered, legs };
    });
  return { claims: [untilDefault, ...(recoveryOf === "PAR" ? [] : maturities.map(recoveryAt))], read };
}
