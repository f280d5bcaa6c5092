// Which labels of a table are default, and which are exits.
import { indexDistinct } from "../../common/checks.ts";
import { badInput, listSome, inQuotes } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import { MOST_RATINGS } from "../../model/generator.ts";
import {
  agencyRank,
  isAmong,
  isDefaultSymbol,
  isWithdrawal,
  plainSymbol,
  type RatingRoles,
} from "../../model/rating-symbols.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { byNumber, isNumbered } from "./order.ts";

/** What a pivot table, a data frame or a query calls those who have no rating at one end of the period. */
const NO_RATING = /^(\((blank|leer|vide)\)|null|nan|none|n\/?a|NA\.|<na>|missing)$/i;
const ENTRY = /^(new(ly)?( ?(rated|ratings?|business|loans?|entrants?|issuers?))?|entry|entries|entrants?|inflows?)$/i;

export const isEntry = (label: string) => ENTRY.test(label);

export function isExit(label: string, { defaultRatings, exitRatings, ratingOrder }: RatingRoles): boolean {
  if (isAmong(label, exitRatings)) return true;
  return (
    (isWithdrawal(label) || NO_RATING.test(label)) && !isAmong(label, defaultRatings) && !isAmong(label, ratingOrder)
  );
}

export const transposedError = () =>
  badInput(
    "The table only makes sense transposed. Put the starting ratings in the rows, the final ones in the header.",
    {
      reason: "TRANSPOSED",
      path: "file",
    },
  );

/** No label may have two roles. Where the file's `labels` are given, each one that is named must be among them. */
export function checkRoles(
  { defaultRatings = [], exitRatings = [], ratingOrder = [] }: RatingRoles,
  labels?: string[],
) {
  const roles = { defaultRatings, exitRatings, ratingOrder };
  for (const [option, named] of Object.entries(roles)) {
    const path = `file.${option}`;
    const known = new Set(labels?.map(plainSymbol));
    if (named.length > MOST_RATINGS) {
      const cause = { reason: "TOO_MANY_RATINGS", path, values: { count: named.length, high: MOST_RATINGS } };
      throw badInput(`${path} has ${named.length} labels. Give at most ${MOST_RATINGS}.`, cause);
    }
    indexDistinct(path, named);
    const value = labels && named.find((label) => !known.has(plainSymbol(label)));
    if (value === undefined) continue;
    const message = `${path} names ${inQuotes(value)}, but the file has only ${listSome([...new Set(labels)], 30)}.`;
    throw badInput(message, { reason: "UNKNOWN_RATING", path, values: { value } });
  }
  const rated = new Set([...defaultRatings, ...ratingOrder].map(plainSymbol));
  const value = exitRatings.find((label) => rated.has(plainSymbol(label)));
  if (value === undefined) return;
  throw badInput(`${inQuotes(value)} is named as an exit and as a rating. Give it one role.`, {
    reason: "TWO_ROLES",
    path: "file.exitRatings",
    values: { value },
  });
}

/** Whether `label` says default among `labels`. D is the fourth grade beside a later letter, or beside a word such as Default. */
export function saysDefault(label: string, labels: readonly string[], isLeft: boolean): boolean {
  if (plainSymbol(label) !== "D" || !isLeft) return isDefaultSymbol(label);
  return !labels.some(
    (other) => /^[E-H]$/.test(plainSymbol(other)) || (isDefaultSymbol(other) && /^(?![DSRL/]+$)/i.test(other)),
  );
}

/** A word such as Closed, as opposed to a grade such as 7 or BBB. */
const isWord = (label: string) => /^\D{3,}$/.test(label) && agencyRank(label) === undefined;

