import { range, sum } from "../common/lists.ts";
import type { Matrix } from "../numerics/matrix.ts";

/** Generators laid out for drawing moves. A row is generator · ratingCount + rating. */
export interface MoveTable {
  ratingCount: number;
  /** Per row, the total rate to better ratings. */
  upRates: Float64Array;
  /** Per row, the total rate to worse ratings and default. */
  downRates: Float64Array;
  /** Per row, `ratingCount` places for the moves down and as many for the moves up. */
  destinations: Uint8Array;
  /** The running sum of the rates to `destinations`, with Infinity from the last on, so that rounding cannot pass it. */
  reach: Float64Array;
}

export function moveTable(generators: Matrix[]): MoveTable {
  const ratingCount = generators[0].length;
  const rows = generators.flat();
  const destinations = new Uint8Array(2 * rows.length * ratingCount);
  const reach = new Float64Array(destinations.length).fill(Infinity);
  const lay = (at: number, rates: number[], order: number[]) => {
    const possible = order.filter((rating) => rates[rating] > 0);
    let total = 0;
    possible.forEach((rating, place) => {
      total += rates[rating];
      destinations[at + place] = rating;
      if (place < possible.length - 1) reach[at + place] = total;
    });
  };
  rows.forEach((rates, row) => {
    const from = row % ratingCount;
    // Default comes first, so that a draw that defaults under one set of rates also does under worse ones.
    lay(2 * row * ratingCount, rates, [ratingCount - 1, ...range(ratingCount - 1).slice(from + 1)]);
    lay((2 * row + 1) * ratingCount, rates, range(from).reverse());
  });
  return {
    ratingCount,
    upRates: Float64Array.from(rows, (rates, row) => sum(rates.slice(0, row % ratingCount))),
    downRates: Float64Array.from(rows, (rates, row) => sum(rates.slice((row % ratingCount) + 1))),
    destinations,
    reach,
  };
}

/** The rating that a move down (or up) from `row` ends in, for a `mark` between 0 and the total rate that way. */
export function destination(table: MoveTable, row: number, up: boolean, mark: number): number {
  let at = (2 * row + (up ? 1 : 0)) * table.ratingCount;
  while (mark >= table.reach[at]) at++;
  return table.destinations[at];
}

/** The rate of leaving a row's rating, with the moves down scaled by `multiplier`. */
export const exitRate = (table: MoveTable, row: number, multiplier: number) =>
  multiplier * table.downRates[row] + table.upRates[row];

/** The rating that a move from `row` ends in, for a uniform draw. */
export function drawMove(table: MoveTable, row: number, multiplier: number, uniform: number): number {
  const down = multiplier * table.downRates[row];
  const mark = uniform * (down + table.upRates[row]);
  const up = mark >= down;
  return destination(table, row, up, up ? mark - down : mark / multiplier);
}
