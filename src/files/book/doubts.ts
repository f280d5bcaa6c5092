// Books that can be read, but probably not as they were meant.
import { inQuotes, someOf } from "../../common/errors.ts";
import { caution, serious, type Cause, type Notice } from "../../common/notices.ts";
import { POSITION_IDS, type Position } from "../../model/position-fields.ts";
import { isDefaultSymbol } from "../../model/rating-symbols.ts";
import { cellAt, describeRows, textOf } from "../cells.ts";
import { headerFinder } from "../columns.ts";
import { adviseStripping, bareRating } from "../ratings.ts";
import { unusedColumn } from "../table.ts";
import { COUNTRIES, DEFAULT_FLAGS } from "../usual-headers.ts";
import { NO_VALUE, YES } from "../values.ts";
import type { BookTable } from "./layout.ts";
import { isChosen } from "./open.ts";

type Doubt = (table: BookTable, positions: readonly Position[]) => Notice | undefined;

const COVER = /guarant|cover|burg/i;
const LIMITS = "limit, credit limit, facility limit, limit amount, commitment, commitment amount, committed amount";

const about = (reason: string, path: string, values?: Cause["values"]): Cause => ({ reason, path, values });

const standInObligors: Doubt = ({ headers, places, options }) => {
  const header = headers[places.obligor as number];
  const isAmong = (list: string) => headerFinder([header])(list).length > 0;
  const what = isAmong(COUNTRIES) ? "country" : isAmong(POSITION_IDS) ? "position" : undefined;
  if (!what || isChosen(options, "obligor")) return undefined;
  return caution(
    `No column was found for the obligor, so each ${what} counts as one. If there is one, name it in file.columns.`,
    about("OBLIGOR_STAND_IN", "file.columns", { header }),
  );
};

const unnamedObligors: Doubt = (_, positions) => {
  const unnamed = positions.map(({ obligor }) => obligor).filter((id) => NO_VALUE.test(id) || /^unknown$/i.test(id));
  if (unnamed.length < 2) return undefined;
  return serious(
    `The positions of ${someOf([...new Set(unnamed)])} were taken as one obligor's, which default together.`,
    about("UNNAMED_OBLIGORS", "file", { count: unnamed.length }),
  );
};

/** A join in the query that made the file may have doubled them. With ids, a repeat is a bad row. */
const repeatedRows: Doubt = ({ rows, places }) => {
  if (places.id !== undefined) return undefined;
  const seen = new Set<string>();
  const repeats = rows.filter(({ cells }) => seen.size === seen.add(cells.map(textOf).join("\n")).size);
  if (repeats.length === 0) return undefined;
  return caution(
    `Counted, though they repeat an earlier row: ${describeRows(repeats)}.`,
    about("REPEATED_ROWS", "file", { count: repeats.length }),
  );
};

/** A portfolio has no scale, so nothing else would be said before a model refuses them. */
const markedRatings: Doubt = (_, positions) => {
  const ratings = [...new Set(positions.map(({ rating }) => rating ?? ""))];
  const marked = ratings.find((rating) => bareRating(rating) !== rating);
  if (marked === undefined) return undefined;
  return caution(
    `A model will hardly know a rating such as ${inQuotes(marked)}. ${adviseStripping(marked)}`,
    about("MARKED_RATINGS", "file.stripRatings", { rating: marked }),
  );
};

const unratedObligors: Doubt = ({ places }, positions) => {
  if (places.rating === undefined) return undefined;
  const isRated = ({ rating, pd }: Position) => (rating ?? pd) !== undefined;
  const unrated = new Set(positions.filter((position) => !isRated(position)).map(({ obligor }) => obligor));
  if (unrated.size > 0) for (const position of positions) if (isRated(position)) unrated.delete(position.obligor);
  if (unrated.size === 0) return undefined;
  return caution(
    `The file has no rating for ${someOf([...unrated])}. A model with ratings will need a stored one for each.`,
    about("UNRATED_OBLIGORS", "file", { count: unrated.size }),
  );
};

