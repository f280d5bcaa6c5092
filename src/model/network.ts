import { checkBetween, checkFraction, checkLabel, indexDistinct } from "../common/checks.ts";
import { badInput, listSome, quote } from "../common/errors.ts";
import { unnamed, type Notice } from "../common/notices.ts";
import type { CreditModel, Dynamics, Link } from "./credit-model.ts";
import { buildClock, scaleAffine, type Affine } from "./factors.ts";
import { RatingMatcher } from "./rating-symbols.ts";
import type { NameSpec } from "./spec.ts";

/** The bound on a notional or an exposure. It keeps sums of fourth powers far from overflow. */
export const LARGEST_AMOUNT = 1e18;

export interface Name {
  id: string;
  sector?: string;
  /** Place in the network's ratings at time 0. */
  rating: number;
  /** `rating`, or for a name that starts in default the one it held before: the worst live one if that is unknown. */
  lastLiveRating: number;
  clock: Affine;
  /** By the rating held just before default. */
  recovery: number[];
  notional: number;
}

/** A model bound to its names: what every engine takes. Links refer to names by their place. */
export interface Network extends Dynamics {
  names: Name[];
  links: Link[];
}

export const defaultRating = (model: { ratings: readonly string[] }) => model.ratings.length - 1;

export function bindNames(model: CreditModel, specs: NameSpec[]): Network {
  if (specs.length === 0) throw badInput("names is empty. Give at least one name.");
  const { clock, sectorClocks, recovery, links, ...dynamics } = model;
  const matcher = new RatingMatcher(model.ratings);
  const names = specs.map((spec): Name => {
    const of = `of ${quote(checkLabel("names: id", spec.id))}`;
    const rating = startingRating(model, spec, matcher);
    const sectorClock = spec.sector === undefined ? undefined : sectorClocks.get(spec.sector);
    const ownClock = spec.clock ? buildClock(`clock ${of}`, spec.clock, model.factors) : (sectorClock ?? clock);
    const ownRecovery = spec.recovery === undefined ? undefined : checkFraction(`recovery ${of}`, spec.recovery);
    return {
      id: spec.id,
      sector: spec.sector,
      rating,
      lastLiveRating: Math.min(rating, defaultRating(model) - 1),
      clock: spec.pd === undefined || spec.pd === 1 ? ownClock : scaleAffine(ownClock, -Math.log1p(-spec.pd)),
      recovery: ownRecovery === undefined ? recovery : recovery.map(() => ownRecovery),
      notional: checkBetween(`notional ${of}`, spec.notional ?? 1, 0, LARGEST_AMOUNT),
    };
  });
  const placeOf = nameFinder(names);
  const network = {
    ...dynamics,
    names,
    links: links.map((link, index) => ({
      ...link,
      source: placeOf(`model.links[${index}].source`, link.source),
      target: placeOf(`model.links[${index}].target`, link.target),
    })),
    warnings: [...model.warnings, ...matcher.warnings(), ...idleSectorWarnings(model, names)],
  };
  refuseUnobservedStarts(network);
  return network;
}

/** A function from a name's id to its place. It refuses an unknown id, naming `field`. */
export function nameFinder(names: readonly { id: string }[]): (field: string, id: string) => number {
  const ids = names.map(({ id }) => id);
  const places = indexDistinct("names", ids);
  return (field, id) => {
    const place = places.get(id);
    if (place !== undefined) return place;
    throw badInput(`${field} is ${quote(id)}, which is not among the names (${listSome(ids, 5)}). Add or correct it.`);
  };
}

export function refuseUnobservedStarts({ names, ratings, unobservedRatings }: Network): void {
  const name = names.find(({ rating }) => unobservedRatings.includes(ratings[rating]));
  if (!name) return;
  throw badInput(
    `${quote(name.id)} starts in ${quote(ratings[name.rating])}, which nobody held in the calibration's data, so it ` +
      "would price as riskless. Calibrate on data that covers this rating, or on a coarser scale.",
  );
}

function startingRating(model: CreditModel, { id, rating, pd }: NameSpec, matcher: RatingMatcher): number {
  if (pd !== undefined) {
    if (model.rated) throw badInput(`pd of ${quote(id)} needs a model without ratings. Give a rating instead.`);
    if (checkFraction(`pd of ${quote(id)}`, pd) === 1) return defaultRating(model);
  }
  if (rating === undefined) {
    if (!model.rated) return 0;
    throw badInput(`${quote(id)} has no rating, and the model needs one. Give a rating, or store its rating history.`);
  }
  const place = matcher.match(rating);
  if (place !== undefined) return place;
  const reason = model.rated
    ? `is none of the model's ratings: ${model.ratings.join(", ")}`
    : "needs a model with a calibration or a generator";
  throw badInput(`The rating ${quote(rating)} of ${quote(id)} ${reason}.`);
}

/** A misspelt sector would otherwise go unnoticed. */
function idleSectorWarnings({ sectorClocks, sectorEffects }: CreditModel, names: Name[]): Notice[] {
  const held = new Set(names.map(({ sector }) => sector));
  const named = new Set([...sectorClocks.keys(), ...sectorEffects.map(({ sector }) => sector)]);
  const idle = [...named].filter((sector) => !held.has(sector)).map(quote);
  return idle.length > 0
    ? [unnamed(`No name is in these sectors of the model, so they do nothing: ${listSome(idle)}.`)]
    : [];
}
