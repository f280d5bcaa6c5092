import { checkRoles } from "../../calibration/tables/roles.ts";
import type { Day } from "../../common/days.ts";
import { groupBy, range } from "../../common/lists.ts";
import type { FileReport } from "../report.ts";
import { refuseMixedSeries } from "../series.ts";
import { warnUnusedOptions, type FileLimits, type FileSource } from "../source.ts";
import { latestTrait, type RowsByObligor } from "../traits.ts";
import { readDates, readFlags, readLabels, warnOfLookalikes } from "../values.ts";
import { describeDefaults, describeUnreadDefaults } from "./default-doubts.ts";
import { warnOfFutureDays, warnOfOverruledRows, warnOfUnreadEvents } from "./doubts.ts";
import { hasSnapshotHeader, SERIES, type HistoryTable } from "./layout.ts";
import { refuseFirmsByCountry, refuseRowNumbers } from "./obligor-doubts.ts";
import { DayPacker } from "./pack.ts";
import { describeEarlyRatings, describeLeavers, findSnapshots } from "./panel.ts";
import { matchSymbols, proposeScale, readSymbols, withoutUnratedRows } from "./symbols.ts";
import { compareTexts, timelineOf, type Records } from "./timeline.ts";
import { readHistoryTable } from "./wide.ts";

/** Checked records, ready to store. They are JSON, which passes between threads far faster than a million objects. */
export interface PackedHistory {
  /** `{id, name, sector}` for each obligor. */
  obligors: string;
  /** Lists of rating days, in order of obligor and day. */
  batches: string[];
}

export interface HistoryTarget {
  /** The scale, with default last. If omitted, the report proposes one. */
  ratings?: string[];
  today: Day;
}

export function readHistoryFile(
  file: FileSource,
  target: HistoryTarget,
  limits: FileLimits,
  report: FileReport,
): PackedHistory {
  const { warnings } = report;
  checkRoles(file);
  const table = withoutUnratedRows(readHistoryTable(file, limits, report));
  warnUnusedOptions(file, ["units", "decimalMark"], "a rating history", warnings);
  // Bad rows are refused before a blank is used.
  const obligors = readLabels(table, "obligor") as string[];
  const latestYear = Number(target.today.slice(0, 4)) + 1;
  const days = readDates(table, "date", latestYear, { periods: true }) as Day[];
  const seen = daysSeen(obligors, days, readDates(table, "snapshot", latestYear, { periods: true }));
  const defaultDays = readDates(table, "defaultDate", latestYear, { periods: true });
  const [symbols, flags] = [readSymbols(table), readFlags(table, "defaulted")];
  const traits = { name: readLabels(table, "name"), sector: readLabels(table, "sector") };
  // Before the ratings: the symbols of another rating type are unknown, but a filter is the cure.
  refuseMixedSeries(table, SERIES, obligors, "ratings");

  // The sort is stable, so the rows of one day stay in the file's order.
  const histories = [...groupBy(range(days.length), (row) => obligors[row])].sort(([a], [b]) => compareTexts(a, b));
  for (const [, rows] of histories) rows.sort((a, b) => compareTexts(seen[a], seen[b]));
  const scale = (report.ratings = target.ratings ?? proposeScale(histories, { symbols, flags }, file, warnings));
  const ratings = matchSymbols(table, symbols, scale);
  report.refuseBadRows();
  const records = { days, seen, symbols, ratings, flags, defaultDays, defaulted: scale[scale.length - 1] };
  refuseRowNumbers(table, obligors, traits.name);
  refuseFirmsByCountry(table, obligors);
  warnOfFutureDays(table, days, target.today);
  warnOfUnreadEvents(table);
  warnings.push(...describeDefaults(table, histories, records), ...describeUnreadDefaults(table, records));
  warnOfLookalikes("obligors", obligors, warnings);
  warnOfLookalikes("sectors", traits.sector, warnings);
  const names = latestTrait("name", histories, traits.name, warnings);
  const sectors = latestTrait("sector", histories, traits.sector, warnings);
  return {
    obligors: JSON.stringify(histories.map(([id], index) => ({ id, name: names[index], sector: sectors[index] }))),
    batches: packDays(table, histories, records),
  };
}

/** One reporting date beside several rating dates of an obligor only says when the file was written. */
function daysSeen(obligors: string[], days: Day[], snapshots: (Day | undefined)[]): Day[] {
  const count = new Set(snapshots.filter(Boolean)).size;
  const hasSeveralDays = () => {
    const lastDays = new Map(obligors.map((obligor, row) => [obligor, days[row]]));
    return obligors.some((obligor, row) => lastDays.get(obligor) !== days[row]);
  };
  if (count === 0 || (count === 1 && hasSeveralDays())) return days;
  return days.map((day, row) => ((snapshots[row] ?? "") > day ? (snapshots[row] as Day) : day));
}

function packDays(table: HistoryTable, histories: RowsByObligor, records: Records): string[] {
  const { withdrawLeavers } = table.options;
  const isDeclared = withdrawLeavers === true || records.seen !== records.days || hasSnapshotHeader(table);
  const snapshots = findSnapshots(histories, records, isDeclared);
  const packer = new DayPacker(records.defaulted);
  const leavers: string[] = [];
  for (const [obligor, rows] of histories) {
    const { entries, leaves } = timelineOf(rows, records, snapshots, withdrawLeavers ?? false);
    packer.add(obligor, entries);
    if (leaves) leavers.push(obligor);
  }
  table.report.warnings.push(...describeLeavers(leavers, snapshots !== undefined, withdrawLeavers));
  if (snapshots) table.report.warnings.push(...describeEarlyRatings(records));
  warnOfOverruledRows(table, histories, packer.overruledCount);
  return packer.batches();
}
