import { sum } from "../common/lists.ts";
import { caution, serious, type Notice } from "../common/notices.ts";
import type { Generator } from "../model/generator.ts";
import type { Matrix } from "../numerics/matrix.ts";
import type { RatePrecision } from "./intervals.ts";

/** A transition matrix as data gave it. Default is last and absorbing. */
export interface ObservedMatrix {
  ratings: string[];
  /** Years. */
  horizon: number;
  matrix: Matrix;
  /** Obligors by their ratings at the two ends of the horizon, where the matrix comes from such counts. */
  counts?: Matrix;
  /** How many obligors each row rests on, or is as precise as, where that is known. */
  starters?: number[];
  /** Live ratings that nobody held. Their rows stay put. */
  unobservedRatings: string[];
}

export interface FittedGenerator extends Generator {
  /** Frobenius norm of the fitted matrix less the observed one. */
  fitError?: number;
  logLikelihood?: number;
  precision?: RatePrecision;
  warnings: Notice[];
}

/** Each row as shares of its sum. An empty row stays put. */
export function rowShares(amounts: Matrix): Matrix {
  return amounts.map((row, from) => {
    const total = sum(row);
    return row.map((amount, to) => (total > 0 ? amount / total : Number(to === from)));
  });
}

/** The live ratings with no exposure. */
export const unheldRatings = (ratings: string[], exposures: number[]) =>
  ratings.slice(0, -1).filter((_, place) => exposures[place] === 0);

export function unobservedWarnings(unobservedRatings: string[]): Notice[] {
  if (unobservedRatings.length === 0) return [];
  const labels = unobservedRatings.join(", ");
  return [
    caution(`Nobody held ${labels} in the data. Such a row stays put, and no name that starts in it can be priced.`, {
      reason: "UNOBSERVED_RATINGS",
      values: { ratings: unobservedRatings },
    }),
  ];
}

/** Names the observed ratings from which no chain of moves leads to default. */
export function risklessWarnings({ ratings, rates }: Generator, unobservedRatings: string[]): Notice[] {
  const risky = new Set([ratings.length - 1]);
  for (const to of risky) rates.forEach((row, from) => row[to] > 0 && risky.add(from));
  const riskless = ratings.filter((rating, place) => !risky.has(place) && !unobservedRatings.includes(rating));
  if (riskless.length === 0) return [];
  return [
    serious(`No moves lead from ${riskless.join(", ")} to default, so names there will price as riskless.`, {
      reason: "RISKLESS_RATINGS",
      values: { ratings: riskless },
    }),
  ];
}
