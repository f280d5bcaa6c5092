// What a history's symbols stand for on a scale, and which scale they suggest where there is none yet.
import { bestFirst, byNumber, isNumbered } from "../../calibration/tables/order.ts";
import { saysDefault } from "../../calibration/tables/roles.ts";
import { badInput, listSome, inQuotes } from "../../common/errors.ts";
import { groupBy, range } from "../../common/lists.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { MOST_RATINGS } from "../../model/generator.ts";
import {
  isAmong,
  isDefaultSymbol,
  isWithdrawal,
  plainSymbol,
  RatingMatcher,
  type RatingRoles,
} from "../../model/rating-symbols.ts";
import { cellAt, isNoValue, textOf, type Row } from "../cells.ts";
import { setAside } from "../margins.ts";
import { adviseStripping, bareRating, readRatings } from "../ratings.ts";
import { unusedColumn } from "../table.ts";
import type { RowsByObligor } from "../traits.ts";
import { YES } from "../values.ts";
import type { HistoryTable } from "./layout.ts";

/** Undefined in a row without a rating. */
export type Symbols = (string | undefined)[];

const ACTIONS = "action, rating action, action type, rating action class, rating action classification, event, status";

/** An agency may leave the rating blank, and name a withdrawal or a default as the row's action. */
function actionReader(table: HistoryTable): (row: Row) => string | undefined {
  const place = unusedColumn(table, ACTIONS);
  return (row) => {
    const action = textOf(cellAt(row, place));
    return isWithdrawal(action) || isDefaultSymbol(action) ? action : undefined;
  };
}

/** Without the rows that give no rating, withdrawal or default, such as a change of outlook. */
export function withoutUnratedRows(table: HistoryTable): HistoryTable {
  const { places, report } = table;
  const actionOf = actionReader(table);
  const isUnrated = (row: Row) =>
    [places.rating, places.defaultDate].every((place) => isNoValue(cellAt(row, place))) &&
    !YES.test(textOf(cellAt(row, places.defaulted))) &&
    actionOf(row) === undefined;
  const rows = setAside(table.rows, isUnrated, "rows without a rating", report.warnings);
  report.rowsRead -= table.rows.length - rows.length;
  if (rows.length > 0) return { ...table, rows };
  const cause = { reason: "NO_RATINGS", path: "file.columns" };
  throw badInput("No row has a rating. Name the column that holds them in file.columns.", cause);
}

export function readSymbols(table: HistoryTable): Symbols {
  const actionOf = actionReader(table);
  return readRatings(table, "rating").map((symbol, index) => symbol ?? actionOf(table.rows[index]));
}

/** For each row, the scale's label. Null is a withdrawal, and undefined no rating. */
export function matchSymbols(table: HistoryTable, symbols: Symbols, scale: string[]): (string | null | undefined)[] {
  const { rows, headers, places, options, report } = table;
  const matcher = new RatingMatcher(scale);
  const meaningOf = (symbol: string) => {
    if (isAmong(symbol, options.defaultRatings)) return scale[scale.length - 1];
    if (isAmong(symbol, options.exitRatings)) return null;
    const place = matcher.match(symbol);
    if (place !== undefined) return scale[place];
    return isWithdrawal(symbol) ? null : undefined;
  };
  const meanings = new Map([...new Set(symbols)].map((symbol) => [symbol, symbol && meaningOf(symbol)]));
  const header = headers[places.rating as number];
  const message = `This is neither a withdrawal nor on the scale (${listSome(scale, 30)}).`;
  report.warnings.push(...matcher.warnings());
  return symbols.map((value, index) => {
    const meaning = meanings.get(value);
    if (value === undefined || meaning !== undefined) return meaning;
    const advice = bareRating(value) === value ? "" : ` ${adviseStripping(value)}`;
    report.reject({ line: rows[index].line, header, value, message: message + advice });
    return undefined;
  });
}

/** The file's own grades from best to default, by their labels and by how often each leads to a default. */
export function proposeScale(
  histories: RowsByObligor,
  { symbols, flags }: { symbols: Symbols; flags: (boolean | undefined)[] },
  { defaultRatings = [], exitRatings }: RatingRoles,
  warnings: Notice[],
): string[] {
  const written = [...new Set(symbols)].filter((symbol) => symbol !== undefined);
  const spellings = [...groupBy(written, plainSymbol).values()].map(([first]) => first);
  const grades = spellings.filter((symbol) => !isWithdrawal(symbol) && !isAmong(symbol, exitRatings));
  if (grades.length >= MOST_RATINGS) {
    const cause = { reason: "TOO_MANY_RATINGS", path: "file.columns", values: { count: grades.length } };
    throw badInput(`The file has ${grades.length} ratings, too many for a scale. Check the rating's column.`, cause);
  }
  const isDefault = (symbol: string) =>
    isAmong(symbol, defaultRatings) || (defaultRatings.length === 0 && saysDefault(symbol, grades, true));
  const live = grades.filter((symbol) => !isDefault(symbol)).sort();
  const placeOf = new Map(
    written.map((symbol) => [
      symbol,
      isDefault(symbol) ? live.length : live.map(plainSymbol).indexOf(plainSymbol(symbol)),
    ]),
  );
  const moves = countMoves(histories, live.length + 1, (row) =>
    flags[row] ? live.length : (placeOf.get(symbols[row] ?? "") ?? -1),
  );
  const named = grades.filter(isDefault);
  const label = named.find((symbol) => symbol === "D") ?? named.at(0) ?? (isAmong("D", live) ? "Default" : "D");
  const order = bestFirst({ labels: [...live, label], moves, defaults: [live.length] }, undefined, warnings);
  const ratings = order.map((place) => live[place]);
  if (named.length > 0 || flags.some(Boolean)) return [...ratings, label];

  // A numbered scale often ends in its default, which obligors reach and never leave.
  const worst = live.indexOf(live.toSorted(byNumber)[live.length - 1]);
  const others = range(live.length).filter((place) => place !== worst);
  const isEnd =
    isNumbered(live) && others.some((from) => moves[from][worst] > 0) && others.every((to) => moves[worst][to] === 0);
  const message = isEnd
    ? `${inQuotes(live[worst])} is proposed as default, as nobody leaves it. If it is live, add a default after it.`
    : `No rating in the file says default, so ${inQuotes(label)} was added. If one is default, name it in file.defaultRatings.`;
  warnings.push(
    caution(message, {
      reason: "DEFAULT_ASSUMED",
      path: "file.defaultRatings",
      values: { ratings: [isEnd ? live[worst] : label] },
    }),
  );
  return isEnd ? ratings : [...ratings, label];
}

/** From each record to the obligor's next. `stateOf` is negative for a row that has no rating. */
function countMoves(histories: RowsByObligor, size: number, stateOf: (row: number) => number): number[][] {
  const moves = range(size).map(() => range(size).fill(0));
  for (const [, rows] of histories) {
    const states = rows.map(stateOf);
    states.slice(1).forEach((to, index) => {
      if (to >= 0 && states[index] >= 0) moves[states[index]][to]++;
    });
  }
  return moves;
}
