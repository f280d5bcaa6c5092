import { badInput } from "../common/errors.ts";
import { sum } from "../common/lists.ts";
import type { Notice } from "../common/notices.ts";
import { transitionMatrix, type Generator } from "../model/generator.ts";
import { RatingMatcher } from "../model/rating-symbols.ts";
import { addScaled, frobeniusNorm } from "../numerics/matrix.ts";
import { cellRows, type Cell } from "./rows.ts";

export interface ComparisonRow extends Cell {
  probability: number;
  otherProbability: number;
  /** probability − otherProbability */
  difference: number;
  rate: number;
  otherRate: number;
}

export interface Comparison {
  horizon: number;
  /** Frobenius norm of the differences. */
  distance: number;
  largestDifference: number;
  transitions: ComparisonRow[];
  warnings: Notice[];
}

/** Two generators on the same grades, cell by cell. The grades may be written in different notations. */
export function compareGenerators({ own, other, horizon }: { own: Generator; other: Generator; horizon: number }) {
  const matcher = new RatingMatcher(own.ratings);
  const agreeing = sum(other.ratings.map((rating, place) => Number(matcher.match(rating) === place)));
  if (agreeing !== own.ratings.length || agreeing !== other.ratings.length) {
    const [ours, theirs] = [own, other].map(({ ratings }) => ratings.join(", "));
    throw badInput(`The two calibrations have different ratings: ${ours} against ${theirs}. Compare like with like.`, {
      reason: "DIFFERENT_RATINGS",
      path: "otherKey",
      values: { ratings: own.ratings, otherRatings: other.ratings },
    });
  }
  const [matrix, otherMatrix] = [own, other].map(({ rates }) => transitionMatrix(rates, horizon));
  const differences = addScaled(matrix, otherMatrix, -1);
  return {
    horizon,
    distance: frobeniusNorm(differences),
    largestDifference: Math.max(...differences.flat().map(Math.abs)),
    transitions: cellRows(own.ratings, (from, to) => ({
      probability: matrix[from][to],
      otherProbability: otherMatrix[from][to],
      difference: differences[from][to],
      rate: own.rates[from][to],
      otherRate: other.rates[from][to],
    })),
    warnings: matcher.warnings(),
  } satisfies Comparison;
}