const unreadCover: Doubt = ({ headers, places }, positions) => {
  const used = new Set(Object.values(places));
  const unread = headers.filter((header, place) => COVER.test(header) && !/recover/i.test(header) && !used.has(place));
  const isWhole = ({ guarantor, guaranteedShare }: Position) => guarantor && guaranteedShare === undefined;
  if (!positions.some(isWhole)) return undefined;
  const cause = about("WHOLE_GUARANTEES_ASSUMED", "file.columns", { headers: unread });
  if (places.guaranteedAmount !== undefined) {
    return caution("Guarantees without an amount were taken to cover the whole loss.", cause);
  }
  if (unread.length === 0) return undefined;
  return serious(
    `Guarantees were taken to cover the whole loss. If ${someOf(unread)} has the guaranteed share or amount, ` +
      "name it in file.columns.",
    cause,
  );
};

const unreadDefaults: Doubt = (table, positions) => {
  const place = unusedColumn(table, DEFAULT_FLAGS);
  if (place === undefined) return undefined;
  const flagged = table.rows.filter((row) => YES.test(textOf(cellAt(row, place)))).length;
  const inDefault = positions.filter(({ rating = "", pd }) => pd === 1 || isDefaultSymbol(rating)).length;
  if (flagged <= inDefault) return undefined;
  return serious(
    `Rows that ${inQuotes(table.headers[place])} marks as in default: ${flagged}. ` +
      "They count as in default only with the default rating or a PD of 1.",
    about("DEFAULT_FLAG_UNREAD", "file", { header: table.headers[place], flagged, inDefault }),
  );
};

const unreadLimits: Doubt = (table) => {
  const { headers, places, options } = table;
  const place = unusedColumn(table, LIMITS);
  if (place === undefined || places.exposure === undefined || places.undrawn !== undefined) return undefined;
  const [limit, drawn] = [headers[place], headers[places.exposure]];
  if (isChosen(options, "undrawn") || /^ead|default/i.test(drawn)) return undefined;
  return caution(
    `The part of ${inQuotes(limit)} that is not drawn adds nothing to the exposure at default. To count it, give ` +
      `undrawn in file.formulas as max(column(${inQuotes(limit)}) - column(${inQuotes(drawn)}), 0).`,
    about("LIMIT_UNREAD", "file.formulas", { header: limit }),
  );
};

/** A bank's own LGD usually allows for the collateral already. */
const collateralBesideLgd: Doubt = ({ headers, places, options }, positions) => {
  if (places.collateral === undefined || places.lgd === undefined || isChosen(options, "collateral")) return undefined;
  if (!positions.some(({ collateral, recovery }) => collateral && recovery !== undefined)) return undefined;
  const [lgd, collateral] = [headers[places.lgd], headers[places.collateral]];
  return serious(
    `${inQuotes(lgd)} applies only to the exposure that exceeds ${inQuotes(collateral)}. If it allows for the collateral ` +
      'already, losses are too low: set file.columns to {field: "collateral", header: ""}. If it does not, ' +
      "name the collateral's column there, and this warning goes.",
    about("COLLATERAL_BESIDE_LGD", "file.columns", { lgd, collateral }),
  );
};

const amountBesideCollateral: Doubt = ({ headers, places }, positions) => {
  const isPartial = ({ collateral, guaranteedShare = 1 }: Position) =>
    collateral && 0 < guaranteedShare && guaranteedShare < 1;
  const count = places.guaranteedAmount === undefined ? 0 : positions.filter(isPartial).length;
  if (count === 0) return undefined;
  const header = headers[places.guaranteedAmount!];
  return caution(
    `${inQuotes(header)} was read as a share of the whole loan. On loans with collateral, of which there are ${count}, ` +
      "the guarantor pays that share of what the collateral leaves, which is less than the amount. If it covers the " +
      "unsecured part first, give its share of that part instead.",
    about("GUARANTEED_AMOUNT_AS_SHARE", "file", { header, count }),
  );
};

const DOUBTS = [
  standInObligors,
  unnamedObligors,
  repeatedRows,
  markedRatings,
  unratedObligors,
  unreadCover,
  unreadDefaults,
  unreadLimits,
  collateralBesideLgd,
  amountBesideCollateral,
];

export function warnOfDoubts(table: BookTable, positions: readonly Position[]): void {
  table.report.warnings.push(...DOUBTS.flatMap((doubt) => doubt(table, positions) ?? []));
}
