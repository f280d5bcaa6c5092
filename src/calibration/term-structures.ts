// After the generator is scaled, each rating's quotes are met exactly by steps in the clock of the names that start in it.
import { badInput, inQuotes } from "../common/errors.ts";
import { groupBy, sum } from "../common/lists.ts";
import { checkQuoteMaturity } from "../model/quotes.ts";
import type { TermStructureSpec } from "../model/term-structures.ts";
import { curveFitter, curveWork } from "../pricing/quotes/fit.ts";
import { longestOf, type SpreadProblem } from "./spread-parameters.ts";

/** A CDS spread as it was quoted, and as the calibration prices it. */
export interface FittedQuote {
  rating: string;
  maturity: number;
  quoted: number;
  fitted: number;
  /** With a term structure: the scale on the clock's constant from the rating's maturity before up to this one. */
  clockScale?: number;
}

type Quoted = Pick<SpreadProblem, "model" | "quotes">;

/** Refuses what no term structure can be fitted to, before any work is done. */
export function checkTermStructure({ model, quotes }: Quoted): void {
  if (model.clock.constant === 0) {
    throw badInput("termStructure scales the constant of model.clock, which is 0. Give the clock a constant.", {
      reason: "CLOCK_WITHOUT_CONSTANT",
      path: "model.clock.constant",
    });
  }
  const seen = new Set<string>();
  quotes.forEach(({ rating, maturity }, index) => {
    const path = `quotes[${index}].maturity`;
    if (seen.size < seen.add([rating, checkQuoteMaturity(path, maturity)].join()).size) return;
    throw badInput(
      `quotes has the maturity ${maturity} twice for ${inQuotes(model.ratings[rating])}. A term structure needs each once.`,
      {
        reason: "REPEATED",
        path,
        values: { rating: model.ratings[rating], value: maturity },
      },
    );
  });
}

export function termStructureWork({ model, quotes }: Quoted): number {
  const byRating = [...groupBy(quotes, ({ rating }) => rating)];
  return sum(
    byRating.map(([rating, own]) =>
      curveWork(
        model,
        { ...model, rating },
        own.map(({ maturity }) => maturity),
      ),
    ),
  );
}

/** One result for each quote. */
export function fitTermStructures({ model, quotes }: Quoted): { clockScale: number; fitted: number }[] {
  const fit = curveFitter({ ...model, names: [], links: [] }, longestOf(quotes));
  const results = new Map<Quoted["quotes"][number], { clockScale: number; fitted: number }>();
  for (const [rating, own] of groupBy(quotes, (each) => each.rating)) {
    own.sort((a, b) => a.maturity - b.maturity);
    const curve = { maturities: own.map(({ maturity }) => maturity), spreads: own.map(({ spread }) => spread) };
    const { steps, spreads } = fit({ ...model, rating }, curve, { label: model.ratings[rating], path: "quotes" });
    own.forEach((each, at) =>
      results.set(each, { clockScale: steps[at].constant / model.clock.constant, fitted: spreads[at] }),
    );
  }
  return quotes.flatMap((each) => results.get(each) ?? []);
}

/** Undefined if the quotes were fitted without one. */
export function termStructuresOf(quotes: FittedQuote[]): TermStructureSpec[] | undefined {
  const steps = quotes.flatMap(({ rating, maturity, clockScale }) =>
    clockScale === undefined ? [] : [{ rating, step: { maturity, clockScale } }],
  );
  const byRating = [...groupBy(steps, ({ rating }) => rating)];
  return steps.length > 0
    ? byRating.map(([rating, own]) => ({ rating, steps: own.map(({ step }) => step) }))
    : undefined;
}
