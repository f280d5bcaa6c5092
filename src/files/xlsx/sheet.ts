// The rows of one sheet.
import { cellAt, MOST_COLUMNS, tidy, tooWide, UNCALCULATED, type Cell, type Row } from "../cells.ts";
import { overFileLimit, type FileLimits } from "../source.ts";
import { damagedWorkbook, walkXml, type Attributes } from "./archive.ts";
import type { NumberFormat } from "./formats.ts";

interface Workbook {
  strings: string[];
  formats: NumberFormat[];
  /** A script wrote it, and left the formulas to the first spreadsheet that opens it. */
  awaitsCalculation: boolean;
  limits: FileLimits;
}

/** In memory. Gaps between cells take this much too, though they take nothing in the file. */
const BYTES_PER_CELL = 8;

/** A workbook writes a character that XML forbids as _x000D_. */
export const cellText = (text: string) =>
  tidy(text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16))));

function cellOf({ t: type = "n", s: style }: Attributes, content: string, workbook: Workbook): Cell {
  if (content === "") return "";
  if (type === "b") return content === "1" || content === "true" ? "TRUE" : "FALSE";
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

export function readRows(part: Uint8Array, workbook: Workbook, most: number): Row[] {
  const rows: Row[] = [];
  let row: Row = { line: 0, cells: [] };
  let cell = { attributes: {} as Attributes, column: -1, content: "", isFormula: false };
  /** Within a guide to pronunciation, which is no part of the text. */
  let inGuide = false;
  const mergedRanges: string[] = [];
  let cellCount = 0;
  const charge = (cells: number) => {
    cellCount += cells;
    if (cellCount * BYTES_PER_CELL > workbook.limits.unpackedBytes)
      throw overFileLimit(workbook.limits, "unpackedBytes");
  };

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
    } else if (tag === "rPh") inGuide = true;
    else if (tag === "mergeCell") mergedRanges.push(attributesOf().ref ?? "");
  };

  const closeCell = () => {
    // Scripts leave a formula's result out, or put a zero in its place.
    const isPlaceholder = workbook.awaitsCalculation && Number(cell.content) === 0;
    const unsaved = cell.isFormula && (isPlaceholder || (cell.content === "" && cell.attributes.t !== "str"));
    const value = unsaved ? UNCALCULATED : cellOf(cell.attributes, cell.content, workbook);
    if (value === "") return;
    if (cell.column >= MOST_COLUMNS) throw tooWide(row.line);
    setCell(row, cell.column, value);
  };

  const close = (tag: string, text: string) => {
    if (tag === "v" || (tag === "t" && !inGuide)) cell.content += text;
    else if (tag === "rPh") inGuide = false;
    else if (tag === "f") cell.isFormula = true;
    else if (tag === "c") closeCell();
    else if (tag === "row" && row.cells.length > 0) {
      charge(row.cells.length);
      if (rows.push({ line: row.line, cells: row.cells.slice() }) >= most) throw ENOUGH;
    }
  };

  try {
    walkXml(part, { open, close });
  } catch (error) {
    if (error !== ENOUGH) throw error;
  }
  fillMerged(rows, mergedRanges, charge);
  return rows;
}

function setCell({ cells }: Row, place: number, value: Cell): void {
  while (cells.length < place) cells.push("");
  cells[place] = value;
}

/** A merged cell's value goes into each row that it spans, in its first column: a title must not become many headers. */
function fillMerged(rows: Row[], ranges: string[], charge: (cells: number) => void): void {
  const indexes = new Map(ranges.length > 0 ? rows.map(({ line }, index) => [line, index]) : []);
  for (const range of ranges) {
    const [first, last = first] = range.split(":");
    const [top, bottom] = [first, last].map((address) => Number(address.replace(/\D/g, "")));
    const [left, right, start] = [columnOf(first), Math.min(columnOf(last), MOST_COLUMNS), indexes.get(top)];
    const value = start === undefined ? "" : cellAt(rows[start], left);
    if (start === undefined || value === "") continue;
    for (let index = start; rows[index]?.line <= bottom; index++) {
      const row = rows[index];
      charge(1 + Math.max(0, left - row.cells.length));
      if (right > left) (row.spans ??= []).push([left, right]);
      if (index === start) continue;
      setCell(row, left, value);
      (row.merged ??= []).push(left);
    }
  }
}
