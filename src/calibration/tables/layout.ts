// Which rows and columns of a user's table are which ratings.
import { indexDistinct } from "../../common/checks.ts";
import { badInput, listSome, quote } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { unnamed, type Notice } from "../../common/notices.ts";
import { checkRatings } from "../../model/generator.ts";
import { isDefaultSymbol, isWithdrawal, matchRating, RatingMatcher, SP_NOTCHES } from "../../model/rating-symbols.ts";
import type { Matrix } from "../../numerics/matrix.ts";

/** A table of fractions, percentages or counts, from the row's rating to the column's. */
export interface LabelledTable {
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

export const transposedError = () =>
  badInput(
    "The table only makes sense transposed. Put the starting ratings in the rows, the final ones in the header.",
  );

export function arrangeTable(table: LabelledTable, warnings: Notice[]): Layout {
  const { rowLabels, columnLabels, cells } = checkCells(withoutDust(table, warnings));
  const columns = range(columnLabels.length).filter((column) => !isWithdrawal(columnLabels[column]));
  const labels = checkRatings(
    "The matrix's header",
    columns.map((column) => columnLabels[column]),
  );
  const rows = matchRows(rowLabels, labels, warnings).map((row) => (row === undefined ? undefined : cells[row]));
  const moves = (from: number, to: number) => from !== to && (rows[from]?.[columns[to]] ?? 0) > 0;
  const last = findDefault(labels, moves);
  if (!isDefaultSymbol(labels[last]))
    warnings.push(unnamed(`${labels[last]} was taken as default, as nobody leaves it.`));
  const live = bestFirst(
    range(labels.length).filter((place) => place !== last),
    labels,
    last === 0,
  );
  const missing = live.filter((place) => !rows[place]).map((place) => quote(labels[place]));
  if (missing.length > 0) {
    throw badInput(`The matrix has a column but no row for ${listSome(missing)}. Add the row, or remove the column.`);
  }
  const order = [...live, last];
  const ratings = order.map((place) => labels[place]);
  if (order.some((place, i) => place !== i))
    warnings.push(unnamed(`Ratings were put in the order ${ratings.join(", ")}.`));
  const dropped = new Set([...rowLabels, ...columnLabels].filter(isWithdrawal));
  if (dropped.size > 0) {
    warnings.push(
      unnamed(`Withdrawals (${[...dropped].join(", ")}) were dropped, and each row divided by what was left.`),
    );
  }
  return {
    ratings,
    amounts: order.map((from) => order.map((to) => rows[from]?.[columns[to]] ?? 0)),
    withdrawn: order.map((from) =>
      (rows[from] ?? []).reduce((total, x, j) => total + (columns.includes(j) ? 0 : x), 0),
    ),
  };
}

/** More obligors than this is no count. */
const LARGEST_CELL = 1e12;

/** A formula such as 1 − 0.93 − 0.07 can miss zero by this much. */
const DUST = 1e-12;

function withoutDust(table: LabelledTable, warnings: Notice[]): LabelledTable {
  const isDust = (cell: number) => cell < 0 && cell > -DUST;
  if (!table.cells.some((row) => row.some(isDust))) return table;
  warnings.push(unnamed(`Cells between -${DUST} and 0 were read as zero.`));
  return { ...table, cells: table.cells.map((row) => row.map((cell) => (isDust(cell) ? 0 : cell))) };
}

function checkCells(table: LabelledTable): LabelledTable {
  table.cells.forEach((row, i) => {
    const j = row.findIndex((cell) => !(cell >= 0 && cell <= LARGEST_CELL));
    if (j < 0) return;
    const hint = row[j] < 0 ? "If the table is a generator, use saveGenerator." : "Check the cell.";
    const where = `Row ${quote(table.rowLabels[i])}, column ${quote(table.columnLabels[j])}`;
    throw badInput(`${where} holds ${row[j]}, which is no probability or count. ${hint}`);
  });
  return table;
}

/** For each rating of the header, its row. */
function matchRows(rowLabels: string[], ratings: string[], warnings: Notice[]): (number | undefined)[] {
  const matcher = new RatingMatcher(ratings);
  const rows = range(rowLabels.length).filter((row) => !isWithdrawal(rowLabels[row]));
  const matched = rows.map((row) => {
    const place = matcher.match(rowLabels[row]);
    const strayDefault = isDefaultSymbol(rowLabels[row]) && !ratings.some(isDefaultSymbol);
    if (strayDefault && rows.length > ratings.length) throw transposedError();
    if (place !== undefined) return ratings[place];
    throw badInput(
      `Row ${quote(rowLabels[row])} is none of the header's ratings: ${listSome(ratings, 25)}. Correct it.`,
    );
  });
  const places = indexDistinct("The matrix's first column", matched);
  warnings.push(...matcher.warnings());
  return ratings.map((rating) => rows[places.get(rating) ?? NaN]);
}

/** Labels alone do not settle it: on some scales D is a live grade, and on others default is a number. */
function findDefault(labels: string[], moves: (from: number, to: number) => boolean): number {
  const places = range(labels.length);
  const absorbs = (from: number) => !places.some((to) => moves(from, to));
  const reached = (to: number) => places.some((from) => moves(from, to));
  const named = places.filter((place) => isDefaultSymbol(labels[place]));
  const end = labels.length - 1;
  const found =
    named.findLast(absorbs) ??
    (absorbs(end) || named.includes(end) ? end : undefined) ??
    (named.includes(0) || (absorbs(0) && reached(0) && agencyRank(labels[0]) === undefined) ? 0 : undefined);
  // Many leave default and nobody reaches it.
  if (!absorbs(found ?? end) && !reached(found ?? end)) throw transposedError();
  if (found === undefined) {
    throw badInput(
      `The matrix has no default column: its last rating, ${quote(labels[end])}, looks like a live one. ` +
        "Add the column, or call it D if it is default.",
    );
  }
  return found;
}

const AGENCY_SCALE = [...SP_NOTCHES, "D"];

const agencyRank = (label: string) => (isDefaultSymbol(label) ? undefined : matchRating(label, AGENCY_SCALE));

/** Agencies' symbols have a known order, which a pivot table loses. Other labels run away from default's end. */
function bestFirst(live: number[], labels: string[], defaultFirst: boolean): number[] {
  const ranks = labels.map((label) => agencyRank(label) ?? NaN);
  const known = new Set(live.map((place) => ranks[place]));
  if (known.size === live.length && !known.has(NaN)) return live.toSorted((a, b) => ranks[a] - ranks[b]);
  return defaultFirst ? live.toReversed() : live;
}
