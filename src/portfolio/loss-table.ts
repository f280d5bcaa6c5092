import { bucketsOf } from "../common/buckets.ts";
import { lossAtDefault } from "../model/exposure.ts";
import { defaultRating } from "../model/network.ts";
import { recoveryOf, type Book } from "./book.ts";
import { tabulateRecoveries, type RandomRecoveries } from "./random-recoveries.ts";

/** Places in a row: the last time at which a default loses, the guarantor (or the name), its share, and the first loss. */
export const AT_RISK_UNTIL = 0;
export const GUARANTOR = 1;
export const SHARE = 2;
export const LOSSES = 3;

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
  /** The rows' losses are at the mean recoveries. */
  recoveries?: RandomRecoveries;
  /**
   * Per name, its loss at default if nobody pays. In a book with guarantees, two more: what its guarantor pays, and
   * who that is. NaN for a name whose loss depends on more than that.
   */
  fixedLosses: Float64Array;
}

/** `values`, for migration losses, are those of `bondValues` at the horizon. */
export function lossTable(book: Book, horizon: number, values?: (number[] | undefined)[]): LossTable {
  const { network, unstressed, holdings } = book;
  const { names, copula, recoveryRisk } = network;
  const liveRatings = defaultRating(network);
  const { starts, items } = bucketsOf(
    holdings.map(({ name }) => name),
    names.length,
  );
  // Under a copula a name defaults from its starting rating.
  const ratingStep = !copula && names.some(({ recovery }) => recovery.some((value) => value !== recovery[0])) ? 1 : 0;
  const columns = ratingStep ? liveRatings : 1;
  const rowWidth = LOSSES + columns;
  const rows = new Float64Array(items.length * rowWidth);
  const moveLosses = new Float64Array(values?.some(Boolean) ? names.length * liveRatings : 0);
  const unsecured = new Float64Array(recoveryRisk ? items.length : 0);
  const means = new Float64Array(unsecured.length * columns);
  const guaranteed = holdings.some(({ share }) => share > 0);
  const fixedLosses = new Float64Array(names.length * (guaranteed ? 3 : 1));
  items.forEach((place, row) => {
    const holding = holdings[place];
    const { name, position } = holding;
    const { lastLiveRating } = names[name];
    const at = row * rowWidth;
    rows[at + AT_RISK_UNTIL] =
      holding.maturity !== undefined && holding.maturity < horizon ? holding.maturity : Infinity;
    rows[at + GUARANTOR] = holding.share > 0 ? holding.guarantor : name;
    rows[at + SHARE] = holding.share;
    // Had its rating stayed, a name that was in default before any scenario would be there still.
    if (values && unstressed.names[name].rating === liveRatings) return;
    const byRating = values?.[place];
    const stayValue = byRating?.[lastLiveRating] ?? position.exposure;
    for (let column = 0; column < columns; column++) {
      const recovery = recoveryOf(network, holding, ratingStep ? column : lastLiveRating);
      rows[at + LOSSES + column] = stayValue - position.exposure + lossAtDefault(position, recovery);
      if (recoveryRisk) means[row * columns + column] = recovery;
    }
    if (recoveryRisk) unsecured[row] = lossAtDefault(position, 0);
    const [loss, fixed] = [rows[at + LOSSES], guaranteed ? 3 * name : name];
    const covered = holding.share * Math.max(0, loss);
    const hasRival = covered > 0 && fixedLosses[fixed + 1] > 0 && fixedLosses[fixed + 2] !== holding.guarantor;
    fixedLosses[fixed] += hasRival || rows[at + AT_RISK_UNTIL] < horizon || ratingStep || recoveryRisk ? NaN : loss;
    if (covered > 0) fixedLosses.set([fixedLosses[fixed + 1] + covered, holding.guarantor], fixed + 1);
    byRating?.forEach((value, rating) => (moveLosses[name * liveRatings + rating] += stayValue - value));
  });
  return {
    ...{ liveRatings, firstRow: starts, rows, rowWidth, ratingStep, guaranteed, moveLosses, fixedLosses },
    recoveries: recoveryRisk && tabulateRecoveries(recoveryRisk, unsecured, means),
  };
}
