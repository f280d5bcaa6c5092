// Which rows and columns of a user's table are which ratings.
import { indexDistinct } from "../../common/checks.ts";
import { badInput, listSome, inQuotes } from "../../common/errors.ts";
import { range, sum } from "../../common/lists.ts";
import { caution, info, type Notice } from "../../common/notices.ts";
import { checkRatings } from "../../model/generator.ts";
import { isAmong, isDefaultSymbol, RatingMatcher, type RatingRoles } from "../../model/rating-symbols.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { withoutMargins } from "./margins.ts";
import { bestFirst } from "./order.ts";
import { checkRoles, findDefaults, isEntry, isExit, transposedError } from "./roles.ts";

/** A table of fractions, percentages or counts, from the row's rating to the column's. */
export interface LabelledTable extends RatingRoles {
  rowLabels: string[];
  columnLabels: string[];
  cells: Matrix;
}

export interface Layout {
  /** From best to default. */
  ratings: string[];
  /** In that order both ways. The default row is all zeros if the table has none. */
  amounts: Matrix;
  /** Of each row, in the withdrawn columns. */
  withdrawn: number[];
}

export function arrangeTable(given: LabelledTable, warnings: Notice[]): Layout {
  const table = withoutMargins(checkCells(withoutDust(given, warnings)), warnings);
  const { rowLabels, columnLabels, cells } = table;
  checkRoles(table, [...columnLabels, ...rowLabels]);
  const exits = range(columnLabels.length).filter((column) => isExit(columnLabels[column], table));
  const columns = range(columnLabels.length).filter((column) => !exits.includes(column));
  const labels = checkRatings(
    { label: "The matrix's header", path: "ratings" },
    columns.map((column) => columnLabels[column]),
  );
  const rows = matchRows(table, labels, warnings).map((row) => (row === undefined ? undefined : cells[row]));
  const moves = rows.map((row) => columns.map((column) => row?.[column] ?? 0));
  const defaults = findDefaults(labels, moves, table, warnings);
  const live = range(labels.length).filter((place) => !defaults.includes(place));
  const missing = live.filter((place) => !rows[place]).map((place) => labels[place]);
  if (missing.length > 0) {
    throw badInput(
      `The matrix has a column but no row for ${listSome(missing.map(inQuotes))}. Add the row, or remove the column. ` +
        "If it is a default or an exit, name it in file.defaultRatings or file.exitRatings.",
      { reason: "MISSING_ROW", path: "file", values: { ratings: missing } },
    );
  }
  const order = bestFirst({ labels, moves, defaults }, table.ratingOrder, warnings);
  const states = [...order.map((place) => [place]), defaults];
  const ratings = states.map(([place]) => labels[place]);
  if (!table.ratingOrder && order.some((place, index) => place !== index)) {
    const cause = { reason: "RATINGS_REORDERED", path: "file.ratingOrder", values: { ratings } };
    warnings.push(caution(`Ratings were put in the order ${ratings.join(", ")}.`, cause));
  }
  const dropped = [...new Set([...rowLabels, ...columnLabels].filter((label) => isExit(label, table)))];
  if (dropped.length > 0) {
    const cause = { reason: "EXITS_DROPPED", path: "file.exitRatings", values: { ratings: dropped } };
    const message = `Withdrawals (${dropped.join(", ")}) were dropped, and each row divided by what was left.`;
    warnings.push(caution(message, cause));
  }
  return {
    ratings,
    amounts: states.map((froms) => states.map((tos) => sum(froms.flatMap((from) => tos.map((to) => moves[from][to]))))),
    withdrawn: states.map(([from]) => sum(exits.map((column) => rows[from]?.[column] ?? 0))),
  };
}

/** More obligors than this is no count. */
const LARGEST_CELL = 1e12;

/** A formula such as 1 − 0.93 − 0.07 can miss zero by this much. */
const DUST = 1e-12;

function withoutDust(table: LabelledTable, warnings: Notice[]): LabelledTable {
  const isDust = (cell: number) => cell < 0 && cell > -DUST;
  if (!table.cells.some((row) => row.some(isDust))) return table;
  warnings.push(info(`Cells between -${DUST} and 0 were read as zero.`, { reason: "NEAR_ZERO_CELLS", path: "file" }));
  return { ...table, cells: table.cells.map((row) => row.map((cell) => (isDust(cell) ? 0 : cell))) };
}

function checkCells(table: LabelledTable): LabelledTable {
  table.cells.forEach((row, i) => {
    const j = row.findIndex((cell) => !(cell >= 0 && cell <= LARGEST_CELL));
    if (j < 0) return;
    const hint = row[j] < 0 ? "If the table is a generator, use saveGenerator." : "Check the cell.";
    const where = `Row ${inQuotes(table.rowLabels[i])}, column ${inQuotes(table.columnLabels[j])}`;
    throw badInput(`${where} holds ${row[j]}, which is no probability or count. ${hint}`, {
      reason: "BAD_CELL",
      path: "file",
      values: { row: table.rowLabels[i], column: table.columnLabels[j], value: String(row[j]) },
    });
  });
  return table;
}

/** For each rating of the header, its row. */
function matchRows(table: LabelledTable, ratings: string[], warnings: Notice[]): (number | undefined)[] {
  const { rowLabels } = table;
  const matcher = new RatingMatcher(ratings);
  const entries = rowLabels.filter((label) => isEntry(label) && !ratings.includes(label));
  if (entries.length > 0) {
    const cause = { reason: "ENTRIES_DROPPED", path: "file", values: { ratings: entries } };
    warnings.push(
      caution(`The row of newcomers (${entries.join(", ")}) was dropped: they had no rating to move from.`, cause),
    );
  }
  const rows = range(rowLabels.length).filter(
    (row) => !isExit(rowLabels[row], table) && !entries.includes(rowLabels[row]),
  );
  const matched = rows.map((row) => {
    const place = matcher.match(rowLabels[row]);
    const strayDefault = isDefaultSymbol(rowLabels[row]) && !ratings.some(isDefaultSymbol);
    if (strayDefault && rows.length > ratings.length) throw transposedError();
    // The default column need not be the last.
    const isSpeltOtherwise = isDefaultSymbol(rowLabels[row]) && !isAmong(rowLabels[row], ratings);
    if (place !== undefined) return (isSpeltOtherwise && ratings.findLast(isDefaultSymbol)) || ratings[place];
    throw badInput(
      `Row ${inQuotes(rowLabels[row])} is none of the header's ratings: ${listSome(ratings, 25)}. Correct it.`,
      { reason: "UNKNOWN_RATING", path: "file", values: { value: rowLabels[row], ratings } },
    );
  });
  const places = indexDistinct({ label: "The matrix's first column", path: "file" }, matched);
  warnings.push(...matcher.warnings());
  return ratings.map((rating) => rows[places.get(rating) ?? NaN]);
}
