// Turns a sheet's blocks into styled cells.
import type { CellObject, Row } from "write-excel-file/node";
import { range, sum } from "../../common/lists.ts";
import type { Block, Entry, Format, Marked, Sheet, Table, Value } from "./sheet.ts";

/** Rows and columns count from 0, and both ends belong to it. */
export interface Area {
  rows: [number, number];
  columns: [number, number];
}

export interface LaidOut {
  rows: Row[];
  /** The last row that stays in view, and is repeated on each printed page. */
  lastFixedRow: number;
  list?: Area;
  bars: Area[];
}

export interface Look {
  subtitle: string;
  /** Of amounts. */
  decimals: number;
}

export const COLOURS = {
  ink: "#1F3552",
  grey: "#5F6B7A",
  line: "#D9DEE5",
  tint: "#EDF1F6",
  bar: "#9DB9DC",
  alarm: "#B42318",
};

const TEXTS: Record<Exclude<Block["kind"], "table">, CellObject> = {
  heading: { fontWeight: "bold", fontSize: 12, textColor: COLOURS.ink, alignVertical: "bottom", height: 30 },
  text: { alignVertical: "center" },
  note: { textColor: COLOURS.grey, fontStyle: "italic", alignVertical: "center" },
  alert: { textColor: COLOURS.alarm, alignVertical: "center" },
};
const HEADER: CellObject = { fontWeight: "bold", textColor: "#FFFFFF", backgroundColor: COLOURS.ink, wrap: true };
const BODY: CellObject = { bottomBorderStyle: "thin", bottomBorderColor: COLOURS.line };
const TOTAL: CellObject = { fontWeight: "bold", backgroundColor: COLOURS.tint };

/** Points. */
const [LINE_HEIGHT, PADDING, TALLEST_ROW] = [13, 4, 409];
const LONGEST_TEXT = 32_767;

/** `_W` leaves the width of a W on the right. Unlike an indent, every spreadsheet draws it alike. */
function numberFormats(decimals: number): Partial<Record<Format, string>> {
  const amount = decimals > 0 ? `#,##0.${"0".repeat(decimals)}_W` : "#,##0_W";
  return {
    count: "#,##0_W",
    whole: "0_W",
    amount,
    change: `+${amount};-${amount};${amount}`,
    error: `"± "${amount}`,
    share: "0.0%_W",
    probability: "0.00%_W",
  };
}

function asCellText(text: string): string {
  // A spreadsheet reads _x0041_ as the character A, unless its underscore is escaped in the same way.
  const escaped = text.replace(/_(?=x[0-9a-f]{4}_)/gi, "_x005F_").slice(0, LONGEST_TEXT);
  // The writer looks texts up in a plain object, which "constructor" would break. It drops the NUL again.
  return escaped in Object.prototype ? `${escaped}\0` : escaped;
}

const isText = (format: Format) => format === "label" || format === "prose";
const markedOf = (entry: Entry): Marked =>
  typeof entry === "object" && !(entry instanceof Date) ? entry : { value: entry };

/** Spreadsheets do not fit a row to merged cells, so the lines are estimated. */
const heightOf = (text: string, width: number) =>
  Math.min(TALLEST_ROW, PADDING + LINE_HEIGHT * Math.max(1, Math.ceil(text.length / width)));

const spanning = (cell: CellObject, span: number): Row =>
  span === 1 ? [cell] : [{ ...cell, columnSpan: span }, ...range(span - 1).map(() => null)];

export function layOut({ title, widths, blocks }: Sheet, { subtitle, decimals }: Look): LaidOut {
  const formats = numberFormats(decimals);
  const across = (text: string, style: CellObject) =>
    spanning({ value: asCellText(text), wrap: true, height: heightOf(text, sum(widths)), ...style }, widths.length);
  const rows = [
    across(title, { fontSize: 18, fontWeight: "bold", textColor: COLOURS.ink, height: 30 }),
    across(subtitle, {
      textColor: COLOURS.grey,
      alignVertical: "top",
      height: PADDING * 2 + heightOf(subtitle, sum(widths)),
    }),
  ];
  const laidOut: LaidOut = { rows, lastFixedRow: 1, bars: [] };
  // Of two headers, the one that stayed in view would stand over the other's figures.
  const headerCount = blocks.filter((block) => block.kind === "table" && !block.isHeadless).length;

  const contentOf = (value: Value, format: Format, width: number): CellObject => {
    if (value instanceof Date) return { value, format: "yyyy-mm-dd_W" };
    if (typeof value === "number") return { value, format: formats[format] };
    if (!value) return {};
    if (format === "prose") return { value: asCellText(value), wrap: true, height: heightOf(value, width) };
    return { value: asCellText(value), format: "@" };
  };

  const addTable = ({ columns, rows: body, total, isList, isHeadless }: Table) => {
    const spans = columns.map(({ span = 1 }) => span);
    const starts = spans.map((_, place) => sum(spans.slice(0, place)));
    const spaces = starts.map((start, place) => sum(widths.slice(start, start + spans[place])) - 2);
    const addRow = (entries: Entry[], style: CellObject) => {
      const cells = entries.flatMap((entry, place) => {
        const { value, format = columns[place].format, isAlarming } = markedOf(entry);
        const isLeft = isText(columns[place].format);
        const cell: CellObject = {
          align: isLeft ? "left" : "right",
          alignVertical: "center",
          indent: isLeft || typeof value === "string" ? 1 : undefined,
          height: LINE_HEIGHT + PADDING,
          ...contentOf(value, format, spaces[place]),
          ...style,
          ...(isAlarming && { textColor: COLOURS.alarm, fontWeight: "bold" }),
        };
        return spanning(cell, spans[place]);
      });
      rows.push(cells);
    };
    if (total && isList) addRow(total, TOTAL);
    if (!isHeadless) {
      const headers = columns.map(({ header }) => header);
      const height = PADDING + Math.max(...headers.map((header, place) => heightOf(header, spaces[place] - 1)));
      addRow(headers, { ...HEADER, height });
      if (headerCount === 1) laidOut.lastFixedRow = rows.length - 1;
    }
    const first = rows.length;
    for (const entries of body) addRow(entries, BODY);
    const last = rows.length - 1;
    if (total && !isList) addRow(total, TOTAL);
    if (body.length === 0) return;
    if (isList) laidOut.list = { rows: [first - 1, last], columns: [0, sum(spans) - 1] };
    for (const place of range(columns.length).filter((place) => columns[place].hasBars)) {
      laidOut.bars.push({ rows: [first, last], columns: [starts[place], starts[place]] });
    }
  };

  blocks.forEach((block, place) => {
    if (block.kind === "table") return addTable(block);
    if (block.kind !== "heading" && blocks[place - 1]?.kind === "table") rows.push([{ height: 2 * PADDING }]);
    rows.push(across(block.text, TEXTS[block.kind]));
  });
  return laidOut;
}
