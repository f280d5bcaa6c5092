import { termStructuresOf, type FittedQuote } from "../calibration/term-structures.ts";
import type { Notice } from "../common/notices.ts";
import type { Generator } from "../model/generator.ts";
import type { ModelSpec } from "../model/spec.ts";
import type { TermStructureSpec } from "../model/term-structures.ts";
import { fitSpreads, type SpreadQuote } from "../services/pricing/spread-fit.ts";
import { inProcess } from "./computing.ts";
import { warned } from "./warnings.ts";

export type { FittedQuote, SpreadQuote, TermStructureSpec };

export interface SpreadFit {
  generator: Generator;
  /** If they were asked for. Pass them on in the model, with the generator. */
  termStructures?: TermStructureSpec[];
  quotes: FittedQuote[];
  /** The root mean square of the misses. */
  fitError: number;
  warnings: string[];
  notices: Notice[];
}

/** Scales the rows of `model.generator` to par spreads by rating. With `termStructure`, every quote is met exactly. */
export async function calibrateToSpreads(
  model: ModelSpec,
  quotes: SpreadQuote[],
  { termStructure = false } = {},
): Promise<SpreadFit> {
  const fit = await fitSpreads(inProcess(), model, quotes, termStructure);
  return {
    generator: { ratings: fit.ratings, rates: fit.rates },
    termStructures: termStructuresOf(fit.quotes),
    quotes: fit.quotes,
    fitError: fit.fitError,
    ...warned(fit.warnings),
  };
}
