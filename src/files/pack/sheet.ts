// A sheet of a report, as a list of blocks. What it looks like is settled in lay-out.ts.

/** `label` is a name on one line, and `prose` is text that wraps. A `change` has a sign, and an `error` a ±. */
export type Format = "label" | "prose" | "count" | "whole" | "amount" | "change" | "error" | "share" | "probability";

export type Value = string | number | Date | undefined;

/** A value that differs from its column. */
export interface Marked {
  value: Value;
  format?: Format;
  isAlarming?: boolean;
}

export type Entry = Value | Marked;

export interface Column<Row> {
  header: string;
  format: Format;
  of: (row: Row) => Entry;
  /** Draws each value as a bar too. */
  hasBars?: boolean;
  /** How many of the sheet's columns it takes. */
  span?: number;
}

export interface Table {
  kind: "table";
  columns: Omit<Column<never>, "of">[];
  rows: Entry[][];
  total?: Entry[];
  /** A list gets filter buttons, and its total above the header, where sorting leaves it alone. */
  isList?: boolean;
  /** If it continues under the header of the table above. */
  isHeadless?: boolean;
}

export type Block = Table | { kind: "heading" | "text" | "note" | "alert"; text: string };

export interface Sheet {
  name: string;
  title: string;
  /** Of the columns, in characters. */
  widths: number[];
  blocks: Block[];
}

export const column = <Row>(
  header: string,
  format: Format,
  of: Column<Row>["of"],
  options?: Pick<Column<Row>, "hasBars" | "span">,
): Column<Row> => ({ header, format, of, ...options });

export function table<Row>(
  columns: Column<Row>[],
  rows: Row[],
  { total, ...options }: { total?: Row } & Pick<Table, "isList" | "isHeadless"> = {},
): Table {
  const entriesOf = (row: Row) => columns.map(({ of }) => of(row));
  return { kind: "table", columns, rows: rows.map(entriesOf), total: total && entriesOf(total), ...options };
}

export const heading = (text: string): Block => ({ kind: "heading", text });
export const paragraph = (text: string): Block => ({ kind: "text", text });
export const note = (text: string): Block => ({ kind: "note", text });
export const alert = (text: string): Block => ({ kind: "alert", text });

export const BARS = { hasBars: true };

/** 0.999 as "99.9%". */
export const percent = (share: number) => `${Number((100 * share).toPrecision(10))}%`;

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export { counted } from "../../portfolio/assumptions/sizes.ts";

export const shareOf = (part: number | undefined, whole: number | undefined) =>
  part === undefined || !whole ? undefined : part / whole;
