// Scales each quoted rating's row of a generator so that par spreads fit the quotes, by Levenberg-Marquardt steps on
// the scales' logarithms. The fit runs on the spreads' logarithms first, which is nearly linear from one basis point to
// ten thousand, and then on the spreads themselves.
import { groupBy, range, sum } from "../common/lists.ts";
import type { CreditModel } from "../model/credit-model.ts";
import { closeRows, FASTEST_RATE } from "../model/generator.ts";
import { dot, type Matrix } from "../numerics/matrix.ts";
import { annuityOf } from "../pricing/contracts/swaps.ts";
import { fitDiscounting } from "../pricing/discounting.ts";
import { paymentDates } from "../pricing/schedule.ts";
import { defaultLegs, singleNameWork } from "../pricing/single-name.ts";
import { leastInBox } from "./fits/quadratic.ts";

export interface SpreadProblem {
  model: CreditModel;
  /** Ratings by their place. */
  quotes: { rating: number; maturity: number; spread: number }[];
}

/** A fit on its way. It is plain data, so each step can be charged for and run by itself. */
export interface SpreadFit {
  /** Per live rating. */
  logScales: number[];
  stage: "LOGARITHMS" | "SPREADS" | "DONE";
  damping: number;
  /** Per quote. Empty before the first step. */
  fitted: number[];
}

const QUARTERLY = 4;
const LEAST_SCALE = 1e-6;
/** Per calendar year: no row is scaled up to leave its rating faster than in about a week. */
const FASTEST_EXIT = 50;
const LONGEST_STEP = 1.5;
const BUMP = 1e-6;
const [FIRST_DAMPING, MOST_DAMPING] = [1e-4, 1e6];
/** Each stage ends when a step gains less than this share of its sum of squares. */
const TOLERANCE = { LOGARITHMS: 1e-3, SPREADS: 1e-7 };
/** Keeps the logarithm of a spread of zero finite. */
const SPREAD_FLOOR = 1e-8;

export const unscaled = ({ model }: SpreadProblem): SpreadFit => ({
  logScales: model.recovery.map(() => 0),
  stage: "LOGARITHMS",
  damping: FIRST_DAMPING,
  fitted: [],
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
  const { stage, logScales } = fit;
  const price = spreadPricer(problem);
  const measure =
    stage === "SPREADS" ? (spread: number) => spread : (spread: number) => Math.log(spread + SPREAD_FLOOR);
  const missesOf = (spreads: number[]) =>
    spreads.map((spread, at) => measure(spread) - measure(problem.quotes[at].spread));
  const fitted = fit.fitted.length > 0 ? fit.fitted : price(logScales);
  const misses = missesOf(fitted);
  const loss = dot(misses, misses);
  const propose = stepsFrom(problem, logScales, misses, (bumped) => missesOf(price(bumped)));
  const nextStage = {
    stage: stage === "LOGARITHMS" ? ("SPREADS" as const) : ("DONE" as const),
    damping: FIRST_DAMPING,
  };
  const perfect = loss <= 1e-24 * sum(problem.quotes.map(({ spread }) => measure(spread) ** 2));
  for (let damping = fit.damping; damping <= MOST_DAMPING && !perfect; damping *= 10) {
    const proposed = propose(damping);
    if (!proposed) continue;
    const trial = { logScales: proposed, fitted: price(proposed) };
    const gain = loss - sum(missesOf(trial.fitted).map((miss) => miss ** 2));
    if (gain > TOLERANCE[stage] * loss) return { ...trial, stage, damping: Math.max(1e-12, damping / 10) };
    if (gain >= 0) return { ...trial, ...nextStage };
  }
  return { logScales, fitted, ...nextStage };
}

/** A function from a damping to the log scales that are best if the misses are linear in them. */
function stepsFrom(
  problem: SpreadProblem,
  logScales: number[],
  misses: number[],
  missesAt: (logScales: number[]) => number[],
) {
  const free = freeRatings(problem);
  const slopes = free.map((rating) =>
    missesAt(logScales.with(rating, logScales[rating] - BUMP)).map((miss, at) => (misses[at] - miss) / BUMP),
  );
  const curvature = slopes.map((row) => Float64Array.from(slopes, (other) => dot(row, other)));
  const gradient = slopes.map((row) => dot(row, misses));
  const low = free.map((rating) => Math.min(0, Math.max(-LONGEST_STEP, Math.log(LEAST_SCALE) - logScales[rating])));
  const high = free.map((rating) =>
    Math.max(0, Math.min(LONGEST_STEP, largestLogScale(problem, rating) - logScales[rating])),
  );
  const floor = 1e-12 * Math.max(1e-100, ...curvature.map((row, place) => row[place]));
  return (damping: number) => {
    const damped = curvature.map((row, place) => row.with(place, row[place] + damping * (row[place] + floor)));
    const changes = leastInBox(damped, gradient, low, high);
    return changes && logScales.map((logScale, rating) => logScale + (changes[free.indexOf(rating)] ?? 0));
  };
}

function largestLogScale({ model }: SpreadProblem, rating: number): number {
  const { clock, factors, rates } = model;
  const speed =
    clock.constant +
    sum(range(factors.length).map((f) => clock.weights[f] * Math.max(factors[f].initial, factors[f].level)));
  return Math.log(Math.min(FASTEST_RATE, FASTEST_EXIT / (speed || 1)) / -rates[rating][rating]);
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
