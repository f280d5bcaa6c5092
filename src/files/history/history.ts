import type { Day } from "../../common/days.ts";
import { listSome } from "../../common/errors.ts";
import { groupBy, range, sum } from "../../common/lists.ts";
import { unnamed, type Notice } from "../../common/notices.ts";
import { isWithdrawal, RatingMatcher } from "../../model/rating-symbols.ts";
import { adviseStripping, bareRating, readRatings } from "../ratings.ts";
import type { FileReport } from "../report.ts";
import { warnUnusedOptions, type FileLimits, type FileSource } from "../source.ts";
import { readTable } from "../table.ts";
import { latestTrait, type RowsByObligor } from "../traits.ts";
import { readDates, readFlags, readLabels, warnOfLookalikes } from "../values.ts";
import { refuseMixedSeries, refuseRowNumbers, warnOfFutureDays, warnOfUnreadEvents } from "./doubts.ts";
import { LAYOUT, type HistoryField, type HistoryTable } from "./layout.ts";

/** Checked records, ready to store. They are JSON, which passes between threads far faster than a million objects. */
export interface PackedHistory {
  /** `{id, name, sector}` for each obligor. */
  obligors: string;
  /** Lists of `RatingDay`, in order of obligor and day. */
  batches: string[];
}

/** All of an obligor's records on one day. */
interface RatingDay {
  obligor: string;
  day: Day;
  /** The scale's label for the record that counts. Null is a withdrawal. */
  rating: string | null;
  /** That record as it was written. */
  symbol: string;
  overruled?: string[];
}

export interface HistoryTarget {
  /** The scale, with default last. */
  ratings: string[];
  today: Day;
}

const DAYS_PER_BATCH = 5000;

export function readHistoryFile(
  file: FileSource,
  target: HistoryTarget,
  limits: FileLimits,
  report: FileReport,
): PackedHistory {
  const table = readTable<HistoryField>(file, { layout: LAYOUT, telltales: ["date", "rating"] }, limits, report);
  warnUnusedOptions(file, ["units", "decimalMark"], "a rating history", report.warnings);
  // Bad rows are refused before a blank is used.
  const obligors = readLabels(table, "obligor") as string[];
  const days = readDates(table, "date", Number(target.today.slice(0, 4)) + 1) as Day[];
  const defaulted = target.ratings[target.ratings.length - 1];
  const symbols = readSymbols(table, defaulted) as string[];
  const traits = { name: readLabels(table, "name"), sector: readLabels(table, "sector") };
  // Before the ratings: the symbols of another rating type are unknown, but a filter is the cure.
  refuseMixedSeries(table, obligors);
  const ratings = matchSymbols(table, symbols, target.ratings);
  report.refuseBadRows();
  refuseRowNumbers(table, obligors, traits.name);
  warnOfFutureDays(table, days, target.today);
  warnOfUnreadEvents(table);
  warnOfLookalikes("obligors", obligors, report.warnings);
  warnOfLookalikes("sectors", traits.sector, report.warnings);

  // The sort is stable, so the rows of one day stay in the file's order.
  const histories = [...groupBy(range(days.length), (row) => obligors[row])].sort(([a], [b]) => compare(a, b));
  for (const [, rows] of histories) rows.sort((a, b) => compare(days[a], days[b]));
  const names = latestTrait("name", histories, traits.name, report.warnings);
  const sectors = latestTrait("sector", histories, traits.sector, report.warnings);
  return {
    obligors: JSON.stringify(histories.map(([id], index) => ({ id, name: names[index], sector: sectors[index] }))),
    batches: packDays(histories, { days, symbols, ratings, defaulted }, report.warnings),
  };
}

const compare = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/** A bank's own history often keeps the last grade of an obligor in default, and marks the default beside it. */
function readSymbols(table: HistoryTable, defaulted: string): (string | undefined)[] {
  const [ratings, flags] = [readRatings(table, "rating"), readFlags(table, "defaulted")];
  const flagged = flags.filter(Boolean).length;
  if (flagged === 0) return ratings;
  table.report.warnings.push(
    unnamed(`Rows that are flagged as in default, and count as ${defaulted} from their date: ${flagged}.`),
  );
  return ratings.map((rating, row) => (flags[row] ? defaulted : rating));
}

function matchSymbols(table: HistoryTable, symbols: readonly (string | undefined)[], scale: string[]) {
  const { rows, headers, places, report } = table;
  const matcher = new RatingMatcher(scale);
  const header = headers[places.rating as number];
  const message = `This is neither a withdrawal nor on the scale (${listSome(scale, 30)}).`;
  const ratings = symbols.map((value = "", index) => {
    const place = matcher.match(value);
    if (place !== undefined) return scale[place];
    if (isWithdrawal(value)) return null;
    const advice = bareRating(value) === value ? "" : ` ${adviseStripping(value)}`;
    report.reject({ line: rows[index].line, header, value, message: message + advice });
    return null;
  });
  report.warnings.push(...matcher.warnings());
  return ratings;
}

interface Records {
  days: Day[];
  symbols: string[];
  ratings: (string | null)[];
  defaulted: string;
}

/** Whether most obligors with ratings on several days have the last of those above the first. */
const runsBackwards = (histories: RowsByObligor) =>
  sum(histories.map(([, rows]) => Math.sign(rows[0] - rows[rows.length - 1]))) > 0;

/** On each day, a default counts, or else the last row. */
function packDays(
  histories: RowsByObligor,
  { days, symbols, ratings, defaulted }: Records,
  warnings: Notice[],
): string[] {
  const batches: string[] = [];
  const batch: RatingDay[] = [];
  let overruledCount = 0;
  for (const [obligor, rows] of histories) {
    for (let start = 0, end = 0; start < rows.length; start = end) {
      const day = days[rows[start]];
      while (end < rows.length && days[rows[end]] === day) end++;
      const sameDay = rows.slice(start, end);
      const winner = sameDay.findLast((row) => ratings[row] === defaulted) ?? sameDay[sameDay.length - 1];
      const overruled =
        sameDay.length > 1 ? sameDay.filter((row) => row !== winner).map((row) => symbols[row]) : undefined;
      overruledCount += sameDay.length - 1;
      if (batch.length === DAYS_PER_BATCH) batches.push(JSON.stringify(batch.splice(0)));
      batch.push({ obligor, day, rating: ratings[winner], symbol: symbols[winner], overruled });
    }
  }
  if (overruledCount > 0) {
    warnings.push(
      unnamed(`Rows overruled by a default or a later row for the same obligor and day: ${overruledCount}.`),
    );
    if (runsBackwards(histories)) {
      warnings.push(
        unnamed("The file lists the newest rating first. If it does so within a day too, reverse its rows."),
      );
    }
  }
  return [...batches, JSON.stringify(batch)];
}
