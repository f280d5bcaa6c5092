import { rowByRow, scaledRates, type SpreadProblem } from "../../calibration/spread-parameters.ts";
import { allowedMiss, improveFit, liftCeiling, stepWork, unscaled } from "../../calibration/spreads.ts";
import {
  checkTermStructure,
  fitTermStructures,
  termStructureWork,
  type FittedQuote,
} from "../../calibration/term-structures.ts";
import { badInput, limitExceeded, listSome, inQuotes } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { caution, info, serious, type Notice } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import { threadTask } from "../../compute/task.ts";
import { buildModel, type CreditModel } from "../../model/credit-model.ts";
import { isInert } from "../../model/effects.ts";
import { defaultRating } from "../../model/network.ts";
import { checkSpread, inBasisPoints } from "../../model/quotes.ts";
import { RatingMatcher } from "../../model/rating-symbols.ts";
import type { ModelSpec } from "../../model/spec.ts";
import { idle } from "../../portfolio/assumptions/idle-inputs.ts";
import type { Computing } from "../context.ts";
import { checkMaturity } from "./contracts.ts";

export interface SpreadQuote {
  rating: string;
  maturity: number;
  spread: number;
}

const MOST_QUOTES = 10_000;
/** Of changes of rating in a year. */
const FASTEST_PLAUSIBLE_MIGRATION = 12;

const TERM_STRUCTURE = info(
  "The term structure is a scale on the clock of each name, by its starting rating. Prices and risk on this " +
    "calibration use it, but its generator and its transition matrices do not show it.",
  { reason: "TERM_STRUCTURE_ON_CLOCKS", path: "termStructure" },
);

const termStructureTask = threadTask("calibration/term-structures", fitTermStructures);
const improveTask = threadTask("calibration/spreads", improveFit);
const liftTask = threadTask("calibration/spreads", liftCeiling);

/** A generator with its rows scaled to the quotes, and if asked for, steps in each rating's clock that meet them all. */
export async function fitSpreads(context: Computing, spec: ModelSpec, given: SpreadQuote[], termStructure: boolean) {
  const model = buildModel(spec);
  if (!model.rated)
    throw badInput("calibrateToSpreads scales a generator. Give model.calibration or model.generator.", {
      reason: "NEEDS_RATINGS",
      path: "model",
    });
  const matcher = new RatingMatcher(model.ratings);
  const first = rowByRow({ ...model, links: [], quotes: new Map() }, bindQuotes(model, matcher, given));
  if (termStructure) checkTermStructure(first);
  const { problem, fit } = await fitQuotes(context, first);
  if (!Number.isFinite(sum(fit.fitted)))
    throw badInput("The model's spreads are too large to be numbers. Check its clock and its rates.", {
      reason: "RESULT_OVERFLOWS",
      path: "model",
    });
  const rates = scaledRates(problem, fit.logScales);
  const steps = termStructure ? await fitSteps(context, { ...problem, model: { ...problem.model, rates } }) : [];
  const quotes = problem.quotes.map(({ rating, maturity, spread }, at): FittedQuote => ({
    rating: model.ratings[rating],
    maturity,
    quoted: spread,
    ...(steps.at(at) ?? { fitted: fit.fitted[at] }),
  }));
  return {
    ratings: model.ratings,
    rates,
    unobservedRatings: model.unobservedRatings,
    quotes,
    fitError: Math.sqrt(sum(quotes.map(({ quoted, fitted }) => (fitted - quoted) ** 2)) / quotes.length),
    warnings: [
      ...unmetWarnings(quotes),
      ...ceilingWarnings(problem, fit.logScales),
      ...fleetingWarnings(model, rates, quotes),
      ...unusedWarnings(model, quotes),
      ...model.warnings,
      ...matcher.warnings(),
      ...(termStructure ? [TERM_STRUCTURE] : []),
    ],
  };
}

function fitSteps(context: Computing, problem: SpreadProblem) {
  const what = `a term structure for ${problem.quotes.length} quotes`;
  return context.compute.charge(termStructureWork(problem), what).run(termStructureTask, problem);
}

/** A faster row upgrades faster too, which caps its spread. Each cap on a distressed quote is lifted, and the fit redone. */
async function fitQuotes(context: Computing, first: SpreadProblem) {
  for (let problem = first; ;) {
    let fit = unscaled(problem);
    const charge = () =>
      context.compute.charge(stepWork(problem, fit), `the steps of a fit to ${first.quotes.length} quotes`);
    while (fit.stage !== "DONE") {
      fit = await charge().run(improveTask, { problem, fit });
    }
    const lifted = await charge().run(liftTask, { problem, fit });
    if (!lifted) return { problem, fit };
    problem = lifted;
  }
}

