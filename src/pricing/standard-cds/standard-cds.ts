// A single-name CDS under the ISDA CDS Standard Model. docs/market.md lists the conventions.
import { checkBetween, checkPositive } from "../../common/checks.ts";
import { dayFromNumber, type Day } from "../../common/days.ts";
import { badInput, listSome, ObligoError } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { caution, info, type Notice } from "../../common/notices.ts";
import { actual365, isBusinessDay } from "../../dates/calendar.ts";
import { cdsSchedule, isStandardMaturity } from "../../dates/cds-schedule.ts";
import { USUAL_RECOVERY } from "../../model/credit-model.ts";
import { buildCurve } from "../../model/discount-curve.ts";
import { LARGEST_AMOUNT } from "../../model/network.ts";
import { BASIS_POINT, checkQuoteRecovery } from "../../model/quotes.ts";
import type { ZeroRate } from "../../model/spec.ts";
import { mergeTimes, stepIntegral, type Steps } from "../../numerics/steps.ts";
import { logDiscountFactor } from "../discounting.ts";
import type { ResolvedCds } from "../flat-hazard.ts";
import { bootstrapHazards, parSpreadOf, quotedSpreadOf, upfrontOf, upfrontOfQuotedSpread } from "./hazard-curve.ts";
import { resolveCds } from "./segments.ts";
import {
  checkCoupon,
  checkedDayNumber,
  checkQuotes,
  checkTerm,
  type CdsMarket,
  type CheckedQuote,
  type Maturity,
  type StandardCdsTrade,
} from "./terms.ts";

/** Values are to the buyer of protection, at settlement. */
export interface StandardCdsFigures {
  maturity: Day;
  accrualStart: Day;
  settlementDate: Day;
  accruedDays: number;
  /** Clean, as a fraction of the notional. */
  upfront: number;
  cashAmount: number;
  parSpread: number;
  quotedSpread: number;
  cs01: number;
}

export interface StandardCdsValue extends StandardCdsFigures {
  tradeDate: number;
  hazards: Steps;
  warnings: Notice[];
}

export interface StandardCdsRequest {
  trade: StandardCdsTrade;
  market: CdsMarket;
}

type ResolvedQuote = CheckedQuote & { contract: ResolvedCds };

/** The highest standard coupon is 1,000 basis points, and a spread of 10,000 is quoted as an upfront. */
const USUAL_MOST = { coupon: 0.1, spread: 1 };

export function valueStandardCds({ trade, market }: StandardCdsRequest): StandardCdsValue {
  const tradeDate = checkedDayNumber("trade.tradeDate", trade.tradeDate);
  const maturity = checkTerm("trade", trade, tradeDate);
  const coupon = checkCoupon("trade.coupon", trade.coupon);
  const notional = checkPositive("trade.notional", trade.notional ?? 1);
  checkBetween("trade.notional", notional, 0, LARGEST_AMOUNT);
  const recovery = checkQuoteRecovery("market.recovery", market.recovery ?? USUAL_RECOVERY);
  const warnings: Notice[] = [];
  const curve = buildCurve("market.discountCurve", market.discountCurve, warnings);
  const checked = checkQuotes(market.quotes, tradeDate);

  const times = {
    logDiscount: (time: number) => (curve.length > 0 ? logDiscountFactor(curve, time) : 0),
    knots: mergeTimes(
      curve.map(({ time }) => time),
      checked.map(({ day }) => actual365(tradeDate, day)),
    ),
  };
  const quotes = checked.map((each) => ({ ...each, contract: resolveCds(cdsSchedule(tradeDate, each.day), times) }));
  const schedule = cdsSchedule(tradeDate, maturity.day);
  const contract = resolveCds(schedule, times);
  const hazards = hazardsOf(quotes, recovery, 0);
  const upfront = upfrontOf(contract, coupon, hazards, recovery);
  warnings.push(...dateWarnings(tradeDate, maturity, checked, curve), ...unitWarnings(coupon, checked));
  const change = (shift: number) => upfrontOf(contract, coupon, hazardsOf(quotes, recovery, shift), recovery) - upfront;
  return {
    maturity: dayFromNumber(maturity.day),
    accrualStart: dayFromNumber(schedule.periods[0].start),
    settlementDate: dayFromNumber(schedule.settlement),
    accruedDays: schedule.accruedDays,
    upfront,
    cashAmount: notional * (upfront - coupon * contract.rebate),
    parSpread: parSpreadOf(contract, hazards, recovery),
    quotedSpread: quotedSpreadOf({ ...maturity, contract, coupon, upfront }, recovery),
    cs01: notional * changeForBasisPoint(change, warnings),
    tradeDate,
    hazards,
    warnings,
  };
}

