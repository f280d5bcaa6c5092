import type { Matrix } from "../numerics/matrix.ts";

type CsvValue = string | number | boolean | null | undefined;

/**
 * A spreadsheet runs a cell that starts with one of these as a formula, even inside quotes. Such text with apostrophes
 * of its own gets one more too, so that reading can always take one off.
 */
const FORMULA_START = /^'*(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
/** Semicolons and tabs too: they separate cells where the comma is the decimal mark. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

function csvCell(value: CsvValue): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = FORMULA_START.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A cell without the apostrophe that `toCsv` puts before a formula's sign. */
export const withoutFormulaGuard = (cell: string) =>
  cell.startsWith("'") && FORMULA_START.test(cell) ? cell.slice(1) : cell;

/** RFC 4180 text. Numbers keep every digit, and text that looks like a formula gets a leading apostrophe. */
export function toCsv(header: readonly string[], rows: readonly (readonly CsvValue[])[]): string {
  return [header, ...rows].map((row) => `${row.map(csvCell).join(",")}\r\n`).join("");
}

/** In the form that calibrateFromMatrix reads. */
export function matrixCsv(ratings: string[], matrix: Matrix): string {
  const rows = matrix.map((row, from) => [ratings[from], ...row]);
  return toCsv(["from", ...ratings], rows);
}

export function rowsCsv<Column extends string>(columns: Column[], rows: Partial<Record<Column, CsvValue>>[]): string {
  const cells = rows.map((row) => columns.map((column) => row[column]));
  return toCsv(columns, cells);
}
