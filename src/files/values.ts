// A table's columns as text and as days. Each gives one value for each row: undefined if it is blank or bad.
import { checkLabel } from "../common/checks.ts";
import type { Day } from "../common/days.ts";
import { listSome, inQuotes } from "../common/errors.ts";
import { groupBy } from "../common/lists.ts";
import { caution, info, type Notice } from "../common/notices.ts";
import {
  cellAt,
  describeCell,
  foldHeader,
  MERGED_AMOUNT_ADVICE,
  NO_VALUE,
  textOf,
  UNCALCULATED,
  UNCALCULATED_ADVICE,
  type Cell,
} from "./cells.ts";
import { DAYS_FROM_1900_TO_1904, readDays } from "./dates.ts";
import { captionOf, type Table } from "./table.ts";

export interface Column {
  header: string;
  /** The header and the row of units together. */
  caption: string;
  cells: Cell[];
  lines: number[];
  reject(index: number, message: string): undefined;
}

export { NO_VALUE };
export const YES = /^(y|yes|t|true|wahr|vrai|x|1|1[.,]0+|ja?|oui|s[ií])$/i;
export const NO = /^(n|no|f|false|falsch|faux|0|0[.,]0+|nein|non)$/i;
const DASH = /^\p{Sc}? ?[-–—] ?\p{Sc}?$/u;
/** Such as 1.23457E+11. Two long ids may have become the same one. */
const ROUNDED_ID = /^\d[.,]\d+E\+\d\d$/;
const SPREADSHEET_ERROR = /^#(N\/A|NV|NAME\?|[A-Z/0]+!|#+)/;

/** A field's cells, if it has a column. Rejects blanks in a required one, and a spreadsheet's errors in any. */
export function columnOf<Field extends string>(table: Table<Field>, field: Field): Column | undefined {
  const { rows, report } = table;
  const place = table.places[field];
  if (place === undefined) return undefined;
  const header = table.headers[place];
  const reject = (index: number, message: string) =>
    void report.reject({ line: rows[index].line, header, value: textOf(cellAt(rows[index], place)), message });
  const { blanks, dashIsZero, isAmount, mayBeBlank } = table.layout[field];
  const required = table.layout[field].required && !mayBeBlank;
  const examples: { blank?: string; zero?: string } = {};
  const cells = rows.map((row, index) => {
    const cell = cellAt(row, place);
    if (isAmount && row.merged?.includes(place)) return reject(index, MERGED_AMOUNT_ADVICE) ?? "";
    if (typeof cell !== "string") return cell;
    if (cell === UNCALCULATED) return reject(index, UNCALCULATED_ADVICE) ?? "";
    if (SPREADSHEET_ERROR.test(cell)) return reject(index, "This is a spreadsheet's error. Mend the formula.") ?? "";
    if (required && cell === "") reject(index, `The ${field} is missing.`);
    const isZero = dashIsZero && DASH.test(cell);
    if (!isZero && (required || !(NO_VALUE.test(cell) || blanks?.test(cell)))) return cell;
    examples[isZero ? "zero" : "blank"] ??= describeCell(row.line, cell);
    return isZero ? 0 : "";
  });
  for (const [meaning, example] of Object.entries(examples)) {
    report.warnings.push(
      caution(`Values such as ${example} count as ${meaning} in ${inQuotes(header)}.`, {
        reason: "PLACEHOLDERS_READ",
        path: "file",
        values: { header, meaning },
      }),
    );
  }
  return {
    header,
    caption: captionOf(table, place),
    cells,
    lines: rows.map(({ line }) => line),
    reject,
  };
}

