import { identity, tabulate } from "../../numerics/matrix.ts";
import { UNRATED, type Spells, type Window } from "./spells.ts";

/** The moves in order of time, in batches. A batch is all who left one rating on one day. */
interface Batches {
  /** The first batch of each day that has any, then the number of batches. */
  dayStarts: number[];
  /** For each batch, the rating left and the number at risk in it. */
  origins: number[];
  atRisk: number[];
  /** The first move of each batch, then the number of moves. */
  moveStarts: number[];
  /** For each move, the rating reached. */
  targets: Int32Array;
  /** For each rating, the days of the window on which anybody was at risk in it. */
  daysHeld: number[];
}

/**
 * The product, over the days with moves, of that day's matrix: moves over the number at risk. With it come the
 * entries' variances, of Greenwood's type.
 */
export function aalenJohansen(spells: Spells, size: number, window: Window) {
  const batches = batchMoves(spells, size, window);
  const { product, reach } = multiplyDays(batches, size);
  const variances = greenwoodVariances(batches, reach, size);
  return {
    matrix: tabulate(size, size, (i, j) => Math.min(1, product[i * size + j])),
    variances: tabulate(size, size, (i, j) => variances[i * size + j]),
    daysHeld: batches.daysHeld,
  };
}

function batchMoves(spells: Spells, size: number, { start, end }: Window): Batches {
  const slotOf = (day: number, rating: number) => (day - start) * size + rating;
  // First the change on each day, then its running sum.
  const holders = new Int32Array(slotOf(end + 2, 0));
  const codes = new Int32Array(spells.count);
  let moveCount = 0;
  for (let spell = 0; spell < spells.count; spell++) {
    const lastSlot = slotOf(spells.exits[spell], spells.ratings[spell]);
    holders[slotOf(spells.entries[spell] + 1, spells.ratings[spell])]++;
    holders[lastSlot + size]--;
    if (spells.targets[spell] !== UNRATED) codes[moveCount++] = lastSlot * size + spells.targets[spell];
  }
  const daysHeld = new Array<number>(size).fill(0);
  for (let slot = size; slot < holders.length; slot++) {
    holders[slot] += holders[slot - size];
    if (holders[slot] > 0) daysHeld[slot % size]++;
  }

  const moves = codes.subarray(0, moveCount).sort();
  const targets = moves.map((code) => code % size);
  const batches: Batches = { dayStarts: [], origins: [], atRisk: [], moveStarts: [], targets, daysHeld };
  for (let move = 0, previous = -1; move < moveCount; move++) {
    const slot = Math.floor(moves[move] / size);
    if (slot === previous) continue;
    if (Math.floor(slot / size) !== Math.floor(previous / size)) batches.dayStarts.push(batches.origins.length);
    batches.origins.push(slot % size);
    batches.atRisk.push(holders[slot]);
    batches.moveStarts.push(move);
    previous = slot;
  }
  batches.dayStarts.push(batches.origins.length);
  batches.moveStarts.push(moveCount);
  return batches;
}

/** `reach` has, for each batch and starting rating, the probability of holding the batch's rating just before its day. */
function multiplyDays({ dayStarts, origins, atRisk, moveStarts, targets }: Batches, size: number) {
  const product = Float64Array.from(identity(size).flat());
  const reach = new Float64Array(origins.length * size);
  for (let day = 0; day + 1 < dayStarts.length; day++) {
    for (let batch = dayStarts[day]; batch < dayStarts[day + 1]; batch++) {
      for (let i = 0; i < size; i++) reach[batch * size + i] = product[i * size + origins[batch]];
    }
    for (let batch = dayStarts[day]; batch < dayStarts[day + 1]; batch++) {
      const leaving = (moveStarts[batch + 1] - moveStarts[batch]) / atRisk[batch];
      for (let i = 0; i < size; i++) {
        const each = reach[batch * size + i] / atRisk[batch];
        product[i * size + origins[batch]] -= reach[batch * size + i] * leaving;
        for (let move = moveStarts[batch]; move < moveStarts[batch + 1]; move++)
          product[i * size + targets[move]] += each;
      }
    }
  }
  return { product, reach };
}

/**
 * Each batch is a multinomial sample. It adds reach² / atRisk times the variance, among those at risk, of the chance
 * to end in each rating. Going back in time, `onward` holds those chances after a day and `earlier` before it.
 */
function greenwoodVariances(batches: Batches, reach: Float64Array, size: number): Float64Array {
  const { dayStarts, origins, atRisk, moveStarts, targets } = batches;
  const variances = new Float64Array(size * size);
  const onward = Float64Array.from(identity(size).flat());
  const earlier = onward.slice();
  for (let day = dayStarts.length - 2; day >= 0; day--) {
    for (let batch = dayStarts[day]; batch < dayStarts[day + 1]; batch++) {
      const share = 1 / atRisk[batch];
      for (let j = 0; j < size; j++) {
        const ifStaying = onward[origins[batch] * size + j];
        let mean = 0;
        let meanSquare = 0;
        for (let move = moveStarts[batch]; move < moveStarts[batch + 1]; move++) {
          const gap = onward[targets[move] * size + j] - ifStaying;
          mean += share * gap;
          meanSquare += share * gap * gap;
        }
        earlier[origins[batch] * size + j] = ifStaying + mean;
        const spread = share * Math.max(0, meanSquare - mean * mean);
        for (let i = 0; i < size; i++)
          variances[i * size + j] += reach[batch * size + i] * reach[batch * size + i] * spread;
      }
    }
    onward.set(earlier);
  }
  return variances;
}
