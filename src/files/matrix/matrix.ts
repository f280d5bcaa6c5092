// A table of numbers with ratings along its header and down one column. What the numbers mean is not decided here.
import type { LabelledTable } from "../../calibration/tables/layout.ts";
import { isExit } from "../../calibration/tables/roles.ts";
import { badInput, listSome, ObligoError } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { info, type Notice } from "../../common/notices.ts";
import { isDefaultSymbol } from "../../model/rating-symbols.ts";
import { cellAt, MERGED_AMOUNT_ADVICE, textOf, type Row } from "../cells.ts";
import { findHeader } from "../columns.ts";
import { readGrid, TOP_ROWS, type Grid } from "../grid.ts";
import { warnSetAside } from "../margins.ts";
import { faultOfCell, findFrame, keyOf, labelOf, ratingColumns, ratingRows, type Frame } from "./frame.ts";
import { DECIMAL_MARKS, decimalMarks, isNumber, parseNumber } from "../numbers.ts";
import type { FileReport } from "../report.ts";
import { warnUnusedOptions, type FileLimits, type FileSource } from "../source.ts";
import { holdsTable, tableIn } from "../table.ts";
import { LIST, matrixOfList } from "./list.ts";
import { bodyFor, warnOfOtherPeriod } from "./periods.ts";

/** The cells are as written: 89.5% is 89.5. */
export interface MatrixTable extends LabelledTable {
  /** Whether the cells have percent signs, or a workbook's percent format. */
  percentSigns: boolean;
  warnings: Notice[];
}

/** A pivot of a query, or of a data frame, has no value where nobody moved. */
const EMPTY = /^([-–—]*|\.|NULL|NaN|NA)$/;

const WIDEST_LIST = 5;

/** `horizon`, in years, chooses among matrices that stand one under the other. */
export function readMatrixFile(file: FileSource, horizon: number, limits: FileLimits, report: FileReport): MatrixTable {
  const isList = (top: Row[]) => holdsTable(top, LIST.layout, file);
  const grid = readGrid(file, limits, report, (top) => isList(top) || (findFrame(top)?.matches ?? 0) > 0);
  warnUnusedOptions(file, ["units", "dateOrder", "stripRatings", "withdrawLeavers"], "a matrix", report.warnings);
  const table = isList(grid.rows.slice(0, TOP_ROWS))
    ? listInGrid(grid, horizon, file, limits, report)
    : advisingList(grid, report, () => matrixInGrid(grid, horizon, file, report));
  const { defaultRatings, exitRatings, ratingOrder } = file;
  return { ...table, defaultRatings, exitRatings, ratingOrder, warnings: report.warnings };
}

/** A narrow, long table that fails as a matrix is probably a list of moves under unusual headers. */
function advisingList<Content>({ rows }: Grid, report: FileReport, read: () => Content): Content {
  try {
    return read();
  } catch (error) {
    const width = rows[rows.length >> 1].cells.length;
    if (!(error instanceof ObligoError) || width < 3 || rows.length <= width + 1 || width > WIDEST_LIST) throw error;
    report.fields = Object.keys(LIST.layout);
    report.headers = rows.find(({ cells }) => cells.length === width)?.cells.map(textOf) ?? [];
    const advice = 'If the file has one row for each move, name its columns "from", "to" and "value" in file.columns.';
    throw new ObligoError(error.code, `${error.message}\n${advice}`, error);
  }
}

function listInGrid(grid: Grid, horizon: number, file: FileSource, limits: FileLimits, report: FileReport) {
  const table = tableIn(grid, LIST, file, limits, report);
  const headerIndex = findHeader(grid.rows.slice(0, TOP_ROWS), LIST.layout, file)?.index ?? 0;
  warnOfOtherPeriod(horizon, grid.rows.slice(0, headerIndex + 1), report.warnings);
  return matrixOfList(table);
}

