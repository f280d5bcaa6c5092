import { bucketsOf } from "../common/buckets.ts";
import { defaultRating } from "../model/network.ts";
import { recoveryOf, type Book } from "./book.ts";

/** What each outcome of each name loses. Rows are the live positions, those of one name together. */
export interface LossTable {
  liveRatings: number;
  /** Per name, its first row. One more entry ends the last name's. */
  firstRow: Int32Array;
  /** Per row: a default up to this time loses. */
  atRiskUntil: Float64Array;
  /** Per row and last live rating. */
  defaultLosses: Float64Array;
  /** Per row, or −1. */
  guarantors: Int32Array;
  shares: Float64Array;
  guaranteed: boolean;
  /** Per name and live rating at the horizon. Empty if only default loses. */
  moveLosses: Float64Array;
}

/** `values`, for migration losses, are those of `bondValues` at the horizon. */
export function lossTable(book: Book, horizon: number, values?: (number[] | undefined)[]): LossTable {
  const { network, unstressed, holdings } = book;
  const liveRatings = defaultRating(network);
  const { starts, items } = bucketsOf(
    holdings.map(({ name }) => name),
    network.names.length,
  );
  const table: LossTable = {
    liveRatings,
    firstRow: starts,
    atRiskUntil: new Float64Array(items.length),
    defaultLosses: new Float64Array(items.length * liveRatings),
    guarantors: items.map((place) => holdings[place].guarantor),
    shares: new Float64Array(items.length),
    guaranteed: holdings.some(({ share }) => share > 0),
    moveLosses: new Float64Array(values ? network.names.length * liveRatings : 0),
  };
  items.forEach((place, row) => {
    const holding = holdings[place];
    const { name, position } = holding;
    table.atRiskUntil[row] = Math.min(horizon, holding.maturity ?? horizon);
    table.shares[row] = holding.share;
    // Had its rating stayed, a name that was in default before any scenario would be there still.
    if (values && unstressed.names[name].rating === liveRatings) return;
    const byRating = values?.[place];
    const stayValue = byRating?.[network.names[name].lastLiveRating] ?? position.exposure;
    for (let rating = 0; rating < liveRatings; rating++) {
      table.defaultLosses[row * liveRatings + rating] =
        stayValue - position.exposure * recoveryOf(network, holding, rating);
      if (byRating) table.moveLosses[name * liveRatings + rating] += stayValue - byRating[rating];
    }
  });
  return table;
}

/** A name's loss from a default at `time`. Guarantors pay unless `fallen` marks them; without it, none does. */
export function defaultLoss(table: LossTable, name: number, time: number, rating: number, fallen?: Uint8Array): number {
  let total = 0;
  for (let row = table.firstRow[name]; row < table.firstRow[name + 1]; row++) {
    if (time > table.atRiskUntil[row]) continue;
    const loss = table.defaultLosses[row * table.liveRatings + rating];
    const guarantor = table.guarantors[row];
    total += guarantor >= 0 && loss > 0 && fallen?.[guarantor] === 0 ? loss * (1 - table.shares[row]) : loss;
  }
  return total;
}
