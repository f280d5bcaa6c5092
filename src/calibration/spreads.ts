// Turns the parameters on a generator's rates so that par spreads fit the quotes, by Levenberg-Marquardt steps on the
// scales' logarithms. Three stages follow each other, and each minimises a sum over the quotes:
//
//   RELATIVE  of squared misses in the spreads' logarithms, which is nearly linear from one basis point to ten thousand
//   ROBUST    of the sizes of those misses, so that a quote that is out of reach does not pull the others off
//   ABSOLUTE  of squared misses in the spreads. Its result is dropped if it buys its gain with another rating's fit
import { groupBy, range, sum } from "../common/lists.ts";
import { clamp } from "../common/numbers.ts";
import { defaultRating } from "../model/network.ts";
import { dot } from "../numerics/matrix.ts";
import { singleNameWork } from "../pricing/single-name.ts";
import { damped, leastInBox } from "./fits/quadratic.ts";
import {
  largestLogScale,
  longestOf,
  scaledRates,
  spreadPricer,
  withDefaultApart,
  type SpreadProblem,
} from "./spread-parameters.ts";

interface Trial {
  /** Per parameter. */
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

/** 1,000 basis points: where the market begins to call a spread distressed. */
const DISTRESSED = 0.1;
const LEAST_SCALE = 1e-6;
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

export const unscaled = ({ parameters }: SpreadProblem): SpreadFit => ({
  logScales: parameters.map(() => 0),
  fitted: [],
  stage: "RELATIVE",
  steps: 0,
  damping: FIRST_DAMPING,
});

/** Work units for `improveFit`, and a bound on those for `liftCeiling`. */
export function stepWork(problem: SpreadProblem, { logScales }: SpreadFit): number {
  const { model, quotes } = problem;
  const free = problem.parameters.length;
  const perRating = singleNameWork(
    { ...model, rates: scaledRates(problem, logScales) },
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
  const slopes = logScales.map((logScale, parameter) =>
    missesAt(logScales.with(parameter, logScale - BUMP)).map((miss, at) => (misses[at] - miss) / BUMP),
  );
  const weighted = slopes.map((row) => row.map((slope, at) => slope * weights[at]));
  const curvature = weighted.map((row) => Float64Array.from(slopes, (other) => dot(row, other)));
  const gradient = weighted.map((row) => dot(row, misses));
  const low = logScales.map((logScale) => clamp(Math.log(LEAST_SCALE) - logScale, -LONGEST_STEP, 0));
  const high = problem.parameters.map((parameter, place) =>
    clamp(largestLogScale(problem.model, parameter) - logScales[place], 0, LONGEST_STEP),
  );
  const floor = 1e-12 * Math.max(1e-100, ...curvature.map((row, place) => row[place]));
  return (damping: number) => {
    const changes = leastInBox(damped(curvature, damping, floor), gradient, low, high);
    return changes && logScales.map((logScale, parameter) => logScale + changes[parameter]);
  };
}

/** The problem as it would be without the ceiling that keeps the widest distressed quote from being met, if one does. */
export function liftCeiling({ problem, fit }: { problem: SpreadProblem; fit: SpreadFit }): SpreadProblem | undefined {
  const { model, quotes, parameters } = problem;
  const price = spreadPricer(problem);
  const widestShortOf = (spreads: number[], rating: number) =>
    quotes.reduce((widest, { spread, ...quote }, at) => {
      const isShort = quote.rating === rating && spread - spreads[at] > allowedMiss(spread);
      return isShort ? Math.max(widest, spread) : widest;
    }, 0);
  const [capped] = parameters
    .flatMap((parameter, place) => {
      const { rating, moves } = parameter;
      if (moves !== "ALL" || model.rates[rating][defaultRating(model)] === 0) return [];
      if (widestShortOf(fit.fitted, rating) < DISTRESSED) return [];
      const ceilings = price(fit.logScales.with(place, largestLogScale(model, parameter)));
      const best = ceilings.map((ceiling, at) => Math.max(ceiling, fit.fitted[at]));
      return [{ rating, spread: widestShortOf(best, rating) }];
    })
    .sort((a, b) => b.spread - a.spread);
  return capped?.spread >= DISTRESSED ? withDefaultApart(problem, capped.rating) : undefined;
}
