// How much one default could make two books differ. Paths cannot tell that of a default that none of them shows.
import type { Name } from "../../model/network.ts";
import type { Book } from "../book.ts";
import { LOSSES, type LossTable } from "../loss-table.ts";
import { nameStakes, type Stakes } from "../measures/stakes.ts";
import type { LossPlan } from "../plan-losses.ts";

export interface LaidOut extends Pick<LossPlan, "plan" | "table"> {
  book: Book;
  stakes: Stakes;
}

const defaultsAlike = (a: Name, b: Name) =>
  a.rating === b.rating &&
  a.sector === b.sector &&
  a.group === b.group &&
  a.clock.constant === b.clock.constant &&
  a.clock.weights.every((weight, factor) => weight === b.clock.weights[factor]);

/** Whether the name's positions have the same guarantees, and are at risk for as long. */
function hasSameTerms(a: LossTable, b: LossTable, name: number): boolean {
  const rows = a.firstRow[name + 1] - a.firstRow[name];
  if (rows !== b.firstRow[name + 1] - b.firstRow[name]) return false;
  for (let row = 0; row < rows; row++) {
    const [inA, inB] = [(a.firstRow[name] + row) * a.rowWidth, (b.firstRow[name] + row) * b.rowWidth];
    for (let column = 0; column < LOSSES; column++) if (a.rows[inA + column] !== b.rows[inB + column]) return false;
  }
  return true;
}

/** The two have the same names in the same order. */
export function largestChange(before: LaidOut, after: LaidOut): number {
  const [was, is] = [nameStakes(before.book), nameStakes(after.book)];
  const passedOn = Math.max(before.stakes.contagion.largest, after.stakes.contagion.largest);
  let largest = 0;
  after.book.network.names.forEach((name, place) => {
    const whole = Math.max(was.loss[place], is.loss[place]);
    if (!defaultsAlike(before.book.network.names[place], name)) {
      largest = Math.max(largest, Math.max(whole, was.covered[place], is.covered[place]) || passedOn);
    } else {
      const onlyAmounts = hasSameTerms(before.table, after.table, place);
      largest = Math.max(largest, onlyAmounts ? Math.abs(is.loss[place] - was.loss[place]) : whole);
    }
  });
  return largest;
}
