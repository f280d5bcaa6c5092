import { badInput, ObligoError, inQuotes } from "../common/errors.ts";
import type { Notice } from "../common/notices.ts";

export interface BadRow {
  line: number;
  header?: string;
  value?: string;
  message: string;
}

export interface FileColumn {
  field: string;
  header: string;
  /** If the field was worked out from other columns. `header` is then this, after an equals sign. */
  formula?: string;
  /** Those of the first rows, as they were understood. A blank or a bad value is empty. */
  firstValues: string[];
}

const MOST_BAD_ROWS_SHOWN = 20;
const FIRST_VALUES_SHOWN = 5;

/** What was found in a file. It fills as reading goes on, so a preview has it even if the file is then refused. */
export class FileReport {
  sheets: string[] = [];
  headers: string[] = [];
  /** Those that this kind of file can have. */
  fields: string[] = [];
  columns: FileColumn[] = [];
  /** From best to default: a matrix's, or those proposed for a history. */
  ratings: string[] = [];
  /** Rows of data that pass the filter, good or bad. */
  rowsRead = 0;
  warnings: Notice[] = [];
  /** The first few, in order of line. Each has the first fault that was found in it. */
  badRows: BadRow[] = [];
  private readonly badLines = new Set<number>();

  get badRowCount(): number {
    return this.badLines.size;
  }

  /** Keeps the first of a field's `values`, and gives them all back. */
  noteValues<Values extends readonly (string | number | boolean | undefined)[]>(field: string, values: Values): Values {
    const column = this.columns.find((known) => known.field === field);
    if (column) column.firstValues = values.slice(0, FIRST_VALUES_SHOWN).map((value) => String(value ?? ""));
    return values;
  }

  isBad(line: number): boolean {
    return this.badLines.has(line);
  }

  reject(row: BadRow): void {
    if (this.isBad(row.line)) return;
    this.badLines.add(row.line);
    if (row.line > (this.badRows[MOST_BAD_ROWS_SHOWN - 1]?.line ?? Infinity)) return;
    this.badRows = [...this.badRows, row].sort((a, b) => a.line - b.line).slice(0, MOST_BAD_ROWS_SHOWN);
  }

  /** Runs `check`, and takes a refusal from it as a fault of the row on `line`. */
  checkRow(line: number, check: () => void): void {
    if (this.isBad(line)) return;
    try {
      check();
    } catch (error) {
      if (!(error instanceof ObligoError)) throw error;
      this.reject({ line, message: error.message });
    }
  }

  refuseBadRows(): void {
    const count = this.badRowCount;
    if (count === 0) return;
    const shown = count > this.badRows.length ? ` The first ${this.badRows.length}:` : "";
    const heading = `Correct ${count} of the file's ${this.rowsRead} rows.${shown}`;
    throw badInput([heading, ...this.badRows.map(describeBadRow)].join("\n"), {
      reason: "BAD_ROWS",
      path: "file",
      values: { count, lines: this.badRows.map(({ line }) => line) },
    });
  }
}

function describeBadRow({ line, header, value, message }: BadRow): string {
  const column = header === undefined ? "" : `, column ${inQuotes(header)}`;
  return `line ${line}${column}${value ? `, value ${inQuotes(value)}` : ""}: ${message}`;
}
