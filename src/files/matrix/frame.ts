// Finds a matrix among titles, notes, totals and other columns.
import { badInput } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { unnamed, type Notice } from "../../common/notices.ts";
import { isDefaultSymbol, isWithdrawal } from "../../model/rating-symbols.ts";
import { cellAt, filledTexts, foldValue, textOf, type Cell, type Row } from "../cells.ts";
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
const COUNT_HEADER = /^(n|#.*|count|(number|no\.?) of .*|(issuer|obligor|observation)s?( count)?)$/i;

/** "From AAA", "To AAA" and "AAA (%)" are all AAA. */
export const labelOf = (cell: Cell) => textOf(cell).replace(/^(from|to)[ _:]+(?!to$)(?=\w)| ?\(%\)$/gi, "");
export const keyOf = (cell: Cell) => foldValue(labelOf(cell));

/** Why a cell is no entry of a matrix, if it is not. `percentSigns` says whether any entry has one. */
export function faultOfCell(numeral: Numeral | undefined, percentSigns: boolean): string | undefined {
  if (!numeral || numeral.currency) return "This is not a number.";
  if (percentSigns && !numeral.percent && numeral.value !== 0) return "Other cells have a percent sign. Add one.";
  return undefined;
}

/** The header and the column that share the most labels; failing that, the first words above a row of numbers. */
export function findFrame(rows: readonly Row[]): Frame | undefined {
  const keys = rows.map(({ cells }) => cells.map(keyOf));
  const hasNumbers = rows.map(({ cells }) => cells.filter(isNumber).length >= 2);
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

/** Grades may be numbered, but then they count up or down. Only the last may jump, as default does to 99. */
function mayBeHeader(row: Row): boolean {
  const labels = filledTexts(row);
  const grades = labels.filter(isNumber);
  const steps = grades.slice(1).map((grade, place) => Number(grade) - Number(grades[place]));
  const counts = steps.every(
    (step, place) => Math.abs(step) === 1 || (place > 0 && place === steps.length - 1 && step > 0),
  );
  return labels.length >= 2 && counts && grades.every((grade) => /^\d\d?$/.test(grade));
}

export function ratingRows(body: Row[], { headers, labelPlace }: Frame, file: FileSource, warnings: Notice[]): Row[] {
  const ratings = new Set(headers.filter((header, place) => header !== "" && place !== labelPlace).map(keyOf));
  const isRating = (row: Row) => ratings.has(keyOf(cellAt(row, labelPlace)));
  const holdsData = (row: Row) =>
    isRating(row) || row.cells.some((cell, place) => place !== labelPlace && isNumber(cell));
  warnSetAside(warnings, "notes", body.splice(startOfNotes(body, holdsData)));
  const isCaption = (row: Row) => !holdsData(row) || repeatsHeader(row, headers) || isUnitsRow(row);
  const numbered = setAside(body, isCaption, "captions", warnings);
  const data = setAside(numbered, (row) => filledTexts(row).some(mentionsTotal), "totals", warnings);
  const rows = filterRows(data, headers, file, warnings);
  if (rows.length === 0) throw badInput("The matrix has a header, but no rows under it.");
  if (rows.length > MOST_ROWS) throw badInput(`The file has ${rows.length} rows, so it is no transition matrix.`);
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
  const isKnown = (header: string) => labels.has(keyOf(header)) || isDefaultSymbol(header) || isWithdrawal(header);
  const named = range(headers.length).filter(
    (place) => headers[place] !== "" && place !== labelPlace && !filtered.includes(place),
  );
  const firstKnown = named.find((place) => isKnown(headers[place])) ?? 0;
  const isExtra = (place: number) => {
    if (mentionsTotal(headers[place])) return true;
    if (isKnown(headers[place])) return false;
    const hasNumbers = rows.some((row) => isNumber(cellAt(row, place)));
    return !hasNumbers || COUNT_HEADER.test(headers[place]) || place < Math.min(labelPlace, firstKnown);
  };
  const extra = named.filter(isExtra);
  warnings.push(...describeUnused(extra.map((place) => headers[place])).map(unnamed));
  return named.filter((place) => !extra.includes(place));
}
