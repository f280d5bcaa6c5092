import { bucketsOf } from "../common/buckets.ts";
import { range } from "../common/lists.ts";
import { defaultRating } from "../model/network.ts";
import { recoveryOf, type Book } from "./book.ts";

/** Places in a row: the last time at which a default loses, the guarantor (or the name), its share, and the first loss. */
const AT_RISK_UNTIL = 0;
const GUARANTOR = 1;
const SHARE = 2;
const LOSSES = 3;

/** What each outcome of each name loses. Rows are the live positions, those of one name together. */
export interface LossTable {
  liveRatings: number;
  /** Per name, its first row. One more entry ends the last name's. */
  firstRow: Int32Array;
  /** `rowWidth` numbers per row, side by side so that a default reads one stretch of memory. */
  rows: Float64Array;
  rowWidth: number;
  /** The step from one last live rating's loss to the next within a row: 0 if recovery is the same for all. */
  ratingStep: 0 | 1;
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
  const ratingStep = network.names.some(({ recovery }) => recovery.some((value) => value !== recovery[0])) ? 1 : 0;
  const rowWidth = LOSSES + (ratingStep ? liveRatings : 1);
  const table: LossTable = {
    liveRatings,
    firstRow: starts,
    rows: new Float64Array(items.length * rowWidth),
    rowWidth,
    ratingStep,
    guaranteed: holdings.some(({ share }) => share > 0),
    moveLosses: new Float64Array(values ? network.names.length * liveRatings : 0),
  };
  items.forEach((place, row) => {
    const holding = holdings[place];
    const { name, position } = holding;
    const at = row * rowWidth;
    table.rows[at + AT_RISK_UNTIL] = Math.min(horizon, holding.maturity ?? horizon);
    table.rows[at + GUARANTOR] = holding.share > 0 ? holding.guarantor : name;
    table.rows[at + SHARE] = holding.share;
    // Had its rating stayed, a name that was in default before any scenario would be there still.
    if (values && unstressed.names[name].rating === liveRatings) return;
    const byRating = values?.[place];
    const stayValue = byRating?.[network.names[name].lastLiveRating] ?? position.exposure;
    for (let rating = 0; rating < liveRatings; rating++) {
      table.rows[at + LOSSES + rating * ratingStep] =
        stayValue - position.exposure * recoveryOf(network, holding, rating);
      if (byRating) table.moveLosses[name * liveRatings + rating] += stayValue - byRating[rating];
    }
  });
  return table;
}

/** Per row from `first` up to `end`, the last time at which a default loses. */
export const atRiskUntil = ({ rows, rowWidth }: LossTable, first = 0, end = rows.length / rowWidth): number[] =>
  range(end - first).map((row) => rows[(first + row) * rowWidth + AT_RISK_UNTIL]);

/** A name's loss from a default at `time`. Guarantors pay unless `fallen` marks them; without it, none does. */
export function defaultLoss(table: LossTable, name: number, time: number, rating: number, fallen?: Uint8Array): number {
  const { firstRow, rows, rowWidth, ratingStep } = table;
  let total = 0;
  for (let at = firstRow[name] * rowWidth; at < firstRow[name + 1] * rowWidth; at += rowWidth) {
    if (time > rows[at + AT_RISK_UNTIL]) continue;
    const loss = rows[at + LOSSES + rating * ratingStep];
    // Who has a guarantor cannot be predicted. Without a branch on that, the reads for many defaults overlap.
    const covered = fallen && loss > 0 ? rows[at + SHARE] * (1 - fallen[rows[at + GUARANTOR] | 0]) : 0;
    total += loss * (1 - covered);
  }
  return total;
}
