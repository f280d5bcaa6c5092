// The order of ratings. A pivot table or a query sorts them as text, which would turn downgrades into upgrades.
import { badInput, listSome, inQuotes } from "../../common/errors.ts";
import { range, sum } from "../../common/lists.ts";
import { caution, serious, type Notice } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import { agencyRank, plainSymbol } from "../../model/rating-symbols.ts";
import type { Matrix } from "../../numerics/matrix.ts";

interface States {
  labels: string[];
  /** Counts or shares, from the row's label to the column's. */
  moves: Matrix;
  /** The places of the labels that are default. */
  defaults: number[];
}

/** Over several periods, ratings that never default at once differ too. */
const PERIODS = 5;
/** Smaller differences between two default probabilities may be noise. */
const [CLEAR_RATIO, CLEAR_GAP] = [1.5, 0.01];

const NUMERIC = new Intl.Collator("en", { numeric: true });
const withNotch = (label: string) =>
  plainSymbol(label).replace(/[+-]?$/, (notch) => ` ${["+", "", "-"].indexOf(notch)}`);

/** R2 before R10, and 2+ before 2 before 2-. */
export const byNumber = (a: string, b: string) => NUMERIC.compare(withNotch(a), withNotch(b));

/** Whether the labels count, with numbers after one common stem (R1, R2) or with single letters (A1, A2, B1). */
export function isNumbered(labels: readonly string[]): boolean {
  const stems = new Set(labels.map((label) => /^(\D*)\d/.exec(plainSymbol(label))?.[1]));
  return (stems.size === 1 && !stems.has(undefined)) || labels.every((label) => /^[A-Z]\d*[+-]?$/.test(label));
}

function isAlphabetical(labels: string[]): boolean {
  const runs = (precedes: (a: string, b: string) => boolean) =>
    labels.slice(1).every((b, at) => precedes(labels[at], b));
  return runs((a, b) => a < b) || runs((a, b) => a.localeCompare(b, "en") < 0);
}

/** Each label's probability of default within `periods`. */
function defaultChances({ moves, defaults }: States, periods: number): number[] {
  let chances = moves.map((_, place) => Number(defaults.includes(place)));
  for (let period = 0; period < periods; period++) {
    const later = chances;
    chances = moves.map((row, from) =>
      defaults.includes(from) ? 1 : sum(row.map((amount, to) => amount * later[to])) / (sum(row) || 1),
    );
  }
  return chances;
}

/** The places of the live ratings, best first: as `given`, else by their labels, checked against their defaults. */
export function bestFirst(states: States, given: string[] | undefined, warnings: Notice[]): number[] {
  const { labels, moves, defaults } = states;
  const live = range(labels.length).filter((place) => !defaults.includes(place));
  const [soon, late] = [defaultChances(states, 1), defaultChances(states, PERIODS)];
  const pairsOf = (order: number[]) => {
    const held = order.filter((place) => sum(moves[place]) > 0);
    return held.flatMap((better, index) => held.slice(index + 1).map((worse) => [better, worse]));
  };
  const isInverted = ([better, worse]: number[]) => late[better] > CLEAR_RATIO * late[worse] + CLEAR_GAP;
  const percent = (place: number) => `${inQuotes(labels[place])} (${toDigits(100 * soon[place], 3)}%)`;
  const about = (reason: string, order: number[]) => ({
    reason,
    path: "file.ratingOrder",
    values: { ratings: order.map((place) => labels[place]), defaultProbabilities: order.map((place) => soon[place]) },
  });

  const stated = given?.length ? orderAsGiven(live, labels, given) : agencyOrder(live, labels);
  let order = stated ?? live;
  if (!stated) {
    const names = live.map((place) => labels[place]);
    if (isNumbered(names)) order = live.toSorted((a, b) => byNumber(labels[a], labels[b]));
    else if (defaults.includes(0) && !isAlphabetical(names)) order = live.toReversed();
    const pairs = pairsOf(order);
    const falling = pairs.filter(([better, worse]) => late[better] > late[worse]);
    const written = order;
    if (!isNumbered(names) && isAlphabetical(names) && falling.length > 0)
      order = live.toSorted((a, b) => late[a] - late[b]);
    else if (falling.length > 0.75 * pairs.length && pairs.some(isInverted)) order = order.toReversed();
    // Grades that are written from the highest number down were meant so, unless their defaults say otherwise.
    else if (isNumbered(names) && falling.length * 2 >= pairs.length && !defaults.includes(0)) {
      if (order.every((place, index) => place === live.at(-1 - index))) order = live;
    }
    if (order !== written && order !== live) {
      const message = `The ratings were ordered by how often they default: ${listSome(order.map(percent), 30)}. If that is wrong, set file.ratingOrder.`;
      warnings.push(caution(message, about("ORDER_FROM_DEFAULTS", order)));
    }
  }

  const inverted = pairsOf(order).find((pair) => isInverted(pair) && soon[pair[0]] > soon[pair[1]] + CLEAR_GAP);
  if (inverted) {
    const message =
      `${percent(inverted[0])} defaults more often than ${percent(inverted[1])}, but stands as the better rating. ` +
      (stated ? "Check the data." : "Downgrades and stresses follow that order. If it is wrong, set file.ratingOrder.");
    warnings.push((stated ? caution : serious)(message, about("ORDER_AGAINST_DEFAULTS", order)));
  }
  return order;
}

function agencyOrder(live: number[], labels: string[]): number[] | undefined {
  const ranks = labels.map((label) => agencyRank(label) ?? NaN);
  const known = new Set(live.map((place) => ranks[place]));
  return known.size === live.length && !known.has(NaN) ? live.toSorted((a, b) => ranks[a] - ranks[b]) : undefined;
}

function orderAsGiven(live: number[], labels: string[], given: string[]): number[] {
  const ranks = labels.map((label) =>
    given.includes(label) ? given.indexOf(label) : given.map(plainSymbol).indexOf(plainSymbol(label)),
  );
  const ratings = live.filter((place) => ranks[place] < 0).map((place) => labels[place]);
  if (ratings.length === 0) return live.toSorted((a, b) => ranks[a] - ranks[b]);
  throw badInput(`file.ratingOrder lacks ${listSome(ratings.map(inQuotes))}. List every live rating, best first.`, {
    reason: "INCOMPLETE_ORDER",
    path: "file.ratingOrder",
    values: { ratings },
  });
}
