// The initial curves, and everything that follows from them without simulation.
import { checkPositive, checkPositiveTime, labelOf, pathOf, type Field } from "../common/checks.ts";
import { badInput, limitExceeded, listSome, inQuotes } from "../common/errors.ts";
import { range, sum } from "../common/lists.ts";
import { caution, type Notice } from "../common/notices.ts";
import { toDigits } from "../common/numbers.ts";

const MOST_PERIODS = 240;
/** Years: a day. */
const SHORTEST_PERIOD = 1 / 366;
/** Years: a time that is typed to six decimals finds its tenor date. */
const DATE_TOLERANCE = 1e-6;
/** Between the forward rates of two periods in a row. */
const DOUBTED_JUMP = { riskless: 0.1, rated: 0.2 };
/** An intensity or a spread counts as negative below this. Curves on the boundary miss it by rounding only. */
export const NEGATIVE = -1e-9;

export interface RatingCurve {
  rating: string;
  recovery: number;
  /** One per date. */
  discountFactors: number[];
}

export interface Curves {
  /** 0, then the tenor dates. Period l runs from date l to date l + 1. */
  dates: number[];
  /** Default-free, one per date. */
  discountFactors: number[];
  /** Best first. */
  classes: RatingCurve[];
}

/** The periods from `first` up to but not including `end`, of a class or else of the default-free rate. */
export interface Strip {
  rating?: number;
  first: number;
  end: number;
}

/** The least that a class's price may be, as a share of the default-free price. At the recovery no intensity fits. */
export const floorOf = (recovery: number) => recovery + 0.001 * (1 - recovery);

export const accrual = ({ dates }: Curves, period: number) => dates[period + 1] - dates[period];
export const periodsOf = ({ first, end }: Strip) => range(end - first).map((offset) => first + offset);
export const describePeriod = ({ dates }: Curves, period: number) => `from ${dates[period]} to ${dates[period + 1]}`;
export const rounded = (value: number) => toDigits(value, 4);

export const discountFactorsOf = (curves: Curves, rating?: number) =>
  (rating === undefined ? curves : curves.classes[rating]).discountFactors;

/** Simply compounded. */
export function forwardRate(curves: Curves, period: number, rating?: number): number {
  const factors = discountFactorsOf(curves, rating);
  return (factors[period] / factors[period + 1] - 1) / accrual(curves, period);
}

/** H, where 1 + δ H is the growth of the class over the period divided by that of the next better class. */
export function interRatingSpread(curves: Curves, period: number, rating: number): number {
  const better = forwardRate(curves, period, rating === 0 ? undefined : rating - 1);
  return (forwardRate(curves, period, rating) - better) / (1 + accrual(curves, period) * better);
}

/** The value of receiving a rate of 1 for one period. */
export const periodAnnuity = (curves: Curves, period: number, rating?: number) =>
  accrual(curves, period) * discountFactorsOf(curves, rating)[period + 1];

const annuity = (curves: Curves, strip: Strip) =>
  sum(periodsOf(strip).map((period) => periodAnnuity(curves, period, strip.rating)));

export function parSwapRate(curves: Curves, strip: Strip): number {
  const factors = discountFactorsOf(curves, strip.rating);
  return (factors[strip.first] - factors[strip.end]) / annuity(curves, strip);
}

/** To the payer of `strike`. */
export const swapValue = (curves: Curves, strip: Strip, strike: number) =>
  (parSwapRate(curves, strip) - strike) * annuity(curves, strip);

/** The place of `time` among the dates, which must be `earliest` or later. */
export function findDate({ dates }: Curves, field: string, time: number, earliest: number): number {
  const place = dates.findIndex((date) => Math.abs(date - time) <= DATE_TOLERANCE);
  if (place >= earliest) return place;
  const choices = listSome(dates.slice(earliest).map(String), 20) || "none, so extend model.tenor";
  throw badInput(
    `${field} is ${time}, but must be a tenor date after ${dates[earliest - 1] ?? "or at 0"}: ${choices}.`,
    { reason: "NOT_A_TENOR_DATE", path: field, values: { value: time } },
  );
}

export function findClass({ classes }: Curves, rating: string): number {
  const ratings = classes.map((entry) => entry.rating);
  if (ratings.includes(rating)) return ratings.indexOf(rating);
  throw badInput(`rating ${inQuotes(rating)} is none of the model's classes: ${ratings.join(", ")}.`, {
    reason: "UNKNOWN_RATING",
    path: "rating",
    values: { rating, ratings },
  });
}

