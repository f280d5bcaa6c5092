// A table of numbers with ratings along its header and down one column. What the numbers mean is not decided here.
import { badInput, listSome, quote } from "../common/errors.ts";
import { range } from "../common/lists.ts";
import { isDefaultSymbol, isWithdrawal } from "../model/rating-symbols.ts";
import { filledTexts, foldValue, textOf, type Cell, type Row } from "./cells.ts";
import { filterRows, requireColumn } from "./columns.ts";
import { readGrid, TOP_ROWS } from "./grid.ts";
import { isUnitsRow, mentionsTotal, repeatsHeader, startOfNotes, warnSetAside } from "./margins.ts";
import { decimalMarks, isNumber, parseNumber } from "./numbers.ts";
import { FileReport } from "./report.ts";
import { warnUnusedOptions, type FileLimits, type FileSource } from "./source.ts";
import { cellAt } from "./table.ts";

export interface MatrixTable {
  rowLabels: string[];
  columnLabels: string[];
  /** As written: 89.5% is 89.5. */
  cells: number[][];
  /** Whether the cells have percent signs, or a workbook's percent format. */
  percentSigns: boolean;
  warnings: string[];
}

interface Frame {
  headerIndex: number;
  headers: string[];
  /** The column of the rows' ratings. */
  labelPlace: number;
  /** How many ratings stand both in the header and in that column. */
  matches: number;
}

