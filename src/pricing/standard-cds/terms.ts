// A standard CDS and its market as users write them, and their checks.
import { checkBetween, checkDay, checkFraction, LONGEST_TIME } from "../../common/checks.ts";
import { dayFromNumber, dayNumber, type Day } from "../../common/days.ts";
import { badInput, inQuotes } from "../../common/errors.ts";
import { actual365 } from "../../dates/calendar.ts";
import { maturityOfTenor } from "../../dates/cds-schedule.ts";
import { monthsOfTenor } from "../../dates/tenors.ts";
import { checkSpread } from "../../model/quotes.ts";
import type { ZeroRate } from "../../model/spec.ts";

/** One of the two. */
interface Term {
  /** Such as 6M or 5Y. */
  tenor?: string;
  maturity?: Day;
}

export interface StandardCdsTrade extends Term {
  tradeDate: Day;
  coupon: number;
  /** 1 if omitted. */
  notional?: number;
}

/** It has `parSpread`, or `coupon` with `quotedSpread` or `upfront`. */
export interface CdsQuote extends Term {
  parSpread?: number;
  quotedSpread?: number;
  upfront?: number;
  coupon?: number;
}

export interface CdsMarket {
  /** Times are ACT/365 from the trade date. */
  discountCurve: ZeroRate[];
  /** 0.4 if omitted. */
  recovery?: number;
  quotes: CdsQuote[];
}

export interface Maturity {
  day: number;
  /** As the user gave it. */
  label: string;
  path: string;
}

export interface CheckedQuote extends Maturity {
  kind: "parSpread" | "quotedSpread" | "upfront";
  value: number;
  /** The par spread itself, if that is what is quoted. */
  coupon: number;
}

const LAST_DAY = dayNumber("9999-12-31");

export const checkedDayNumber = (path: string, day: Day) => dayNumber(checkDay(path, day));

export function checkTerm(path: string, { tenor, maturity }: Term, tradeDate: number): Maturity {
  const label = tenor ?? maturity;
  if (label === undefined || (tenor !== undefined && maturity !== undefined)) {
    throw badInput(`${path} needs a tenor or a maturity, and not both.`, { reason: "ONE_OF", path });
  }
  const field = `${path}.${tenor === undefined ? "maturity" : "tenor"}`;
  const day =
    tenor === undefined ? checkedDayNumber(field, label) : maturityOfTenor(tradeDate, checkTenor(field, tenor));
  if (!(actual365(tradeDate, day) <= LONGEST_TIME && day <= LAST_DAY)) {
    throw badInput(`${field} is ${inQuotes(label)}, which is too far off. Give at most ${LONGEST_TIME} years.`, {
      reason: "NOT_A_TIME",
      path: field,
      values: { value: label, high: LONGEST_TIME },
    });
  }
  if (day <= tradeDate) {
    const values = { maturity: dayFromNumber(day), tradeDate: dayFromNumber(tradeDate) };
    throw badInput(
      `${field} is ${inQuotes(label)}, so the contract has matured by the trade date, ${values.tradeDate}. Give a later one.`,
      { reason: "MATURED", path: field, values },
    );
  }
  return { day, label, path };
}

function checkTenor(path: string, tenor: string): number {
  const months = monthsOfTenor(tenor);
  if (months !== undefined && Number.isInteger(months)) return months;
  throw badInput(`${path} is ${inQuotes(tenor)}, which is no tenor. Give whole months or years, such as 6M or 5Y.`, {
    reason: "NOT_A_TENOR",
    path,
    values: { value: tenor },
  });
}

export const checkCoupon = (path: string, coupon: number) => checkSpread(path, coupon, 0);

/** In ascending order of maturity. */
export function checkQuotes(quotes: CdsQuote[], tradeDate: number): CheckedQuote[] {
  if (quotes.length === 0) {
    throw badInput("market.quotes is empty. Give at least one quote.", { reason: "EMPTY", path: "market.quotes" });
  }
  const checked = quotes
    .map((each, index) => checkQuote(`market.quotes[${index}]`, each, tradeDate))
    .sort((a, b) => a.day - b.day);
  const repeat = checked.findIndex(({ day }, place) => day === checked[place - 1]?.day);
  if (repeat < 0) return checked;
  const [first, { label, path, day }] = checked.slice(repeat - 1);
  throw badInput(
    `${first.path} (${first.label}) and ${path} (${label}) both mature on ${dayFromNumber(day)}. Give each tenor once.`,
    { reason: "REPEATED", path, values: { value: label, maturity: dayFromNumber(day) } },
  );
}

function checkQuote(path: string, given: CdsQuote, tradeDate: number): CheckedQuote {
  const maturity = checkTerm(path, given, tradeDate);
  const kinds = (["parSpread", "quotedSpread", "upfront"] as const).filter((kind) => given[kind] !== undefined);
  const [kind] = kinds;
  if (kinds.length !== 1 || (kind === "parSpread") === (given.coupon !== undefined)) {
    throw badInput(`${path} (${maturity.label}) needs parSpread alone, or coupon with quotedSpread or upfront.`, {
      reason: "ONE_OF",
      path,
    });
  }
  const [field, value] = [`${path}.${kind}`, given[kind] as number];
  if (kind !== "upfront") checkSpread(field, value, 0);
  else if (value >= 0) checkFraction(field, value);
  else checkBetween(field, value, -1, 1);
  return { ...maturity, kind, value, coupon: checkCoupon(`${path}.coupon`, given.coupon ?? value) };
}
