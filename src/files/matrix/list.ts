// A matrix with one row for each move, as a database query gives it.
import { badInput } from "../../common/errors.ts";
import { isDefaultSymbol } from "../../model/rating-symbols.ts";
import { cellAt, textOf, type Row } from "../cells.ts";
import { setAside } from "../margins.ts";
import { decimalMarks, parseNumber } from "../numbers.ts";
import type { Table } from "../table.ts";
import { joined } from "../usual-headers.ts";
import { columnOf, readLabels, type Column } from "../values.ts";
import { faultOfCell, isMargin, MOST_ROWS } from "./frame.ts";

const endOf = (words: string) => {
  const [ends, states] = [words.split(" "), ["rating", "grade", "state", "status", "bucket", "class"]];
  return `${joined(ends, states)}, ${joined(states, ends)}`;
};

/** Var1, Var2 and Freq are how R lists a table. */
const LAYOUT = {
  from: {
    required: true,
    mayBeBlank: true,
    headers: [`from, ${endOf("from start begin initial old prev previous prior")}`, "prev, previous, var1"],
  },
  to: {
    required: true,
    mayBeBlank: true,
    headers: [`to, ${endOf("to end final new next curr current")}`, "next, curr, var2"],
  },
  value: {
    required: true,
    isAmount: true,
    headers: ["probability, prob, share, percent, proportion", "count, cnt, n, number, freq, frequency, size", "value"],
  },
};
/** Stands for a blank rating: a newcomer's at the start, a leaver's at the end, or a query's subtotal. */
const NO_RATING = "(blank)";
type Field = keyof typeof LAYOUT;

export const LIST = { layout: LAYOUT, telltales: ["to", "value"] as Field[] };

/** A move that is not listed is zero. */
export function matrixOfList(list: Table<Field>) {
  const { places: columns, report } = list;
  const isTotal = (row: Row) => [columns.from, columns.to].some((place) => isMargin(textOf(cellAt(row, place))));
  const rows = setAside(list.rows, isTotal, "totals", report.warnings);
  const table = { ...list, rows };
  const [froms, tos] = (["from", "to"] as const).map((field) =>
    readLabels(table, field).map((label) => label ?? NO_RATING),
  );
  const { values, percentSigns } = readValues(table);
  const rowLabels = [...new Set(froms)];
  const columnLabels = [...new Set([...rowLabels, ...tos])];
  if (columnLabels.length > MOST_ROWS) {
    throw badInput(`The file has ${columnLabels.length} ratings, so it is no transition matrix.`, {
      reason: "TOO_MANY_RATINGS",
      path: "file",
      values: { count: columnLabels.length },
    });
  }
  const cells = rowLabels.map(() => columnLabels.map(() => 0));
  // The rows' labels come first among the columns', so one place serves both.
  const places = new Map(columnLabels.map((label, place) => [label, place]));
  const lines = new Map<string, number>();
  rows.forEach(({ line }, index) => {
    const move = `${froms[index]} to ${tos[index]}`;
    const earlier = lines.get(move);
    if (earlier) report.reject({ line, message: `Line ${earlier} has ${move} too. Keep one, or set file.filter.` });
    else cells[places.get(froms[index]) as number][places.get(tos[index]) as number] = values[index];
    lines.set(move, earlier ?? line);
  });
  report.refuseBadRows();
  // A list of the changes alone would make every obligor move.
  if (!froms.some((from, index) => from === tos[index] && !isDefaultSymbol(from) && from !== NO_RATING)) {
    throw badInput("The list has no row from a rating to itself. Add those who stayed where they were.", {
      reason: "NO_STAYERS",
      path: "file",
    });
  }
  return { rowLabels, columnLabels, cells, percentSigns };
}

function readValues(table: Table<Field>) {
  const column = columnOf(table, "value") as Column;
  const [mark] = decimalMarks([{ ...column, name: "The matrix", small: false }], table.options.decimalMark);
  const numerals = column.cells.map((cell) => parseNumber(cell, mark));
  const percentSigns = numerals.some((numeral) => numeral?.percent);
  const values = numerals.map((numeral, index) => {
    const fault = faultOfCell(column.cells[index], numeral, percentSigns);
    if (fault) column.reject(index, fault);
    return numeral?.value ?? 0;
  });
  return { values: table.report.noteValues("value", values), percentSigns };
}
