// A history has one row for each rating, or one row for each obligor and one column for each date.
import { range } from "../../common/lists.ts";
import { info } from "../../common/notices.ts";
import { cellAt, isNoValue, textOf, type Row } from "../cells.ts";
import { isDateOrPeriod } from "../dates.ts";
import { readGrid, TOP_ROWS } from "../grid.ts";
import type { FileReport } from "../report.ts";
import { overFileLimit, type FileLimits, type FileSource } from "../source.ts";
import { holdsTable, tableIn, type Table } from "../table.ts";
import { LAYOUT, WIDE_LAYOUT, type HistoryField, type HistoryTable } from "./layout.ts";

/** The headers of the two columns that stand for all the dated ones. */
const [DATE, RATING] = ["snapshot date", "rating"];

/** "Rating 2019", "2019 grade" and R's "X2019.12.31" without their words. */
const dateIn = (header: string) =>
  header.replace(/^(?:(?:rating|grade|rtg)s?[ _.]*(?:(?:at|as of|in) )?|X(?=\d))|[ _.]*(?:rating|grade)$/gi, "");

const isDated = (header: string) => isDateOrPeriod(dateIn(header));
const hasDatedHeaders = ({ cells }: Row) => cells.filter((cell) => isDated(textOf(cell))).length >= 2;

export function readHistoryTable(file: FileSource, limits: FileLimits, report: FileReport): HistoryTable {
  const isLong = (top: Row[]) => holdsTable(top, LAYOUT, file);
  const isWideHeader = (row: Row) => holdsTable([row], WIDE_LAYOUT, file) && hasDatedHeaders(row);
  const grid = readGrid(file, limits, report, (top) => isLong(top) || top.some(isWideHeader));
  const top = grid.rows.slice(0, TOP_ROWS);
  if (isLong(top) || !top.some(isWideHeader)) {
    return tableIn<HistoryField>(grid, { layout: LAYOUT, telltales: ["date", "rating"] }, file, limits, report);
  }
  const kind = { layout: WIDE_LAYOUT, telltales: ["obligor" as const], alsoReads: isDated };
  return oneRowForEachDate(tableIn<keyof typeof WIDE_LAYOUT>(grid, kind, file, limits, report), limits);
}

function oneRowForEachDate(wide: Table<keyof typeof WIDE_LAYOUT>, limits: FileLimits): HistoryTable {
  const { headers, report } = wide;
  const dated = range(headers.length).filter((place) => isDated(headers[place]));
  const dates = headers.map(dateIn);
  const kept = Object.entries(wide.places);
  const rows: Row[] = [];
  for (const row of wide.rows) {
    const traits = kept.map(([, place]) => cellAt(row, place));
    for (const place of dated) {
      const start = row.spans?.find(([first, last]) => first < place && place <= last)?.[0] ?? place;
      const rating = cellAt(row, dated.includes(start) ? start : place);
      if (!isNoValue(rating)) rows.push({ line: row.line, cells: [...traits, dates[place], rating] });
    }
    if (rows.length > limits.rows) throw overFileLimit(limits, "rows");
  }
  const [first, last] = [headers[dated[0]], headers[dated[dated.length - 1]]];
  report.warnings.push(
    info(`The ${dated.length} columns from ${first} to ${last} were read as the ratings on those dates.`, {
      reason: "DATED_COLUMNS",
      path: "file",
      values: { count: dated.length, first, last },
    }),
  );
  const places = Object.fromEntries(kept.map(([field], place) => [field, place]));
  return {
    ...wide,
    layout: LAYOUT,
    headers: [...kept.map(([, place]) => headers[place]), DATE, RATING],
    units: [],
    places: { ...places, date: kept.length, rating: kept.length + 1 },
    rows,
  };
}