function matrixInGrid(grid: Grid, horizon: number, file: FileSource, report: FileReport) {
  const { warnings } = report;
  warnUnusedOptions(file, ["columns"], "a matrix with ratings in its header", warnings);
  const frame = findFrame(grid.rows.slice(0, TOP_ROWS));
  if (!frame)
    throw badInput("The file holds no matrix. It needs ratings in its header and in its first column.", {
      reason: "NO_MATRIX",
      path: "file",
    });
  report.headers = frame.headers;
  warnSetAside(warnings, "titles", grid.rows.slice(0, frame.headerIndex));
  const rows = ratingRows(bodyFor(horizon, grid.rows, frame.headerIndex, warnings), frame, file, warnings);
  report.rowsRead = rows.length;
  const places = ratingColumns(rows, frame, file, warnings);
  report.columns = [frame.labelPlace, ...places].map((place) => ({
    field: place === frame.labelPlace ? "from" : "to",
    header: frame.headers[place],
    firstValues: [],
  }));
  rejectMisshapenRows(rows, frame, grid.isWorkbook, report);
  const numbers = readCells(rows, places, frame, file, report);
  report.refuseBadRows();
  // A data frame writes grade 2 as 2.0 once its column has a blank.
  const rowLabels = rows.map((row) => labelOf(cellAt(row, frame.labelPlace)).replace(/^(\d+)\.0$/, "$1"));
  const columnLabels = places.map((place) => spellingOf(labelOf(frame.headers[place]), rowLabels));
  return { rowLabels, columnLabels, ...numbers };
}

/** Programs change the case of headers, but seldom that of values. So "baa" above a row "Baa" is Baa. */
function spellingOf(header: string, rowLabels: readonly string[]): string {
  const label = rowLabels.includes(header) ? header : rowLabels.find((row) => keyOf(row) === keyOf(header));
  return label === undefined || /^\P{Lu}*\p{Ll}\P{Lu}*$/u.test(label) ? header : label;
}

function rejectMisshapenRows(rows: Row[], frame: Frame, isWorkbook: boolean, report: FileReport): void {
  const { headers, labelPlace } = frame;
  const width = headers.findLastIndex(Boolean) + 1;
  const lines = new Map<string, number>();
  for (const row of rows) {
    const { line, cells } = row;
    const value = labelOf(cellAt(row, labelPlace));
    const reject = (message: string) => report.reject({ line, value, message });
    if (value === "") reject("The row has no rating.");
    if (lines.has(value)) reject(`Line ${lines.get(value)} has this rating too. Keep one matrix, or set file.filter.`);
    lines.set(value, line);
    if (cells.some((cell, place) => place > labelPlace && !headers[place] && isNumber(cell))) {
      reject("The row has a number in a column that has no header. Name the column, or delete it.");
    }
    // In text, a lost cell moves the ones after it to the wrong ratings.
    if (!isWorkbook && cells.length < width) reject(`The row has ${cells.length} cells under ${width} headers.`);
  }
}

/** Whether the rows are percentages under one of the decimal marks. Then 90.125 is not a count of 90,125. */
function sumsToHundred(rows: Row[], places: number[]): boolean {
  return DECIMAL_MARKS.some((mark) =>
    rows.every((row) => {
      const total = sum(places.map((place) => parseNumber(cellAt(row, place), mark)?.value ?? 0));
      return total === 0 || Math.abs(total - 100) < 0.1;
    }),
  );
}

function readCells(rows: Row[], places: number[], frame: Frame, file: FileSource, report: FileReport) {
  const written = rows.flatMap((row) => places.map((place) => cellAt(row, place)));
  const lines = rows.flatMap(({ line }) => places.map(() => line));
  const small = sumsToHundred(rows, places);
  const [mark] = decimalMarks([{ name: "The matrix", cells: written, lines, small }], file.decimalMark);
  const percentSigns = written.some((cell) => parseNumber(cell, mark)?.percent);
  const blanks: string[] = [];

  const readCell = (row: Row, place: number): number => {
    const [from, header, value] = [
      textOf(cellAt(row, frame.labelPlace)),
      frame.headers[place],
      textOf(cellAt(row, place)),
    ];
    const reject = (message: string) => report.reject({ line: row.line, header, value, message });
    const numeral = parseNumber(cellAt(row, place), mark);
    if (EMPTY.test(value)) {
      // Staying put is the likeliest move, so this blank is a lost value, unless the whole row is blank.
      const isDiagonal = keyOf(from) === keyOf(header) && !isExit(header, file) && !isDefaultSymbol(header);
      if (isDiagonal && places.some((other) => parseNumber(cellAt(row, other), mark)?.value)) {
        reject("The rating's own column is blank. Fill it in.");
      }
      blanks.push(`${from} to ${header}`);
    } else {
      const fault = row.merged?.includes(place) ? MERGED_AMOUNT_ADVICE : faultOfCell(value, numeral, percentSigns);
      if (fault) reject(fault);
    }
    return numeral?.value ?? 0;
  };

  const cells = rows.map((row) => places.map((place) => readCell(row, place)));
  if (blanks.length > 0)
    report.warnings.push(
      info(`Blank cells and dashes were read as zero: ${listSome(blanks, 5)}.`, {
        reason: "BLANKS_AS_ZERO",
        path: "file",
        values: { count: blanks.length },
      }),
    );
  return { cells, percentSigns };
}