export function buildDates(tenor: number[]): number[] {
  if (tenor.length === 0)
    throw badInput("model.tenor is empty. Give the end date of each period, in years.", {
      reason: "EMPTY",
      path: "model.tenor",
    });
  if (tenor.length > MOST_PERIODS) {
    throw limitExceeded(
      `model.tenor has ${tenor.length} dates, over the limit of ${MOST_PERIODS}. Use fewer periods.`,
      { reason: "TOO_MANY", path: "model.tenor", values: { count: tenor.length, limit: MOST_PERIODS } },
    );
  }
  const dates = [0, ...tenor];
  tenor.forEach((date, place) => {
    if (checkPositiveTime(`model.tenor[${place}]`, date) - dates[place] >= SHORTEST_PERIOD) return;
    throw badInput(`model.tenor[${place}] is ${date}, but must be at least a day after ${dates[place]}.`, {
      reason: "PERIOD_TOO_SHORT",
      path: `model.tenor[${place}]`,
      values: { value: date, previous: dates[place] },
    });
  });
  return dates;
}

/** The factors with that of date 0 put first. */
export function buildDiscountFactors(field: Field, factors: number[], dates: number[]): number[] {
  if (factors.length !== dates.length - 1) {
    throw badInput(
      `${labelOf(field)} needs one entry for each of the ${dates.length - 1} tenor dates, but has ${factors.length}.`,
      { reason: "WRONG_LENGTH", path: pathOf(field), values: { length: factors.length, expected: dates.length - 1 } },
    );
  }
  return [
    1,
    ...factors.map((factor, place) =>
      checkPositive({ label: `${labelOf(field)} at ${dates[place + 1]}`, path: `${pathOf(field)}[${place}]` }, factor),
    ),
  ];
}

/** Refuses curves that no such model can have. */
export function checkCurves(curves: Curves, allowUnordered: boolean, warnings: Notice[]): void {
  const periods = range(curves.dates.length - 1);
  for (const period of periods) {
    const rate = forwardRate(curves, period);
    if (rate > 0 && rate <= 1) continue;
    throw badInput(
      `model.discountFactors give a forward rate of ${rounded(rate)} ${describePeriod(curves, period)}. ` +
        "The model needs rates above 0 and at most 1, so the factors must fall from 1.",
      { reason: "FORWARD_RATE_OUT_OF_RANGE", path: `model.discountFactors[${period}]`, values: { forward: rate } },
    );
  }
  for (const rating of [undefined, ...range(curves.classes.length)]) warnings.push(...jumpNotices(curves, rating));
  curves.classes.forEach((entry) => checkAboveRecovery(curves, entry));
  curves.classes.forEach(({ rating }, place) => {
    const period = periods.find(
      (period) => accrual(curves, period) * interRatingSpread(curves, period, place) < NEGATIVE,
    );
    if (period === undefined) return;
    const better = place === 0 ? "the default-free rate" : `that of ${inQuotes(curves.classes[place - 1].rating)}`;
    const fault =
      `The forward rate of class ${inQuotes(rating)} ${describePeriod(curves, period)} is below ${better}, ` +
      `by ${rounded(-interRatingSpread(curves, period, place))}.`;
    const cause = {
      reason: "UNORDERED_CURVES",
      path: "model.classes",
      values: { rating, start: curves.dates[period] },
    };
    if (!allowUnordered) throw badInput(`${fault} Correct the curves, or set model.allowUnordered.`, cause);
    warnings.push(caution(`${fault} A spread has no volatility while it is negative.`, cause));
  });
}

/** A mistyped factor, or a rounded one over a short period, shows as a forward rate far from the one before. */
function jumpNotices(curves: Curves, rating?: number): Notice[] {
  const forwards = range(curves.dates.length - 1).map((period) => forwardRate(curves, period, rating));
  const period = forwards.findIndex(
    (rate, at) =>
      at > 0 && Math.abs(rate - forwards[at - 1]) > DOUBTED_JUMP[rating === undefined ? "riskless" : "rated"],
  );
  if (period < 0) return [];
  const whose =
    rating === undefined
      ? "model.discountFactors"
      : `The discountFactors of class ${inQuotes(curves.classes[rating].rating)}`;
  return [
    caution(
      `${whose} give a forward rate of ${rounded(forwards[period])} ${describePeriod(curves, period)}, after ` +
        `${rounded(forwards[period - 1])} in the period before. Check the factors at those dates.`,
      {
        reason: "IMPLAUSIBLE_FORWARD_RATE",
        path: rating === undefined ? "model.discountFactors" : "model.classes",
        values: { from: curves.dates[period], to: curves.dates[period + 1], forward: forwards[period] },
      },
    ),
  ];
}

function checkAboveRecovery(curves: Curves, { rating, recovery, discountFactors }: RatingCurve): void {
  curves.dates.forEach((date, place) => {
    const ratio = discountFactors[place] / curves.discountFactors[place];
    if (ratio > floorOf(recovery)) return;
    throw badInput(
      `The bond of class ${inQuotes(rating)} that matures at ${date} costs ${rounded(ratio)} of the default-free one, ` +
        `but with a recovery of ${recovery} it must cost more than ${rounded(floorOf(recovery))}. ` +
        "Lower the recovery or correct the price.",
      { reason: "PRICE_BELOW_RECOVERY", path: "model.classes", values: { rating, maturity: date, ratio, recovery } },
    );
  });
}
