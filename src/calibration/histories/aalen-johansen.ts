import { identity, zeros, type Matrix } from "../../numerics/matrix.ts";
import { UNRATED, type Spell, type Window } from "./spells.ts";

/** Those who left one rating on one day. */
interface Departures {
  from: number;
  atRisk: number;
  /** The rating that each of them reached. */
  targets: number[];
  /** The probability of holding `from` just before that day, by starting rating. */
  reach: number[];
}

/**
 * The product, over the days with moves, of that day's matrix: moves over the number at risk. With it come the
 * entries' variances, of Greenwood's type.
 */
export function aalenJohansen(spells: Spell[], size: number, window: Window): { matrix: Matrix; variances: Matrix } {
  const days = departuresByDay(spells, size, window);
  const matrix = identity(size);
  for (const day of days) {
    for (const departures of day) departures.reach = matrix.map((row) => row[departures.from]);
    for (const departures of day) applyDepartures(matrix, departures);
  }
  return { matrix, variances: greenwoodVariances(days, size) };
}

function departuresByDay(spells: Spell[], size: number, { start, end }: Window): Departures[][] {
  const slot = (day: number, rating: number) => (day - start) * size + rating;
  // First the change on each day, then its running sum.
  const atRisk = new Int32Array(slot(end + 2, 0));
  const moves: number[] = [];
  for (const { rating, entry, exit, next } of spells) {
    atRisk[slot(entry + 1, rating)]++;
    atRisk[slot(exit + 1, rating)]--;
    if (next !== UNRATED) moves.push(slot(exit, rating) * size + next);
  }
  for (let i = size; i < atRisk.length; i++) atRisk[i] += atRisk[i - size];

  const days: Departures[][] = [];
  let [openSlot, targets] = [-size, [] as number[]];
  for (const move of Int32Array.from(moves).sort()) {
    const moveSlot = Math.floor(move / size);
    if (moveSlot !== openSlot) {
      if (Math.floor(moveSlot / size) !== Math.floor(openSlot / size)) days.push([]);
      openSlot = moveSlot;
      targets = [];
      days[days.length - 1].push({ from: moveSlot % size, atRisk: atRisk[moveSlot], targets, reach: [] });
    }
    targets.push(move % size);
  }
  return days;
}

function applyDepartures(matrix: Matrix, { from, atRisk, targets, reach }: Departures): void {
  const leaving = targets.length / atRisk;
  for (let i = 0; i < matrix.length; i++) {
    const row = matrix[i];
    const each = reach[i] / atRisk;
    row[from] -= reach[i] * leaving;
    for (const to of targets) row[to] += each;
  }
}

/**
 * Each day's departures are a multinomial sample. It adds reach² / atRisk times the variance, among those at risk, of
 * the chance to end in each rating. Going back in time, `onward` holds those chances.
 */
function greenwoodVariances(days: Departures[][], size: number): Matrix {
  const variances = zeros(size);
  const onward = identity(size);
  for (const day of days.toReversed()) {
    const earlier = day.map(({ from, atRisk, targets, reach }) =>
      onward[from].map((ifStaying, j) => {
        let [gaps, squares] = [0, 0];
        for (const to of targets) {
          const gap = onward[to][j] - ifStaying;
          gaps += gap;
          squares += gap * gap;
        }
        const spread = Math.max(0, squares - (gaps * gaps) / atRisk) / (atRisk * atRisk);
        for (let i = 0; i < size; i++) variances[i][j] += reach[i] * reach[i] * spread;
        return ifStaying + gaps / atRisk;
      }),
    );
    day.forEach(({ from }, k) => (onward[from] = earlier[k]));
  }
  return variances;
}
