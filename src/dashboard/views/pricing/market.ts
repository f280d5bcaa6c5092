import { fromPercent } from "../../format.ts";
import type { Schema } from "../../requests/graphql.ts";

/** What every contract of the view is priced in. */
export interface Market {
  model: Schema<"ModelInput">;
  /** Years. */
  maturity: number;
  /** Those that a name can start in, from best to worst. None in a model without ratings. */
  ratings: string[];
}

/** The rating that lies `depth` of the way from the best, at 0, to the worst, at 1. Empty if there are none. */
export const ratingAt = ({ ratings }: Market, depth: number) => ratings[Math.round(depth * (ratings.length - 1))] ?? "";

export const fromBasisPoints = (points: number) => fromPercent(points / 100);
