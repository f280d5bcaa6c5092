// Workbooks. Number formats are read too, since only they tell a date from a number, and 5% from 0.05 under "PD (%)".
import { posix } from "node:path";
import { MOST_COLUMNS, tidy, tooWide, UNCALCULATED, type Cell, type Row } from "./cells.ts";
import { dayFromSerial } from "./dates.ts";
import { shiftPoint } from "./numbers.ts";
import { overFileLimit, type FileLimits } from "./source.ts";
import { damagedWorkbook, elementsOf, unpack, walkXml, type Attributes } from "./xlsx-archive.ts";

export interface Sheet {
  name: string;
  hidden: boolean;
  /** The first `most` rows that are not blank. */
  rows(most: number): Row[];
}

type NumberFormat = (value: number) => Cell;

interface Workbook {
  strings: string[];
  /** By the index of a cell's style. */
  formats: NumberFormat[];
  limits: FileLimits;
}

const DAYS_FROM_1900_TO_1904 = 1462;
/** In memory. Gaps between cells take this much too, though they take nothing in the file. */
const BYTES_PER_CELL = 8;

export const isZip = (bytes: Buffer) => bytes.toString("latin1", 0, 4) === "PK\x03\x04";

export function readSheets(bytes: Buffer, limits: FileLimits): Sheet[] {
  const parts = unpack(bytes, limits);
  const relations = elementsOf(parts.get("xl/_rels/workbook.xml.rels"), "Relationship");
  const related = (isWanted: (relation: Attributes) => unknown) =>
    parts.get(posix.resolve("/xl", relations.find(isWanted)?.Target ?? "").slice(1));
  const index = parts.get("xl/workbook.xml");
  const from1904 = elementsOf(index, "workbookPr").some(({ date1904 }) => date1904 === "1" || date1904 === "true");
  const workbook = {
    strings: readStrings(related(({ Type }) => Type?.endsWith("/sharedStrings"))),
    formats: readFormatCodes(related(({ Type }) => Type?.endsWith("/styles"))).map((code) => formatOf(code, from1904)),
    limits,
  };
  const sheets = elementsOf(index, "sheet").map(({ name = "", state = "visible", id }) => {
    const part = related(({ Id }) => Id === id);
    if (!part) throw damagedWorkbook();
    return { name, hidden: state !== "visible", rows: (most: number) => readRows(part, workbook, most) };
  });
  if (sheets.length === 0) throw damagedWorkbook();
  return sheets;
}

/** A workbook writes a character that XML forbids as _x000D_. */
const cellText = (text: string) =>
  tidy(text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16))));

function readStrings(part: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  let runs: string[] = [];
  walkXml(part, {
    close(tag, text) {
      if (tag === "t") runs.push(text);
      // A guide to pronunciation, and no part of the text.
      if (tag === "rPh") runs.pop();
      if (tag !== "si") return;
      strings.push(cellText(runs.join("")));
      runs = [];
    },
  });
  return strings;
}

/** Stands for the formats that ECMA-376 part 1, 18.8.30, gives by number only. */
function builtInCode(id: number): string {
  if (id === 9 || id === 10) return "0%";
  const isDate = (id >= 14 && id <= 17) || id === 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
  return isDate ? "yyyy-mm-dd" : "";
}

function readFormatCodes(styles: Uint8Array | undefined): string[] {
  const custom = new Map(
    elementsOf(styles, "numFmt")
      .reverse()
      .map(({ numFmtId, formatCode }) => [numFmtId, formatCode]),
  );
  const codes: string[] = [];
  let inCellStyles = false;
  walkXml(styles, {
    open(tag, attributes) {
      inCellStyles ||= tag === "cellXfs";
      if (tag !== "xf" || !inCellStyles) return;
      const { numFmtId } = attributes();
      codes.push(custom.get(numFmtId) ?? builtInCode(Number(numFmtId)));
    },
    close: (tag) => (inCellStyles &&= tag !== "cellXfs"),
  });
  return codes;
}

function formatOf(code: string, from1904: boolean): NumberFormat {
  const symbols = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
  if (/[dy]/i.test(symbols)) return (value) => dayFromSerial(value + (from1904 ? DAYS_FROM_1900_TO_1904 : 0)) ?? value;
  if (symbols.includes("%")) return (value) => ({ percent: shiftPoint(value, 2) });
  // A percent sign as mere text: the number is not scaled.
  if (code.includes("%")) return (percent) => ({ percent });
  // An id with leading zeros.
  if (/^00+$/.test(symbols))
    return (value) => (/^\d+$/.test(`${value}`) ? `${value}`.padStart(symbols.length, "0") : value);
  return (value) => value;
}

function cellOf({ t: type = "n", s: style }: Attributes, content: string, workbook: Workbook): Cell {
  if (content === "") return "";
  if (type === "b") return content === "1" ? "TRUE" : "FALSE";
  if (type !== "n" && type !== "s") return cellText(content);
  const value = Number(content);
  if (!Number.isFinite(value) || (type === "s" && !(value in workbook.strings))) throw damagedWorkbook();
  return type === "s" ? workbook.strings[value] : (workbook.formats[Number(style ?? 0)]?.(value) ?? value);
}

/** 0 for A1, 27 for AB1. */
function columnOf(address: string): number {
  const letters = /^[A-Z]+/.exec(address)?.[0];
  if (!letters) throw damagedWorkbook();
  return [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1;
}

/** Thrown to stop the parser once there are enough rows. */
const ENOUGH = new Error("Enough rows were read.");

function readRows(part: Uint8Array, workbook: Workbook, most: number): Row[] {
  const rows: Row[] = [];
  let row: Row = { line: 0, cells: [] };
  let cell = { attributes: {} as Attributes, column: -1, content: "", isFormula: false };
  let cellCount = 0;

  const open = (tag: string, attributesOf: () => Attributes) => {
    if (tag === "row") {
      row = { line: Number(attributesOf().r ?? row.line + 1), cells: [] };
      if (row.line !== (row.line | 0)) throw damagedWorkbook();
      cell.column = -1;
    } else if (tag === "c") {
      const attributes = attributesOf();
      cell = {
        attributes,
        column: attributes.r ? columnOf(attributes.r) : cell.column + 1,
        content: "",
        isFormula: false,
      };
    }
  };

  const closeCell = () => {
    const unsaved = cell.isFormula && cell.content === "" && cell.attributes.t !== "str";
    const value = unsaved ? UNCALCULATED : cellOf(cell.attributes, cell.content, workbook);
    if (value === "") return;
    if (cell.column >= MOST_COLUMNS) throw tooWide(row.line);
    while (row.cells.length < cell.column) row.cells.push("");
    row.cells[cell.column] = value;
  };

  const close = (tag: string, text: string) => {
    if (tag === "v" || tag === "t") cell.content += text;
    else if (tag === "f") cell.isFormula = true;
    else if (tag === "c") closeCell();
    else if (tag === "row" && row.cells.length > 0) {
      cellCount += row.cells.length;
      if (cellCount * BYTES_PER_CELL > workbook.limits.unpackedBytes)
        throw overFileLimit(workbook.limits, "unpackedBytes");
      if (rows.push({ line: row.line, cells: row.cells.slice() }) >= most) throw ENOUGH;
    }
  };

  try {
    walkXml(part, { open, close });
  } catch (error) {
    if (error !== ENOUGH) throw error;
  }
  return rows;
}
