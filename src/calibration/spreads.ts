// Scales each quoted rating's row of a generator so that par spreads fit the quotes, by Levenberg-Marquardt steps on
// the scales' logarithms. Three stages follow each other, and each minimises a sum over the quotes:
//
//   RELATIVE  of squared misses in the spreads' logarithms, which is nearly linear from one basis point to ten thousand
//   ROBUST    of the sizes of those misses, so that a quote that is out of reach does not pull the others off
//   ABSOLUTE  of squared misses in the spreads. Its result is dropped if it buys its gain with another rating's fit
import { groupBy, range, sum } from "../common/lists.ts";
import { clamp } from "../common/numbers.ts";
import type { CreditModel } from "../model/credit-model.ts";
import { isConstant } from "../model/factors.ts";
import { closeRows, FASTEST_RATE } from "../model/generator.ts";
import { dot, type Matrix } from "../numerics/matrix.ts";
import { annuityOf } from "../pricing/contracts/swaps.ts";
import { fitDiscounting } from "../pricing/discounting.ts";
import { paymentDates } from "../pricing/schedule.ts";
import { defaultLegs, singleNameWork } from "../pricing/single-name.ts";
import { damped, leastInBox } from "./fits/quadratic.ts";

export interface SpreadProblem {
  model: CreditModel;
  /** Ratings by their place. */
  quotes: { rating: number; maturity: number; spread: number }[];
}

interface Trial {
  /** Per live rating. */
  logScales: number[];
  /** Per quote. Empty before the first step. */
  fitted: number[];
}

type Stage = "RELATIVE" | "ROBUST" | "ABSOLUTE";

/** A fit on its way. It is plain data, so each step can be charged for and run by itself. */
interface SpreadFit extends Trial {
  stage: Stage | "DONE";
  /** Taken in this stage. */
  steps: number;
  damping: number;
  /** Where the robust stage ended. */
  robust?: Trial;
}

const QUARTERLY = 4;
const LEAST_SCALE = 1e-6;
/** Per calendar year: no row is scaled up to leave its rating faster. Under a random clock, speed is costly to price. */
const FASTEST_EXIT = { constantClock: 100, randomClock: 15 };
const LONGEST_STEP = 1.5;
const BUMP = 1e-6;
const [FIRST_DAMPING, MOST_DAMPING] = [1e-4, 1e6];
const MOST_STEPS_A_STAGE = 30;
/** Keeps the logarithm of a spread of zero finite. */
const SPREAD_FLOOR = 1e-8;
/** Below this the size of a relative miss is rounded off, so that it has a slope everywhere. */
const KINK = 1e-4;
/** How many times the absolute stage may grow a rating's misses. */
const MOST_SACRIFICE = 3;

const logOf = (spread: number) => Math.log(spread + SPREAD_FLOOR);
const SQUARES = { loss: (miss: number) => miss ** 2, weight: () => 1 };

/** `weight` is the loss's slope over the miss, up to a constant. A stage ends on a gain below `tolerance` of its loss. */
const STAGES = {
  RELATIVE: { measure: logOf, ...SQUARES, tolerance: 1e-3 },
  ROBUST: {
    measure: logOf,
    loss: (miss: number) => miss ** 2 / (KINK + Math.hypot(KINK, miss)),
    weight: (miss: number) => 1 / Math.hypot(KINK, miss),
    tolerance: 1e-4,
  },
  ABSOLUTE: { measure: (spread: number) => spread, ...SQUARES, tolerance: 1e-7 },
};

/** A quote counts as met within half a basis point, or 0.5% of itself. */
export const allowedMiss = (spread: number) => Math.max(0.5e-4, 0.005 * spread);

export const unscaled = ({ model }: SpreadProblem): SpreadFit => ({
  logScales: model.recovery.map(() => 0),
  fitted: [],
  stage: "RELATIVE",
  steps: 0,
  damping: FIRST_DAMPING,
});

export const scaledRates = (rates: Matrix, logScales: number[]) =>
  closeRows(rates.map((row, from) => row.map((rate) => Math.min(FASTEST_RATE, rate * Math.exp(logScales[from] ?? 0)))));

/** The quoted ratings that have a row to scale. */
const freeRatings = ({ model, quotes }: SpreadProblem) =>
  [...new Set(quotes.map(({ rating }) => rating))].filter((rating) => model.rates[rating][rating] < 0);

const longestOf = (quotes: SpreadProblem["quotes"]) =>
  quotes.reduce((longest, { maturity }) => Math.max(longest, maturity), 0);

/** Work units for `improveFit`. */
export function stepWork(problem: SpreadProblem, { logScales }: SpreadFit): number {
  const { model, quotes } = problem;
  const free = freeRatings(problem).length;
  const perRating = singleNameWork(
    { ...model, rates: scaledRates(model.rates, logScales) },
    model.clock,
    longestOf(quotes),
  );
  return (free + 4) * (free * perRating + 100 * sum(quotes.map(({ maturity }) => 1 + maturity)));
}

