// A term structure scales the constant of a clock step by step, for the names that start in one rating.
import { indexDistinct } from "../common/checks.ts";
import { badInput, inQuotes } from "../common/errors.ts";
import type { Steps } from "../numerics/steps.ts";
import { checkParameter, type Affine } from "./factors.ts";
import type { ClockStep, Name } from "./network.ts";
import { checkQuoteMaturity } from "./quotes.ts";

export interface TermStructureSpec {
  rating: string;
  /** Each scale holds from the maturity before it up to its own, and the last for ever. */
  steps: { maturity: number; clockScale: number }[];
}

/** By rating, where there is one: the steps of a clock whose constant is 1. */
export type TermStructures = (ClockStep[] | undefined)[];

export function buildTermStructures(specs: TermStructureSpec[], ratings: string[]): TermStructures {
  const structures: TermStructures = [];
  indexDistinct(
    "model.termStructures",
    specs.map(({ rating }) => rating),
  );
  specs.forEach(({ rating, steps }, index) => {
    const path = `model.termStructures[${index}]`;
    const place = ratings.slice(0, -1).indexOf(rating);
    if (place < 0) {
      throw badInput(`${path}.rating is ${inQuotes(rating)}, which is none of the model's live ratings.`, {
        reason: "UNKNOWN_RATING",
        path: `${path}.rating`,
        values: { rating, ratings },
      });
    }
    const own = steps.map(({ maturity, clockScale }, step) => ({
      until: checkQuoteMaturity(`${path}.steps[${step}].maturity`, maturity),
      constant: checkParameter(`${path}.steps[${step}].clockScale`, clockScale),
    }));
    indexDistinct(
      `${path}.steps`,
      own.map(({ until }) => String(until)),
    );
    if (own.length > 0) structures[place] = own.sort((a, b) => a.until - b.until);
  });
  return structures;
}

export const asSteps = (steps: ClockStep[]): Steps => ({
  knots: steps.slice(0, -1).map(({ until }) => until),
  values: steps.map(({ constant }) => constant),
});

export const scaleClockSteps = (steps: ClockStep[], factor: number): ClockStep[] =>
  factor === 1 ? steps : steps.map(({ until, constant }) => ({ until, constant: constant * factor }));

/** Those of a name that starts in `rating` and has no quotes of its own. */
export function stepsOfRating(
  structures: TermStructures,
  rating: number,
  { constant }: Affine,
): ClockStep[] | undefined {
  const steps = structures[rating];
  return steps && scaleClockSteps(steps, constant);
}

/** The name as it would be if it started in a live `rating`. Steps that were fitted to its own quotes stay. */
export function inRating(structures: TermStructures, name: Name, rating: number): Name {
  const moved = { ...name, rating, lastLiveRating: rating };
  if (structures.length === 0 || name.quotes) return moved;
  return { ...moved, clockSteps: stepsOfRating(structures, rating, name.clock) };
}