/** The ratings stand in one of the first columns, or in the last. */
const LEADING_COLUMNS = 10;
const MOST_ROWS = 1000;
const EMPTY = /^[-–—]*$/;
const COUNT_HEADER = /^(n|#.*|count|(number|no\.?) of .*|(issuer|obligor|observation)s?( count)?)$/i;

const labelOf = (cell: Cell) => textOf(cell).replace(/^(from|to)[ _:]+(?!to$)(?=\w)/i, "");
const keyOf = (cell: Cell) => foldValue(labelOf(cell));

export function readMatrixFile(file: FileSource, limits: FileLimits, report = new FileReport()): MatrixTable {
  const { warnings } = report;
  const grid = readGrid(file, limits, report, (top) => (findFrame(top)?.matches ?? 0) > 0);
  warnUnusedOptions(file, ["columns", "units", "dateOrder"], "a matrix", warnings);
  const frame = findFrame(grid.rows.slice(0, TOP_ROWS));
  if (!frame) throw badInput("The file holds no matrix. It needs ratings in its header and in its first column.");
  report.headers = frame.headers;
  warnSetAside(warnings, "titles", grid.rows.slice(0, frame.headerIndex));
  const rows = ratingRows(grid.rows.slice(frame.headerIndex + 1), frame, file, warnings);
  report.rowsRead = rows.length;
  const places = ratingColumns(rows, frame, file, warnings);
  report.columns = [{ field: "from", header: frame.headers[frame.labelPlace] }];
  report.columns.push(...places.map((place) => ({ field: "to", header: frame.headers[place] })));
  rejectMisshapenRows(rows, frame, grid.isWorkbook, report);
  const numbers = readCells(rows, places, frame, file, report);
  report.refuseBadRows();
  const rowLabels = rows.map((row) => labelOf(cellAt(row, frame.labelPlace)));
  return { rowLabels, columnLabels: places.map((place) => labelOf(frame.headers[place])), ...numbers, warnings };
}

/** The header and the column that share the most labels; failing that, the first words above a row of numbers. */
function findFrame(rows: readonly Row[]): Frame | undefined {
  const keys = rows.map(({ cells }) => cells.map(keyOf));
  const frames = rows.flatMap((row, headerIndex) => {
    const next = rows.slice(headerIndex + 1).find(({ cells }) => cells.filter(isNumber).length >= 2);
    if (!next || !mayBeHeader(row)) return [];
    const headers = row.cells.map(textOf);
    // R writes no corner cell, so that its header is one short.
    if (headers.length === next.cells.length - 1 && keyOf(headers[0]) === keyOf(next.cells[0])) headers.unshift("");
    const headerKeys = headers.map(keyOf);
    const labelPlaces = [next.cells.findIndex(Boolean), ...range(LEADING_COLUMNS), next.cells.findLastIndex(Boolean)];
    return labelPlaces.map((labelPlace) => {
      const labels = new Set(keys.slice(headerIndex + 1).map((below) => below[labelPlace]));
      const shared = headerKeys.filter((key, place) => key !== "" && place !== labelPlace && labels.has(key));
      const isWorded =
        !isNumber(cellAt(next, labelPlace) || 0) && filledTexts(row).length >= filledTexts(next).length - 1;
      return { headerIndex, headers, labelPlace, matches: shared.length, isWorded };
    });
  });
  return frames.filter(({ matches, isWorded }) => matches > 0 || isWorded).sort((a, b) => b.matches - a.matches)[0];
}

/** Grades may be numbered, but then they are whole numbers that count up or down. */
function mayBeHeader(row: Row): boolean {
  const labels = filledTexts(row);
  const grades = labels.filter(isNumber);
  const counts = grades.every(
    (grade, place) => /^\d\d?$/.test(grade) && (place === 0 || Math.abs(+grade - +grades[place - 1]) === 1),
  );
  return labels.length >= 2 && counts;
}

function ratingRows(body: Row[], { headers, labelPlace }: Frame, file: FileSource, warnings: string[]): Row[] {
  const ratings = new Set(headers.filter((header, place) => header !== "" && place !== labelPlace).map(keyOf));
  const isRating = (row: Row) => ratings.has(keyOf(cellAt(row, labelPlace)));
  const holdsData = (row: Row) =>
    isRating(row) || row.cells.some((cell, place) => place !== labelPlace && isNumber(cell));
  warnSetAside(warnings, "notes", body.splice(startOfNotes(body, holdsData)));
  const captions = body.filter((row) => !holdsData(row) || repeatsHeader(row, headers) || isUnitsRow(row));
  warnSetAside(warnings, "captions", captions);
  const totals = body.filter((row) => !captions.includes(row) && row.cells.map(textOf).some(mentionsTotal));
  warnSetAside(warnings, "totals", totals);
  const aside = new Set([...captions, ...totals]);
  const rows = filterRows(
    body.filter((row) => !aside.has(row)),
    headers,
    file,
    warnings,
  );
  if (rows.length === 0) throw badInput("The matrix has a header, but no rows under it.");
  if (rows.length > MOST_ROWS) throw badInput(`The file has ${rows.length} rows, so it is no transition matrix.`);
  return rows;
}

/** The places of the columns that hold the moves to a rating. */
function ratingColumns(rows: Row[], { headers, labelPlace }: Frame, file: FileSource, warnings: string[]): number[] {
  const labels = new Set(rows.map((row) => keyOf(cellAt(row, labelPlace))));
  const filtered = (file.filter ?? []).map(({ header }) => requireColumn(headers, header, "file.filter"));
  const isKnown = (header: string) => labels.has(keyOf(header)) || isDefaultSymbol(header) || isWithdrawal(header);
  const named = range(headers.length).filter(
    (place) => headers[place] !== "" && place !== labelPlace && !filtered.includes(place),
  );
  const firstKnown = named.find((place) => isKnown(headers[place])) ?? 0;
  const isExtra = (place: number) =>
    mentionsTotal(headers[place]) ||
    (!isKnown(headers[place]) &&
      (place < Math.min(labelPlace, firstKnown) ||
        COUNT_HEADER.test(headers[place]) ||
        !rows.some((row) => isNumber(cellAt(row, place)))));
  const extra = named.filter(isExtra);
  if (extra.length > 0)
    warnings.push(`Columns were not used: ${listSome(extra.map((place) => quote(headers[place])))}.`);
  return named.filter((place) => !extra.includes(place));
}

function rejectMisshapenRows(
  rows: Row[],
  { headers, labelPlace }: Frame,
  isWorkbook: boolean,
  report: FileReport,
): void {
  const lines = new Map<string, number>();
  const width = headers.findLastIndex(Boolean) + 1;
  for (const row of rows) {
    const value = labelOf(cellAt(row, labelPlace));
    const reject = (message: string) => report.reject({ line: row.line, value, message });
    const earlier = lines.get(value);
    if (value === "") reject("The row has no rating.");
    if (earlier)
      reject(`This rating has a row on line ${earlier} too. Keep one matrix, or choose one with file.filter.`);
    lines.set(value, row.line);
    if (row.cells.some((cell, place) => place > labelPlace && !headers[place] && isNumber(cell))) {
      reject("The row has a number in a column that has no header. Name the column, or delete it.");
    }
    // In text, a lost cell moves the ones after it to the wrong ratings.
    if (!isWorkbook && row.cells.length < width)
      reject(`The row has ${row.cells.length} cells under ${width} headers.`);
  }
}

function readCells(
  rows: Row[],
  places: number[],
  { headers, labelPlace }: Frame,
  file: FileSource,
  report: FileReport,
) {
  const all = {
    cells: rows.flatMap((row) => places.map((place) => cellAt(row, place))),
    lines: rows.flatMap(({ line }) => places.map(() => line)),
  };
  const [mark] = decimalMarks([{ ...all, name: "The matrix", small: false }], file.decimalMark);
  const percentSigns = all.cells.some((cell) => parseNumber(cell, mark)?.percent);
  const blanks: string[] = [];
  const cells = rows.map((row) =>
    places.map((place) => {
      const cell = cellAt(row, place);
      const reject = (message: string) =>
        report.reject({ line: row.line, header: headers[place], value: textOf(cell), message });
      const numeral = parseNumber(cell, mark);
      if (EMPTY.test(textOf(cell))) blanks.push(`${textOf(cellAt(row, labelPlace))} to ${headers[place]}`);
      else if (!numeral || numeral.currency) reject("This is not a number.");
      else if (percentSigns && !numeral.percent && numeral.value !== 0)
        reject("Other cells have a percent sign. Add one.");
      return numeral?.value ?? 0;
    }),
  );
  if (blanks.length > 0) report.warnings.push(`Blank cells and dashes were read as zero: ${listSome(blanks, 5)}.`);
  return { cells, percentSigns };
}
