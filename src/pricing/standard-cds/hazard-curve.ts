// Bootstraps a piecewise constant hazard from quotes, one maturity after another.
import { badInput } from "../../common/errors.ts";
import { findRisingRoot } from "../../numerics/rising-root.ts";
import type { Steps } from "../../numerics/steps.ts";
import { cdsLegs, type ResolvedCds } from "../flat-hazard.ts";

/** A contract at `coupon` that the market prices at `upfront`. A par spread is a coupon with no upfront. */
export interface PricedCds {
  contract: ResolvedCds;
  coupon: number;
  upfront: number;
  /** For refusals: the tenor or maturity as the user wrote it, and the input's path. */
  label: string;
  path: string;
}

/** Per year: default is expected within the hour. */
const HIGHEST_HAZARD = 1e4;
/** As a fraction of the notional. */
const TOLERANCE = 1e-14;

export function upfrontOf(contract: ResolvedCds, coupon: number, hazards: Steps, recovery: number): number {
  const { protection, annuity } = cdsLegs(contract, hazards);
  return (1 - recovery) * protection - coupon * annuity;
}

export function parSpreadOf(contract: ResolvedCds, hazards: Steps, recovery: number): number {
  const { protection, annuity } = cdsLegs(contract, hazards);
  return ((1 - recovery) * protection) / annuity;
}

const maturityOf = ({ segments }: ResolvedCds) => segments[segments.length - 1].end;

/** `quotes` ascend in maturity. The last hazard holds beyond them. */
export function bootstrapHazards(quotes: PricedCds[], recovery: number): Steps {
  const knots = quotes.slice(0, -1).map(({ contract }) => maturityOf(contract));
  const hazards = { knots, values: quotes.map(() => 0) };
  quotes.forEach((quote, step) => {
    const { contract, coupon, upfront } = quote;
    const miss = (hazard: number) => {
      hazards.values[step] = hazard;
      return upfrontOf(contract, coupon, hazards, recovery) - upfront;
    };
    const guess = Math.max(1e-4, coupon + upfront / maturityOf(contract)) / (1 - recovery);
    const root = findRisingRoot(miss, guess, HIGHEST_HAZARD, TOLERANCE);
    if (!root.found) throw root.miss > 0 ? tooLow(quote, quotes[step - 1]) : tooHigh(quote, recovery);
    hazards.values[step] = root.x;
  });
  return hazards;
}

/** The upfront at `coupon`, on the one flat hazard at which `spread` is the par spread. */
export function upfrontOfQuotedSpread(quote: Omit<PricedCds, "upfront">, spread: number, recovery: number): number {
  const flat = bootstrapHazards([{ ...quote, coupon: spread, upfront: 0 }], recovery);
  return upfrontOf(quote.contract, quote.coupon, flat, recovery);
}

/** The par spread on the one flat hazard that gives the upfront. */
export const quotedSpreadOf = (quote: PricedCds, recovery: number) =>
  parSpreadOf(quote.contract, bootstrapHazards([quote], recovery), recovery);

function tooLow({ label, path }: PricedCds, before?: PricedCds) {
  const why = before
    ? `it is too low beside the quote for ${before.label}. Check both.`
    : "its upfront pays the buyer more than all the coupons are worth. Check the upfront and the coupon.";
  return badInput(`The quote for ${label} needs a negative hazard: ${why}`, {
    reason: "NEGATIVE_HAZARD",
    path,
    values: { tenor: label, previous: before?.label },
  });
}

function tooHigh({ label, path }: PricedCds, recovery: number) {
  return badInput(
    `No hazard is high enough for the quote for ${label} at a recovery of ${recovery}. ` +
      "Check that spreads and upfronts are fractions (0.01 for 100 basis points), or lower the recovery.",
    { reason: "QUOTE_OUT_OF_REACH", path, values: { tenor: label, recovery } },
  );
}
