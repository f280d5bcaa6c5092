// A table with one record to a row, such as a history or a portfolio.
import { badInput } from "../common/errors.ts";
import { caution, type Notice } from "../common/notices.ts";
import { cellAt, describeRows, filledTexts, isNoValue, textOf, UNCALCULATED, type Row } from "./cells.ts";
import { filterRows, findHeader, headerFinder, placeFields, type Layout, type Places } from "./columns.ts";
import { readGrid, TOP_ROWS, type Grid } from "./grid.ts";
import { isTotalLabel, isUnitsRow, isValue, repeatsHeader, setAside, startOfNotes, warnSetAside } from "./margins.ts";
import type { FileReport } from "./report.ts";
import { overFileLimit, warnUnusedOptions, type FileLimits, type FileOptions, type FileSource } from "./source.ts";

export interface Table<Field extends string> {
  layout: Layout<Field>;
  headers: string[];
  /** What a row of units under the header says of each column. */
  units: string[];
  places: Places<Field>;
  rows: Row[];
  /** Whether day numbers count from 1904. */
  from1904?: boolean;
  options: FileOptions;
  report: FileReport;
}

interface TableKind<Field extends string> {
  layout: Layout<Field>;
  /** Fields that a row of data fills, and a note or a count of rows does not. */
  telltales: Field[];
  /** Whether a column is read though it holds no field. */
  alsoReads?: (header: string) => boolean;
}

/** Whether `top`, the first rows of a file, has a header with every field that the layout requires. */
export const holdsTable = (top: Row[], layout: Layout<string>, options: FileOptions) =>
  findHeader(top, layout, options)?.complete ?? false;

/** The file's rows of data that pass its filter, and the column of each field. */
export function readTable<Field extends string>(
  file: FileSource,
  kind: TableKind<Field>,
  limits: FileLimits,
  report: FileReport,
): Table<Field> {
  const forMigrations = ["defaultRatings", "exitRatings", "ratingOrder", "withdrawLeavers"] as const;
  warnUnusedOptions(file, [...forMigrations], "this kind of file", report.warnings);
  const grid = readGrid(file, limits, report, (top) => holdsTable(top, kind.layout, file));
  return tableIn(grid, kind, file, limits, report);
}

export function tableIn<Field extends string>(
  grid: Grid,
  { layout, telltales, alsoReads }: TableKind<Field>,
  file: FileOptions,
  limits: FileLimits,
  report: FileReport,
): Table<Field> {
  report.fields = Object.keys(layout);
  const headerIndex = findHeader(grid.rows.slice(0, TOP_ROWS), layout, file)?.index ?? 0;
  const headers = (report.headers = grid.rows[headerIndex].cells.map(textOf));
  const body = grid.rows.slice(headerIndex + 1);
  const isEmpty = (place: number) => body.every((row) => isNoValue(cellAt(row, place)));
  const places = placeFields(headers, layout, file, report, { isEmpty, alsoReads });
  warnSetAside(report.warnings, "titles", grid.rows.slice(0, headerIndex));

  const unitsRows = body.splice(0, body.length > 1 && isUnitsRow(body[0]) ? 1 : 0);
  warnSetAside(report.warnings, "units", unitsRows);
  const holdsData = (row: Row) => telltales.some((field) => isValue(textOf(cellAt(row, places[field]))));
  const data = withoutMargins(body, headers, holdsData, report.warnings);
  if (data.length === 0)
    throw badInput("The file has a header, but no rows under it.", { reason: "NO_ROWS", path: "file" });
  if (data.length > limits.rows) throw overFileLimit(limits, "rows");

  // Before the filter, which would miss a row whose cells have slipped.
  if (!grid.isWorkbook) rejectOverlongRows(data, headers, report);
  const rows = filterRows(data, headers, file, report.warnings);
  if (!grid.isWorkbook) warnOfShortRows(rows, headers, report.warnings);
  report.rowsRead = rows.length;
  const units = unitsRows[0]?.cells.map(textOf) ?? [];
  return { layout, headers, units, places, rows, from1904: grid.from1904, options: file, report };
}

/** A column's header and its cell in the row of units, together. */
export const captionOf = ({ headers, units }: Pick<Table<string>, "headers" | "units">, place: number) =>
  `${headers[place]} ${units[place] ?? ""}`;

/** The place of a column that holds no field, and has one of the headers in `list`. */
export function unusedColumn<Field extends string>(
  { headers, places }: Table<Field>,
  list: string,
): number | undefined {
  return headerFinder(headers)(list, new Set(Object.values<number | undefined>(places))).at(0);
}

function withoutMargins(body: Row[], headers: string[], holdsData: (row: Row) => boolean, warnings: Notice[]): Row[] {
  warnSetAside(warnings, "notes", body.splice(startOfNotes(body, holdsData)));
  const rows = setAside(body, (row) => repeatsHeader(row, headers), "repeated headers", warnings);
  const lacksSum = (row: Row) => !holdsData(row) || row.cells.includes(UNCALCULATED);
  return setAside(rows, (row) => lacksSum(row) && isTotalLabel(filledTexts(row)[0]), "totals", warnings);
}

/** Some programs leave off the blanks at the end of a row. But a row may also have lost a cell, or its end. */
function warnOfShortRows(rows: readonly Row[], headers: readonly string[], warnings: Notice[]): void {
  const width = headers.findLastIndex(Boolean) + 1;
  const short = rows.filter(({ cells }) => cells.length < width);
  if (short.length === 0) return;
  warnings.push(
    caution(`Rows with fewer cells than headers were taken to end in blanks: ${describeRows(short)}.`, {
      reason: "SHORT_ROWS",
      path: "file",
      values: { count: short.length, firstLine: short[0].line },
    }),
  );
}

/** A delimiter in an unquoted value, as in 1,234, moves the cells after it into the wrong columns. */
function rejectOverlongRows(rows: readonly Row[], headers: readonly string[], report: FileReport): void {
  const narrowest = rows.reduce((least, { cells }) => Math.min(least, cells.length), Infinity);
  for (const { line, cells } of rows) {
    if (cells.length <= headers.length) continue;
    // Some programs end every row but the header with a delimiter.
    if (cells.length === narrowest && !cells.slice(headers.length).some(Boolean)) continue;
    const message =
      `The row has ${cells.length} cells under ${headers.length} headers. ` +
      "Put a value that holds the delimiter in quotes.";
    report.reject({ line, value: cells.map(textOf).join(", "), message });
  }
}