/** The places of the labels that are default. The first gives the state its name. */
export function findDefaults(labels: string[], moves: Matrix, roles: RatingRoles, warnings: Notice[]): number[] {
  const places = range(labels.length);
  const absorbs = (from: number) => !places.some((to) => to !== from && moves[from][to] > 0);
  const reached = (to: number) => places.some((from) => from !== to && moves[from][to] > 0);
  const ends = places.filter((place) => absorbs(place) && reached(place));
  const named = namedDefaults(labels, roles, absorbs);
  const defaults = named.length > 0 ? named : [unnamedDefault(labels, ends, absorbs, reached)];
  // Many leave default and nobody reaches it.
  if (!defaults.some(absorbs) && !defaults.some(reached)) throw transposedError();
  const ratings = defaults.map((place) => labels[place]);
  const about = (reason: string, path = "file.defaultRatings") => ({ reason, path, values: { ratings } });
  if (named.length === 0) {
    // A word that we do not know may as well name an exit.
    const warn = isWord(ratings[0]) ? serious : caution;
    warnings.push(warn(`${ratings[0]} was taken as default, as nobody leaves it.`, about("DEFAULT_ASSUMED")));
  }
  if (named.length > 1 && !roles.defaultRatings) {
    const message = `${ratings.join(", ")} were added up as default. If some are live, name the others in file.defaultRatings.`;
    warnings.push(caution(message, about("DEFAULTS_MERGED")));
  }
  const traps = ends
    // In a small sample, all who start in the best grade may stay there.
    .filter((place) => !defaults.includes(place) && (place > 0 || isWord(labels[place])))
    .map((place) => labels[place])
    .filter((label) => agencyRank(label) === undefined && !isAmong(label, roles.ratingOrder));
  if (traps.length > 0) {
    const message =
      `Nobody leaves ${listSome(traps.map(inQuotes))}, which was kept as a rating that never defaults. ` +
      "If it is a default or an exit, name it in file.defaultRatings or file.exitRatings.";
    warnings.push(serious(message, { ...about("ABSORBING_RATING", "file.exitRatings"), values: { ratings: traps } }));
  }
  return defaults;
}

function namedDefaults(labels: string[], roles: RatingRoles, absorbs: (place: number) => boolean): number[] {
  const { defaultRatings = [], ratingOrder = [] } = roles;
  const live = ratingOrder.slice(0, -1);
  const isDefault = (label: string, place: number) =>
    defaultRatings.length > 0
      ? isAmong(label, defaultRatings)
      : saysDefault(label, labels, !absorbs(place)) && !isAmong(label, live);
  const named = range(labels.length).filter((place) => isDefault(labels[place], place));
  if (named.length === 0 && ratingOrder.length === labels.length) {
    return range(labels.length).filter((place) => !isAmong(labels[place], live));
  }
  const isPlain = (place: number) => Number(/^(D|default)$/i.test(labels[place]));
  return named.sort((a, b) => isPlain(b) - isPlain(a) || b - a);
}

/** Where no label says so, default is the rating that nobody leaves: at an end of the scale, or else the only such. */
function unnamedDefault(
  labels: string[],
  ends: number[],
  absorbs: (place: number) => boolean,
  reached: (place: number) => boolean,
): number {
  const words = ends.map((place) => labels[place]).filter(isWord);
  if (ends.length > 1 && words.length > 0) {
    const ratings = ends.map((place) => labels[place]);
    throw badInput(
      `Nobody leaves ${listSome(ratings.map(inQuotes))}, so any of them may be default. ` +
        "Name the defaults in file.defaultRatings, and the exits in file.exitRatings.",
      { reason: "AMBIGUOUS_DEFAULT", path: "file.defaultRatings", values: { ratings } },
    );
  }
  const places = range(labels.length);
  if (isNumbered(labels)) places.sort((a, b) => byNumber(labels[a], labels[b]));
  const [first, last] = [places[0], places[places.length - 1]];
  const candidates = [last, labels.length - 1, first].filter((place) => agencyRank(labels[place]) === undefined);
  const found =
    candidates.find((place) => ends.includes(place)) ??
    ends.find((place) => isWord(labels[place])) ??
    (absorbs(last) ? last : undefined);
  if (found !== undefined) return found;
  if (!reached(last)) throw transposedError();
  throw badInput(
    `The matrix has no default column: its last rating, ${inQuotes(labels[last])}, looks like a live one. ` +
      "Add the column, or name it in file.defaultRatings.",
    { reason: "NO_DEFAULT", path: "file.defaultRatings", values: { ratings: labels } },
  );
}