export function survivalTo({ tradeDate, hazards }: Pick<StandardCdsValue, "tradeDate" | "hazards">, date: Day): number {
  const day = checkedDayNumber("date", date);
  if (day >= tradeDate) return Math.exp(-stepIntegral(hazards, actual365(tradeDate, day)));
  const values = { date, tradeDate: dayFromNumber(tradeDate) };
  throw badInput(`date is ${date}, before the trade date, ${values.tradeDate}. Give that day or a later one.`, {
    reason: "BEFORE_TRADE_DATE",
    path: "date",
    values,
  });
}

/** With every spread moved by `shift`. An upfront moves by its quoted spread. */
function hazardsOf(quotes: ResolvedQuote[], recovery: number, shift: number): Steps {
  const priced = quotes.map(({ kind, value, contract, coupon, label, path }) => {
    const quote = { contract, coupon, upfront: value, label, path };
    if (kind === "parSpread") return { ...quote, coupon: value + shift, upfront: 0 };
    if (kind === "upfront" && shift === 0) return quote;
    const spread = kind === "upfront" ? quotedSpreadOf(quote, recovery) : value;
    return { ...quote, upfront: upfrontOfQuotedSpread(quote, spread + shift, recovery) };
  });
  return bootstrapHazards(priced, recovery);
}

/** Quotes at the edge of what hazards can give may not bear a rise. */
function changeForBasisPoint(change: (shift: number) => number, warnings: Notice[]): number {
  try {
    return change(BASIS_POINT);
  } catch (error) {
    if (!(error instanceof ObligoError)) throw error;
    const message = "No hazard curve fits quotes that are one basis point higher, so cs01 is taken from a fall of one.";
    warnings.push(caution(message, { reason: "CS01_FROM_A_FALL", path: error.path }));
    return -change(-BASIS_POINT);
  }
}

function dateWarnings(tradeDate: number, maturity: Maturity, quotes: CheckedQuote[], curve: ZeroRate[]): Notice[] {
  const warnings: Notice[] = [];
  if (!isBusinessDay(tradeDate)) {
    const message = `The trade date, ${dayFromNumber(tradeDate)}, falls on a weekend. It was not moved.`;
    warnings.push(caution(message, { reason: "WEEKEND_TRADE", path: "trade.tradeDate" }));
  }
  const odd = [maturity, ...quotes].filter(({ day }) => !isStandardMaturity(day));
  if (odd.length > 0) {
    const maturities = [...new Set(odd.map(({ day }) => dayFromNumber(day)))];
    const message = `Standard contracts mature on 20 March, June, September or December. These do not: ${listSome(maturities)}.`;
    warnings.push(caution(message, { reason: "ODD_MATURITY", path: odd[0].path, values: { maturities } }));
  }
  const last = quotes[quotes.length - 1];
  if (maturity.day > last.day) {
    const message = `The trade outlasts the longest quote, ${last.label}, so that quote's hazard is held beyond it.`;
    warnings.push(caution(message, { reason: "BEYOND_QUOTES", path: "market.quotes", values: { tenor: last.label } }));
  }
  const path = "market.discountCurve";
  const end = curve.at(-1)?.time;
  if (end === undefined) {
    warnings.push(caution(`${path} is empty, so nothing is discounted.`, { reason: "NO_DISCOUNTING", path }));
  } else if (curve.length > 1 && end < actual365(tradeDate, maturity.day)) {
    const message = `${path} ends at ${end} years, before the trade does, so its last forward rate is held.`;
    warnings.push(info(message, { reason: "BEYOND_DISCOUNT_CURVE", path, values: { time: end } }));
  }
  return warnings;
}

function unitWarnings(coupon: number, quotes: CheckedQuote[]): Notice[] {
  const doubt = (path: string, value: number) =>
    caution(`${path} is ${value}, which is ${Math.round(value / BASIS_POINT)} basis points. For 1%, write 0.01.`, {
      reason: "PERHAPS_PERCENT",
      path,
      values: { value },
    });
  return [
    ...(coupon > USUAL_MOST.coupon ? [doubt("trade.coupon", coupon)] : []),
    ...quotes.flatMap(({ path, kind, value, coupon }) => [
      ...(kind !== "upfront" && value >= USUAL_MOST.spread ? [doubt(`${path}.${kind}`, value)] : []),
      ...(kind !== "parSpread" && coupon > USUAL_MOST.coupon ? [doubt(`${path}.coupon`, coupon)] : []),
    ]),
  ];
}

/** About how many stretches of time the trade and the quotes have in all. */
export function periodsOf({ trade, market }: StandardCdsRequest): number {
  const tradeDate = checkedDayNumber("trade.tradeDate", trade.tradeDate);
  const maturities = [checkTerm("trade", trade, tradeDate), ...checkQuotes(market.quotes, tradeDate)];
  const knots = market.discountCurve.length + market.quotes.length;
  return sum(maturities.map(({ day }) => 4 * actual365(tradeDate, day) + knots));
}
