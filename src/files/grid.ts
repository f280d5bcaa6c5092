// The one reader: any supported file to its rows of cells.
import { badInput, listSome, ObligoError, inQuotes } from "../common/errors.ts";
import { caution, info } from "../common/notices.ts";
import { foldValue, type Row } from "./cells.ts";
import { decode } from "./decode.ts";
import { prepareText, splitRows } from "./delimited.ts";
import type { FileReport } from "./report.ts";
import {
  BOOK_OPTIONS,
  contentOf,
  overFileLimit,
  warnUnusedOptions,
  type FileLimits,
  type FileSource,
} from "./source.ts";
import { isZip, readSheets, type Sheet } from "./xlsx/workbook.ts";

export interface Grid {
  rows: Row[];
  /** In a workbook, no stray delimiter can push a cell into the next column. */
  isWorkbook: boolean;
  /** Whether day numbers count from 1904. */
  from1904: boolean;
}

/** Whether the first rows of a sheet, or of a text cut at some delimiter, hold the table that is wanted. */
type Recogniser = (rows: Row[]) => boolean;

/** The header stands within this many rows. As many again are allowed over the limit on rows, for titles and notes. */
export const TOP_ROWS = 100;

const OTHER_FORMATS = [
  { start: "\xd0\xcf\x11\xe0", name: "an xls workbook, or one with a password" },
  { start: "%PDF-", name: "a PDF" },
  { start: "\x1f\x8b", name: "packed with gzip" },
];

export function readGrid(file: FileSource, limits: FileLimits, report: FileReport, holdsTable: Recogniser): Grid {
  const content = contentOf(file, limits);
  const isWorkbook = typeof content !== "string" && isZip(content);
  if (file.sheet !== undefined && !isWorkbook)
    report.warnings.push(
      caution("file.sheet was not used: the file is no workbook.", { reason: "UNUSED_OPTION", path: "file.sheet" }),
    );
  if (file.encoding !== undefined && (isWorkbook || typeof content === "string")) {
    report.warnings.push(
      caution("file.encoding was not used: it is for CSV or TSV that comes as bytes.", {
        reason: "UNUSED_OPTION",
        path: "file.encoding",
      }),
    );
  }
  warnUnusedOptions(file, [...BOOK_OPTIONS], "a file that is no loan book", report.warnings);
  const most = limits.rows + 2 * TOP_ROWS;
  const sheet = isWorkbook ? chooseSheet(readSheets(content, limits), file.sheet, report, holdsTable) : undefined;
  const rows = sheet
    ? sheet.rows(most)
    : readText(typeof content === "string" ? content : textIn(content, file, report), most, holdsTable);
  if (rows.length >= most) throw overFileLimit(limits, "rows");
  if (rows.length === 0)
    throw badInput("The file is empty. It needs a header and at least one row.", {
      reason: "EMPTY_FILE",
      path: "file",
    });
  return { rows, isWorkbook, from1904: sheet?.from1904 ?? false };
}

function textIn(bytes: Buffer, { encoding }: FileSource, report: FileReport): string {
  const format = OTHER_FORMATS.find(({ start }) => bytes.toString("latin1", 0, start.length) === start);
  if (format)
    throw badInput(`The file is ${format.name}. Save it as plain xlsx or CSV.`, {
      reason: "UNSUPPORTED_FORMAT",
      path: "file",
      values: { format: format.name },
    });
  return decode(bytes, encoding, report.warnings);
}

function readText(raw: string, most: number, holdsTable: Recogniser): Row[] {
  const { text, delimiters } = prepareText(raw);
  const samples = delimiters.map((delimiter) => ({ delimiter, rows: sample(splitRows(text, delimiter)) }));
  // Without a table to go by, the delimiter that cuts most often gives the most helpful message.
  const cuts = (delimiter: string) => text.slice(0, 10_000).split(delimiter).length;
  const delimiter =
    samples.find(({ rows }) => holdsTable(rows))?.delimiter ?? delimiters.toSorted((a, b) => cuts(b) - cuts(a))[0];
  const rows: Row[] = [];
  for (const row of splitRows(text, delimiter)) if (rows.push(row) >= most) break;
  return rows;
}

/** The top rows, as far as they can be read: at the wrong delimiter, quotes seem to be out of place. */
function sample(rows: Iterable<Row>): Row[] {
  const top: Row[] = [];
  try {
    for (const row of rows) if (top.push(row) === TOP_ROWS) break;
  } catch (error) {
    if (!(error instanceof ObligoError)) throw error;
  }
  return top;
}

function chooseSheet(sheets: Sheet[], wanted: string | undefined, report: FileReport, holdsTable: Recogniser): Sheet {
  report.sheets = sheets.map(({ name }) => name);
  const names = (some: Sheet[]) => listSome(some.map(({ name }) => inQuotes(name)));
  if (wanted !== undefined) {
    const named =
      sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => foldValue(name) === foldValue(wanted));
    if (!named)
      throw badInput(`The workbook has no sheet ${inQuotes(wanted)}. Set file.sheet to one of ${names(sheets)}.`, {
        reason: "UNKNOWN_SHEET",
        path: "file.sheet",
        values: { sheet: wanted, sheets: report.sheets },
      });
    return named;
  }
  const tops = new Map(sheets.map((sheet) => [sheet, sheet.hidden ? [] : sheet.rows(TOP_ROWS)]));
  const filled = sheets.filter((sheet) => tops.get(sheet)?.length);
  if (filled.length <= 1) return filled[0] ?? sheets[0];
  const fitting = filled.filter((sheet) => holdsTable(tops.get(sheet) ?? []));
  if (fitting.length !== 1) {
    throw badInput(
      `The table may be on any of the sheets ${names(fitting.length > 0 ? fitting : filled)}. Set file.sheet.`,
      { reason: "AMBIGUOUS_SHEET", path: "file.sheet", values: { sheets: report.sheets } },
    );
  }
  report.warnings.push(
    info(`Only the sheet ${names(fitting)} was read. Set file.sheet for another.`, {
      reason: "SHEET_CHOSEN",
      path: "file.sheet",
      values: { sheet: fitting[0].name },
    }),
  );
  return fitting[0];
}
