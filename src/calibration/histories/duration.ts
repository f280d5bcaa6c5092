import { DAYS_PER_YEAR } from "../../common/days.ts";
import { range, sum } from "../../common/lists.ts";
import { closeRows } from "../../model/generator.ts";
import { scale, zeros, type Matrix } from "../../numerics/matrix.ts";
import { movesFrom, sensitivities } from "../fits/sensitivities.ts";
import { UNRATED, type Spells } from "./spells.ts";

interface Tally {
  /** From the row's rating to the column's. */
  moves: Matrix;
  /** Spent in each rating. */
  years: number[];
}

export function tallySpells({ count, ratings, entries, exits, targets }: Spells, size: number): Tally {
  const moves = zeros(size);
  const days = range(size).fill(0);
  for (let spell = 0; spell < count; spell++) {
    days[ratings[spell]] += exits[spell] - entries[spell];
    if (targets[spell] !== UNRATED) moves[ratings[spell]][targets[spell]]++;
  }
  return { moves, years: days.map((total) => total / DAYS_PER_YEAR) };
}

/** The maximum-likelihood generator: moves from i to j over the years spent in i. */
export const durationRates = ({ moves, years }: Tally): Matrix =>
  closeRows(moves.map((row, from) => row.map((count) => (count > 0 ? count / years[from] : 0))));

/** At the maximum: Σ moves · (ln rate − 1). */
export const durationLogLikelihood = ({ moves, years }: Tally): number =>
  sum(moves.flatMap((row, from) => row.map((count) => (count > 0 ? count * (Math.log(count / years[from]) - 1) : 0))));

/** Of the transition probabilities over `horizon`, by the delta method. A rate's own variance is rate / years. */
export function durationVariances(tally: Tally, horizon: number): Matrix {
  const size = tally.years.length;
  const generator = scale(durationRates(tally), horizon);
  const seen = movesFrom(range(size), size).filter(({ from, to }) => tally.moves[from][to] > 0);
  const variances = zeros(size);
  sensitivities(generator, seen).forEach((derivative, k) => {
    const { from, to } = seen[k];
    const variance = generator[from][to] ** 2 / tally.moves[from][to];
    derivative.forEach((slope, cell) => (variances[Math.floor(cell / size)][cell % size] += slope ** 2 * variance));
  });
  return variances;
}