function bindQuotes(model: CreditModel, matcher: RatingMatcher, quotes: SpreadQuote[]): SpreadProblem["quotes"] {
  if (quotes.length === 0)
    throw badInput("quotes is empty. Give at least one quote.", { reason: "EMPTY", path: "quotes" });
  if (quotes.length > MOST_QUOTES)
    throw limitExceeded(`quotes has ${quotes.length} entries. Give at most ${MOST_QUOTES}.`, {
      reason: "TOO_MANY",
      path: "quotes",
      values: { count: quotes.length, limit: MOST_QUOTES },
    });
  return quotes.map(({ rating: symbol, maturity, spread }, index) => {
    const field = `quotes[${index}]`;
    const rating = matcher.match(symbol);
    if (rating === undefined || rating === defaultRating(model)) {
      throw badInput(
        `${field}.rating is ${inQuotes(symbol)}, which is none of the live ratings: ${model.ratings.slice(0, -1).join(", ")}.`,
        { reason: "UNKNOWN_RATING", path: `${field}.rating`, values: { rating: symbol } },
      );
    }
    return {
      rating,
      maturity: checkMaturity(`${field}.maturity`, maturity),
      spread: checkSpread(`${field}.spread`, spread, 0),
    };
  });
}

const missOf = ({ quoted, fitted }: FittedQuote) => Math.abs(fitted - quoted);
const isUnmet = (quote: FittedQuote) => missOf(quote) > allowedMiss(quote.quoted);

function unmetWarnings(quotes: FittedQuote[]): Notice[] {
  const unmet = quotes
    .filter(isUnmet)
    .sort((a, b) => missOf(b) - missOf(a))
    .map(
      ({ rating, maturity, quoted, fitted }) =>
        `${rating} ${maturity}y (${inBasisPoints(quoted)} bp, fitted ${inBasisPoints(fitted)})`,
    );
  return unmet.length > 0
    ? [
        serious(`Scaling the generator cannot meet these quotes: ${listSome(unmet, 50)}.`, {
          reason: "QUOTES_NOT_MET",
          path: "quotes",
          values: { count: unmet.length },
        }),
      ]
    : [];
}

function ceilingWarnings({ model, parameters }: SpreadProblem, logScales: number[]): Notice[] {
  const scaleOf = (place: number) => toDigits(Math.exp(logScales[place]), 4);
  return parameters.flatMap(({ rating, moves }, place) => {
    if (moves !== "DEFAULT") return [];
    const migration = parameters.findIndex(
      (parameter) => parameter.rating === rating && parameter.moves === "MIGRATION",
    );
    return caution(
      `No scale on the whole row of ${model.ratings[rating]} reaches its quotes, because upgrades speed up too. Its ` +
        `default rate was scaled by ${scaleOf(place)} instead, and its other rates ` +
        (migration < 0 ? "are unchanged." : `by ${scaleOf(migration)}.`),
      {
        reason: "DEFAULT_RATE_SCALED_ALONE",
        path: "quotes",
        values: { rating: model.ratings[rating], scale: scaleOf(place) },
      },
    );
  });
}

/** A quote just below its rating's ceiling is met, but only by a row so fast that nobody stays in the rating. */
function fleetingWarnings(model: CreditModel, rates: number[][], quotes: FittedQuote[]): Notice[] {
  const migrationIn = (all: number[][], from: number) => -all[from][from] - all[from][defaultRating(model)];
  const ratings = model.ratings.filter(
    (label, from) =>
      migrationIn(rates, from) > Math.max(FASTEST_PLAUSIBLE_MIGRATION, migrationIn(model.rates, from)) &&
      !quotes.some((quote) => quote.rating === label && isUnmet(quote)),
  );
  if (ratings.length === 0) return [];
  const message =
    `To meet their quotes, names now leave these ratings within a month on average: ${ratings.join(", ")}. ` +
    "Do not use this calibration for migrations. Quotes for the worse ratings too may help.";
  return [serious(message, { reason: "FLEETING_RATINGS", path: "quotes", values: { ratings } })];
}

function unusedWarnings(model: CreditModel, quotes: FittedQuote[]): Notice[] {
  const warnings: Notice[] = [];
  const unquoted = model.ratings.slice(0, -1).filter((label) => !quotes.some(({ rating }) => rating === label));
  if (unquoted.length > 0)
    warnings.push(
      caution(`These ratings have no quote, so their rows are unchanged: ${unquoted.join(", ")}.`, {
        reason: "RATINGS_WITHOUT_QUOTES",
        path: "quotes",
        values: { ratings: unquoted },
      }),
    );
  if (
    model.links.length + model.sectorEffects.length + model.sectorClocks.size > 0 ||
    !isInert(model.guaranteeEffect)
  ) {
    warnings.push(
      caution("Quotes are priced on the model's own clock, so its effects and sector clocks were not used.", {
        reason: "IDLE_INPUT",
        path: "model",
      }),
    );
  }
  if (model.quotes.size > 0) warnings.push(idle("model.quotes", "they belong to names, and this fit is by rating"));
  return warnings;
}