export function readLabels<Field extends string>(table: Table<Field>, field: Field): (string | undefined)[] {
  const column = columnOf(table, field);
  if (!column) return [];
  const labels = withoutDecimalZeros(column, table.report.warnings).map((cell, index) => {
    // East Asian keyboards write an id's digits in full width too.
    const text = textOf(cell).replace(/^[０-９]+$/, (digits) => digits.normalize("NFKC"));
    if (text === "") return undefined;
    if (isPlaceholder(text, column.header) || table.layout[field].blanks?.test(text)) {
      return column.reject(index, `This stands for a missing ${field}. Fill it in, or delete the row.`);
    }
    if (text.includes("\ufffd")) return column.reject(index, "A letter was lost in decoding. Send the file as base64.");
    if (ROUNDED_ID.test(text)) return column.reject(index, "A spreadsheet has rounded this. Format it as text.");
    table.report.checkRow(column.lines[index], () => checkLabel(field, text));
    return text;
  });
  return table.report.noteValues(field, labels);
}

/** NA is also the code of Namibia, and Nan and Nat are names. */
const isPlaceholder = (text: string, header: string) =>
  NO_VALUE.test(text) && !/^Na[nt]$/.test(text) && !(text === "NA" && /country|sovereign|iso/i.test(header));

export function readFlags<Field extends string>(table: Table<Field>, field: Field): (boolean | undefined)[] {
  const column = columnOf(table, field);
  if (!column) return [];
  const flags = column.cells.map(textOf).map((text, index) => {
    if (YES.test(text) || NO.test(text)) return YES.test(text);
    return text === "" ? undefined : column.reject(index, "This is neither yes nor no. Write 1 or 0.");
  });
  return table.report.noteValues(field, flags);
}

/** A data frame writes the id 12 as 12.0 once its column has a blank. It must still match 12 in other files. */
function withoutDecimalZeros({ header, cells }: Column, warnings: Notice[]): Cell[] {
  if (!cells.some(Boolean) || !cells.every((cell) => /^(\d+\.0)?$/.test(textOf(cell)))) return cells;
  warnings.push(
    info(`The ending ".0" was dropped from every value in ${inQuotes(header)}.`, {
      reason: "DECIMAL_ZEROS_DROPPED",
      path: "file",
      values: { header },
    }),
  );
  return cells.map((cell) => textOf(cell).slice(0, -2));
}

/** "Acme Inc" and "ACME Inc." stay two, but are probably meant as one. `what` is a plural, such as "obligors". */
export function warnOfLookalikes(
  what: string,
  labels: readonly (string | undefined)[],
  warnings: Notice[],
  path = "file",
): void {
  const distinct = [...new Set(labels)].filter((label) => label !== undefined);
  // Punctuation between digits matters: 1-11 is not 11-1.
  const groups = groupBy(distinct, (label) => foldHeader(label.replace(/(?<=\d)\W+(?=\d)/g, "x")));
  const alike = [...groups.values()].filter((group) => group.length > 1);
  if (alike.length === 0) return;
  const pairs = alike.map(([first, second]) => `${inQuotes(first)} and ${inQuotes(second)}`);
  warnings.push(
    caution(`Some ${what} differ only in case, accents or punctuation, and were kept apart: ${listSome(pairs, 5)}.`, {
      reason: "LOOKALIKE_LABELS",
      path,
      values: { what, count: alike.length },
    }),
  );
}

/** A year of two digits is the one in the hundred years that end with `latestYear`. `periods` reads a month, quarter or year as its last day. */
export function readDates<Field extends string>(
  table: Table<Field>,
  field: Field,
  latestYear: number,
  { periods = false } = {},
): (Day | undefined)[] {
  const column = columnOf(table, field);
  const { dateOrder } = table.options;
  if (!column) return [];
  const advice = dateOrder ? `This is not a date in the order ${dateOrder}.` : "This is not a date.";
  const cells = table.from1904
    ? column.cells.map((cell) =>
        typeof cell === "number" && cell >= 1e4 && cell < 1e5 ? cell + DAYS_FROM_1900_TO_1904 : cell,
      )
    : column.cells;
  const days = readDays({ ...column, cells, latestYear, periods }, dateOrder, table.report.warnings).map(
    (day, index) =>
      day || column.cells[index] === "" ? day : column.reject(index, `${advice} Write it as YYYY-MM-DD.`),
  );
  return table.report.noteValues(field, days);
}
