// Books that can be read, but probably not as they were meant.
import { badInput, quote, someOf } from "../../common/errors.ts";
import { unnamed } from "../../common/notices.ts";
import type { Position } from "../../model/positions.ts";
import { isDefaultSymbol } from "../../model/rating-symbols.ts";
import { cellAt, describeRows, textOf } from "../cells.ts";
import { headerFinder } from "../columns.ts";
import { adviseStripping, bareRating } from "../ratings.ts";
import { unusedColumn } from "../table.ts";
import { COUNTRIES, DEFAULT_FLAGS } from "../usual-headers.ts";
import { NO_VALUE, YES } from "../values.ts";
import { POSITION_IDS, type BookTable } from "./layout.ts";

const CURRENCIES = "currency, ccy, currency code, wahrung, devise";
const COVER = /guarant|cover|burg/i;

/** A regulatory file's maturity is a number of years, and others have months. One message serves for all rows. */
export function refuseTerms({ rows, headers, places: { maturity } }: BookTable): void {
  const values = rows.map((row) => textOf(cellAt(row, maturity))).filter(Boolean);
  if (values.length === 0 || !values.every((value) => /^\d{1,3}([.,]\d+)?$/.test(value))) return;
  throw badInput(
    `The column ${quote(headers[maturity as number])} has numbers such as ${quote(values[0])}, not dates. Give dates, ` +
      'or set file.columns to {field: "maturity", header: ""}, which keeps every position until the horizon.',
  );
}

export function warnOfDoubts(table: BookTable, positions: readonly Position[]): void {
  const checks = [mixtures, standInObligors, unnamedObligors, repeatedRows, markedRatings, unreadCover, unreadDefaults];
  table.report.warnings.push(...checks.flatMap((check) => check(table, positions) ?? []).map(unnamed));
}

/** Exposures in several currencies, or at several dates, must not be added up. The file does not say that they are. */
function mixtures(table: BookTable): string[] {
  return [unusedColumn(table, CURRENCIES), table.places.reportingDate].flatMap((place) => {
    const values = new Set(table.rows.map((row) => textOf(cellAt(row, place)).toUpperCase()).filter(Boolean));
    if (values.size < 2) return [];
    return (
      `The column ${quote(table.headers[place as number])} has ${someOf([...values])}, but all exposures are added ` +
      "as they stand. If they should not be, choose one value with file.filter."
    );
  });
}

function standInObligors({ headers, places, options }: BookTable): string | undefined {
  const header = headers[places.obligor as number];
  const isAmong = (list: string) => headerFinder([header])(list).length > 0;
  const what = isAmong(COUNTRIES) ? "country" : isAmong(POSITION_IDS) ? "position" : undefined;
  if (!what || options.columns?.some(({ field }) => field === "obligor")) return undefined;
  return `No column was found for the obligor, so each ${what} counts as one. If there is one, name it in file.columns.`;
}

function unnamedObligors(_: BookTable, positions: readonly Position[]): string | undefined {
  const unnamed = positions.map(({ obligor }) => obligor).filter((id) => NO_VALUE.test(id) || /^unknown$/i.test(id));
  if (unnamed.length < 2) return undefined;
  return `The positions of ${someOf([...new Set(unnamed)])} were taken as one obligor's, which default together.`;
}

/** A join in the query that made the file may have doubled them. With ids, a repeat is a bad row. */
function repeatedRows({ rows, places }: BookTable): string | undefined {
  if (places.id !== undefined) return undefined;
  const seen = new Set<string>();
  const repeats = rows.filter(({ cells }) => seen.size === seen.add(cells.map(textOf).join("\n")).size);
  return repeats.length > 0 ? `Counted, though they repeat an earlier row: ${describeRows(repeats)}.` : undefined;
}

/** A portfolio has no scale, so nothing else would be said before a model refuses them. */
function markedRatings(_: BookTable, positions: readonly Position[]): string | undefined {
  const ratings = [...new Set(positions.map(({ rating }) => rating ?? ""))];
  const marked = ratings.find((rating) => bareRating(rating) !== rating);
  return marked && `A model will hardly know a rating such as ${quote(marked)}. ${adviseStripping(marked)}`;
}

function unreadCover({ headers, places }: BookTable, positions: readonly Position[]): string | undefined {
  const used = new Set(Object.values(places));
  const unread = headers.filter((header, place) => COVER.test(header) && !/recover/i.test(header) && !used.has(place));
  const isWhole = ({ guarantor, guaranteedShare }: Position) => guarantor && guaranteedShare === undefined;
  if (!positions.some(isWhole)) return undefined;
  if (places.guaranteedAmount !== undefined) return "Guarantees without an amount were taken to cover the whole loss.";
  if (unread.length === 0) return undefined;
  return (
    `Guarantees were taken to cover the whole loss. If ${someOf(unread)} has the guaranteed share or amount, ` +
    "name it in file.columns."
  );
}

function unreadDefaults(table: BookTable, positions: readonly Position[]): string | undefined {
  const place = unusedColumn(table, DEFAULT_FLAGS);
  const flagged = table.rows.filter((row) => YES.test(textOf(cellAt(row, place)))).length;
  const inDefault = positions.filter(({ rating = "", pd }) => pd === 1 || isDefaultSymbol(rating)).length;
  if (flagged <= inDefault) return undefined;
  return (
    `Rows that ${quote(table.headers[place as number])} marks as in default: ${flagged}. ` +
    "They count as in default only with the default rating or a PD of 1."
  );
}
