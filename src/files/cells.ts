import { limitExceeded, inQuotes } from "../common/errors.ts";

/** Text, or a workbook's number, which no decimal mark can confuse. One that it shows as 5% is `{ percent: 5 }`. */
export type Cell = string | number | { percent: number };

/** A row that is not blank. `line` counts from 1, as an editor or a spreadsheet shows it. */
export interface Row {
  line: number;
  cells: Cell[];
  /** The places whose value comes from a merged cell that starts in a row above. */
  merged?: number[];
  /** The first and last place of each cell that is merged across columns. Only the first has the value. */
  spans?: [number, number][];
}

/** Stands for a formula whose result the workbook does not hold, as when a script wrote it. */
export const UNCALCULATED = "#UNCALCULATED!";

export const UNCALCULATED_ADVICE =
  "No spreadsheet has calculated this formula. Open the workbook, recalculate it and save it.";
export const MERGED_AMOUNT_ADVICE =
  "This amount is merged across rows, and would count once for each. Give each row its own.";

/** No table of ours is nearly so wide, and the bound keeps a small file from filling the memory. */
export const MOST_COLUMNS = 1000;
const MOST_ROWS_NAMED = 5;

export const tooWide = (line: number) =>
  limitExceeded(`The file has more than ${MOST_COLUMNS} columns on line ${line}. Delete those that are not needed.`, {
    reason: "TOO_MANY_COLUMNS",
    path: "file",
    values: { line, high: MOST_COLUMNS },
  });

export function textOf(cell: Cell | undefined): string {
  return typeof cell === "object" ? `${cell.percent}%` : String(cell ?? "");
}

/** Blank where the row is too short, or the field has no column. */
export const cellAt = (row: Row, place: number | undefined): Cell =>
  place === undefined ? "" : (row.cells[place] ?? "");

/** A lone point is how SAS and Stata write it, \N is from a database's dump, and <NA> and NaT are from pandas. */
export const NO_VALUE = /^(n\/?a|n\.a\.|[([]?null[)\]]?|none|nan|<na>|\\N|[-–—]+|\.|\(blank\))$|^NaT$/i;

export const isNoValue = (cell: Cell) => typeof cell === "string" && (cell === "" || NO_VALUE.test(cell));

export const filledTexts = (row: Row) => row.cells.map(textOf).filter((text) => text !== "");

/** Text without what cannot be seen: padding, odd spaces, line breaks, and accents stored apart from their letters. */
export function tidy(text: string): string {
  if (!/[^ -~]/.test(text)) return text.trim();
  return text
    .replace(/[\0\u200b\ufeff]/g, "")
    .replace(/[\t\r\n]+|\p{Zs}/gu, " ")
    .normalize("NFC")
    .trim();
}

/** For comparing the values of a column: without case or spaces. */
export const foldValue = (text: string) => tidy(text).toLowerCase().replaceAll(" ", "");

/** For comparing headers: letters and digits only, without case or accents. */
export function foldHeader(text: string): string {
  const letters = text.normalize("NFKD").toLowerCase();
  return letters.replace(/[^\p{L}\p{N}]/gu, "");
}

/** A value with its place, for messages. */
export const describeCell = (line: number, cell: Cell) => `${inQuotes(textOf(cell))} on line ${line}`;

export function describeRows(rows: readonly Row[]): string {
  const shown = rows
    .slice(0, MOST_ROWS_NAMED)
    .map((row) => `line ${row.line} (${inQuotes(filledTexts(row).join(", "))})`);
  return shown.join(", ") + (rows.length > shown.length ? ` and ${rows.length - shown.length} more` : "");
}