export function improveFit({ problem, fit }: { problem: SpreadProblem; fit: SpreadFit }): SpreadFit {
  if (fit.stage === "DONE") return fit;
  const { measure, loss, weight, tolerance } = STAGES[fit.stage];
  const { logScales } = fit;
  const price = spreadPricer(problem);
  const missesOf = (spreads: number[]) =>
    spreads.map((spread, at) => measure(spread) - measure(problem.quotes[at].spread));
  const fitted = fit.fitted.length > 0 ? fit.fitted : price(logScales);
  const misses = missesOf(fitted);
  if (problem.quotes.every(({ spread }, at) => Math.abs(fitted[at] - spread) <= 1e-11 * spread))
    return { ...fit, fitted, stage: "DONE" };
  const before = sum(misses.map(loss));
  const propose = stepsFrom(problem, logScales, { misses, weights: misses.map(weight) }, (bumped) =>
    missesOf(price(bumped)),
  );
  for (let damping = fit.damping; damping <= MOST_DAMPING; damping *= 10) {
    const proposed = propose(damping);
    if (!proposed) continue;
    const next = {
      ...fit,
      logScales: proposed,
      fitted: price(proposed),
      steps: fit.steps + 1,
      damping: Math.max(1e-12, damping / 10),
    };
    const gain = before - sum(missesOf(next.fitted).map(loss));
    if (gain >= 0) return gain > tolerance * before && next.steps < MOST_STEPS_A_STAGE ? next : endStage(problem, next);
  }
  return endStage(problem, { ...fit, fitted });
}

function endStage({ quotes }: SpreadProblem, { stage, logScales, fitted, robust }: SpreadFit): SpreadFit {
  const fresh = { logScales, fitted, steps: 0, damping: FIRST_DAMPING };
  if (stage === "RELATIVE") return { ...fresh, stage: "ROBUST" };
  if (!robust) return { ...fresh, stage: "ABSOLUTE", robust: { logScales, fitted } };
  const sacrificed = [...groupBy(range(quotes.length), (at) => quotes[at].rating).values()].some((own) => {
    const missOf = (spreads: number[]) => Math.hypot(...own.map((at) => spreads[at] - quotes[at].spread));
    const allowed = Math.hypot(...own.map((at) => allowedMiss(quotes[at].spread)));
    return missOf(fitted) > Math.max(allowed, MOST_SACRIFICE * missOf(robust.fitted));
  });
  return { ...fresh, ...(sacrificed && robust), stage: "DONE" };
}

/** A function from a damping to the log scales that are best if the misses are linear in them. */
function stepsFrom(
  problem: SpreadProblem,
  logScales: number[],
  { misses, weights }: { misses: number[]; weights: number[] },
  missesAt: (logScales: number[]) => number[],
) {
  const free = freeRatings(problem);
  const slopes = free.map((rating) =>
    missesAt(logScales.with(rating, logScales[rating] - BUMP)).map((miss, at) => (misses[at] - miss) / BUMP),
  );
  const weighted = slopes.map((row) => row.map((slope, at) => slope * weights[at]));
  const curvature = weighted.map((row) => Float64Array.from(slopes, (other) => dot(row, other)));
  const gradient = weighted.map((row) => dot(row, misses));
  const low = free.map((rating) => clamp(Math.log(LEAST_SCALE) - logScales[rating], -LONGEST_STEP, 0));
  const high = free.map((rating) => clamp(largestLogScale(problem, rating) - logScales[rating], 0, LONGEST_STEP));
  const floor = 1e-12 * Math.max(1e-100, ...curvature.map((row, place) => row[place]));
  return (damping: number) => {
    const changes = leastInBox(damped(curvature, damping, floor), gradient, low, high);
    return changes && logScales.map((logScale, rating) => logScale + (changes[free.indexOf(rating)] ?? 0));
  };
}

function largestLogScale({ model }: SpreadProblem, rating: number): number {
  const { clock, factors, rates } = model;
  const speed =
    clock.constant +
    sum(range(factors.length).map((f) => clock.weights[f] * Math.max(factors[f].initial, factors[f].level)));
  const fastest = isConstant(clock) ? FASTEST_EXIT.constantClock : FASTEST_EXIT.randomClock;
  return Math.log(Math.min(FASTEST_RATE, fastest / (speed || 1)) / -rates[rating][rating]);
}

/** A function from log scales to each quote's par spread. One set of curves serves all of a rating's maturities. */
function spreadPricer({ model, quotes }: SpreadProblem) {
  const discounting = fitDiscounting(model, longestOf(quotes));
  const dated = quotes.map((quote, at) => ({ ...quote, at, dates: paymentDates(quote.maturity, QUARTERLY) }));
  const byRating = groupBy(dated, ({ rating }) => rating);
  return (logScales: number[]) => {
    const scaled = { ...model, rates: scaledRates(model.rates, logScales) };
    const spreads = quotes.map(() => 0);
    for (const [rating, own] of byRating) {
      const curves = defaultLegs(scaled, { ...model, rating }, longestOf(own), discounting);
      for (const { at, dates } of own) {
        const legs = curves.legs(dates);
        spreads[at] = legs.payout / annuityOf(legs, true);
      }
    }
    return spreads;
  };
}
