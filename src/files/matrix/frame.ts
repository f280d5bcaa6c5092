// Finds a matrix among titles, notes, totals and other columns.
import { isExit } from "../../calibration/tables/roles.ts";
import { badInput } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { type Notice } from "../../common/notices.ts";
import { isAmong, isDefaultSymbol, plainSymbol } from "../../model/rating-symbols.ts";
import { cellAt, filledTexts, textOf, UNCALCULATED, UNCALCULATED_ADVICE, type Cell, type Row } from "../cells.ts";
import { describeUnused, filterRows, requireColumn } from "../columns.ts";
import { isUnitsRow, mentionsTotal, repeatsHeader, setAside, startOfNotes, warnSetAside } from "../margins.ts";
import { isNumber, type Numeral } from "../numbers.ts";
import type { FileSource } from "../source.ts";

export interface Frame {
  headerIndex: number;
  headers: string[];
  /** The column of the rows' ratings. */
  labelPlace: number;
  /** How many ratings stand both in the header and in that column. */
  matches: number;
}

/** The ratings stand in one of the first columns, or in the last. */
const LEADING_COLUMNS = 10;
export const MOST_ROWS = 1000;
const COUNT_HEADER =
  /^(n|#.*|count|(number|no\.?) of .*|(issuer|obligor|observation|rating|loan|account)s?( count| outstanding)?|n?obs\.?|(cohort|sample) size)$/i;
const MARGIN =
  /^\(?(all|alle|overall|margins?|(gesamt)?ergebnis|insgesamt|tous|todos|ensemble|somme|suma|総計|总计)\)?$|^all (ratings|grades|rated)$/i;

/** "From AAA", "To AAA" and "AAA (%)" are all AAA. */
export const labelOf = (cell: Cell) => textOf(cell).replace(/^(from|to)[ _:]+(?!to$)(?=\w)| ?\(%\)$/gi, "");
/** R puts an X before a header that starts with a digit. */
export const keyOf = (cell: Cell) => plainSymbol(labelOf(cell).replace(/^X(?=\d)/, ""));

/** A row or column of totals, as spreadsheets, pandas and R call it. */
export const isMargin = (label: string) => mentionsTotal(label) || MARGIN.test(label);

/** Why a cell is no entry of a matrix, if it is not. `percentSigns` says whether any entry has one. */
export function faultOfCell(cell: Cell, numeral: Numeral | undefined, percentSigns: boolean): string | undefined {
  if (cell === UNCALCULATED) return UNCALCULATED_ADVICE;
  if (!numeral || numeral.currency) return "This is not a number.";
  if (percentSigns && !numeral.percent && numeral.value !== 0) return "Other cells have a percent sign. Add one.";
  return undefined;
}

/** The header and the column that share the most labels; failing that, the first words above a row of numbers. */
export function findFrame(rows: readonly Row[]): Frame | undefined {
  const keys = rows.map(({ cells }) => cells.map(keyOf));
  const hasNumbers = rows.map(
    ({ cells }) => cells.filter((cell) => cell === UNCALCULATED || isNumber(cell)).length >= 2,
  );
  const frames = rows.flatMap((row, headerIndex) => {
    const next = rows.find((_, index) => index > headerIndex && hasNumbers[index]);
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

/** Grades may be numbered, but then they are sorted, as numbers or as text. Only default, the last, may be out of turn. */
function mayBeHeader(row: Row): boolean {
  const labels = filledTexts(row);
  const grades = labels.filter(isNumber);
  const inTurn = grades.length > 3 ? grades.slice(0, -1) : grades;
  const runs = (precedes: (a: string, b: string) => boolean) =>
    inTurn.slice(1).every((grade, place) => precedes(inTurn[place], grade));
  const isSorted = runs((a, b) => +a < +b) || runs((a, b) => +a === +b + 1) || runs((a, b) => a < b);
  return labels.length >= 2 && isSorted && grades.every((grade) => /^(\d{1,3}(\.0)?|[1-9]\d?\.\d)$/.test(grade));
}

/** S&P prints standard deviations in brackets under each row. */
const isBracketed = (row: Row) => filledTexts(row).every((text) => /^\([\d.,]+%?\)$/.test(text));

export function ratingRows(body: Row[], { headers, labelPlace }: Frame, file: FileSource, warnings: Notice[]): Row[] {
  const ratings = new Set(headers.filter((header, place) => header !== "" && place !== labelPlace).map(keyOf));
  const isRating = (row: Row) => ratings.has(keyOf(cellAt(row, labelPlace)));
  const holdsData = (row: Row) =>
    isRating(row) || row.cells.some((cell, place) => place !== labelPlace && isNumber(cell));
  warnSetAside(warnings, "notes", body.splice(startOfNotes(body, holdsData)));
  const isCaption = (row: Row) => !holdsData(row) || repeatsHeader(row, headers) || isUnitsRow(row);
  const numbered = setAside(body, isCaption, "captions", warnings);
  const rates = setAside(numbered, isBracketed, "standard deviations", warnings);
  const isTotal = (row: Row) => filledTexts(row).some(mentionsTotal) || isMargin(labelOf(cellAt(row, labelPlace)));
  const data = setAside(rates, isTotal, "totals", warnings);
  const rows = filterRows(data, headers, file, warnings);
  if (rows.length === 0)
    throw badInput("The matrix has a header, but no rows under it.", { reason: "NO_ROWS", path: "file" });
  if (rows.length > MOST_ROWS)
    throw badInput(`The file has ${rows.length} rows, so it is no transition matrix.`, {
      reason: "NO_MATRIX",
      path: "file",
      values: { count: rows.length },
    });
  return rows;
}

/** The places of the columns that hold the moves to a rating. */
export function ratingColumns(
  rows: Row[],
  { headers, labelPlace }: Frame,
  file: FileSource,
  warnings: Notice[],
): number[] {
  const labels = new Set(rows.map((row) => keyOf(cellAt(row, labelPlace))));
  const filtered = (file.filter ?? []).map(({ header }) => requireColumn(headers, header, "file.filter"));
  const isKnown = (header: string) =>
    labels.has(keyOf(header)) ||
    isDefaultSymbol(header) ||
    isExit(header, file) ||
    isAmong(header, file.defaultRatings);
  const named = range(headers.length).filter(
    (place) => headers[place] !== "" && place !== labelPlace && !filtered.includes(place),
  );
  const firstKnown = named.find((place) => isKnown(headers[place])) ?? 0;
  const isExtra = (place: number) => {
    if (isMargin(headers[place])) return true;
    if (isKnown(headers[place])) return false;
    const hasNumbers = rows.some((row) => isNumber(cellAt(row, place)));
    return !hasNumbers || COUNT_HEADER.test(headers[place]) || place < Math.min(labelPlace, firstKnown);
  };
  const extra = named.filter(isExtra);
  warnings.push(...describeUnused(extra.map((place) => headers[place])));
  return named.filter((place) => !extra.includes(place));
}
