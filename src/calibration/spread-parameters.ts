// What a fit to spreads may turn, and the spreads that follow.
import { groupBy, range, sum } from "../common/lists.ts";
import type { CreditModel } from "../model/credit-model.ts";
import { isConstant } from "../model/factors.ts";
import { closeRows, FASTEST_RATE } from "../model/generator.ts";
import { defaultRating } from "../model/network.ts";
import type { Matrix } from "../numerics/matrix.ts";
import { annuityOf } from "../pricing/contracts/swaps.ts";
import { fitDiscounting } from "../pricing/discounting.ts";
import { paymentDates } from "../pricing/schedule.ts";
import { defaultLegs } from "../pricing/single-name.ts";

/** One scale, on all of a rating's moves, on its default, or on its moves to live ratings. */
interface Parameter {
  rating: number;
  moves: "ALL" | "DEFAULT" | "MIGRATION";
}

export interface SpreadProblem {
  model: CreditModel;
  /** Ratings by their place. */
  quotes: { rating: number; maturity: number; spread: number }[];
  parameters: Parameter[];
}

const QUARTERLY = 4;
/** Per calendar year: no parameter is turned up to leave its rating faster. Under a random clock, speed is costly to price. */
const FASTEST_EXIT = { constantClock: 100, randomClock: 15 };

/** The problem with one parameter for the whole row of each quoted rating. */
export function rowByRow(model: CreditModel, quotes: SpreadProblem["quotes"]): SpreadProblem {
  const parameters = [...new Set(quotes.map(({ rating }) => rating))].map((rating): Parameter => ({
    rating,
    moves: "ALL",
  }));
  return { model, quotes, parameters: parameters.filter((parameter) => rateOf(model, parameter) > 0) };
}

/** The problem with a parameter of its own for the rating's default. It takes two maturities to set its migration too. */
export function withDefaultApart(problem: SpreadProblem, rating: number): SpreadProblem {
  const { model, quotes, parameters } = problem;
  const maturities = new Set(quotes.filter((quote) => quote.rating === rating).map(({ maturity }) => maturity));
  const own: Parameter[] = [{ rating, moves: "DEFAULT" }];
  if (maturities.size > 1) own.push({ rating, moves: "MIGRATION" });
  const others = parameters.filter((parameter) => parameter.rating !== rating);
  return { ...problem, parameters: [...others, ...own.filter((parameter) => rateOf(model, parameter) > 0)] };
}

function turns(model: CreditModel, { rating, moves }: Parameter, to: number): boolean {
  return to !== rating && (moves === "ALL" || (moves === "DEFAULT") === (to === defaultRating(model)));
}

const rateOf = (model: CreditModel, parameter: Parameter) =>
  sum(model.rates[parameter.rating].filter((_, to) => turns(model, parameter, to)));

/** `logScales` has one entry per parameter. */
export function scaledRates({ model, parameters }: SpreadProblem, logScales: number[]): Matrix {
  const rates = [...model.rates];
  parameters.forEach((parameter, place) => {
    const scaled = (rate: number) => Math.min(FASTEST_RATE, rate * Math.exp(logScales[place]));
    rates[parameter.rating] = rates[parameter.rating].map((rate, to) =>
      turns(model, parameter, to) ? scaled(rate) : rate,
    );
  });
  return closeRows(rates);
}

export function largestLogScale(model: CreditModel, parameter: Parameter): number {
  const { clock, factors } = model;
  const speed =
    clock.constant +
    sum(range(factors.length).map((f) => clock.weights[f] * Math.max(factors[f].initial, factors[f].level)));
  const fastest = isConstant(clock) ? FASTEST_EXIT.constantClock : FASTEST_EXIT.randomClock;
  return Math.log(Math.min(FASTEST_RATE, fastest / (speed || 1)) / rateOf(model, parameter));
}

export const longestOf = (quotes: SpreadProblem["quotes"]) =>
  quotes.reduce((longest, { maturity }) => Math.max(longest, maturity), 0);

/** A function from log scales to each quote's par spread. One set of curves serves all of a rating's maturities. */
export function spreadPricer(problem: SpreadProblem) {
  const { model, quotes } = problem;
  const discounting = fitDiscounting(model, longestOf(quotes));
  const dated = quotes.map((quote, at) => ({ ...quote, at, dates: paymentDates(quote.maturity, QUARTERLY) }));
  const byRating = groupBy(dated, ({ rating }) => rating);
  return (logScales: number[]) => {
    const scaled = { ...model, rates: scaledRates(problem, logScales) };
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
