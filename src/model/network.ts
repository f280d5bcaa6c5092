import {
  checkBetween,
  checkFraction,
  checkLabel,
  indexDistinct,
  labelOf,
  pathOf,
  type Field,
} from "../common/checks.ts";
import { badInput, listSome, inQuotes } from "../common/errors.ts";
import { caution, type Notice } from "../common/notices.ts";
import { remembered } from "../common/remembered.ts";
import type { CreditModel, Dynamics, Link } from "./credit-model.ts";
import type { Debt } from "./debts.ts";
import { isInert } from "./effects.ts";
import { buildClock, scaleAffine, type Affine } from "./factors.ts";
import { quoteWarnings } from "./quote-warnings.ts";
import type { QuotedCurve } from "./quotes.ts";
import { RatingMatcher } from "./rating-symbols.ts";
import type { NameSpec } from "./spec.ts";
import { stepsOfRating } from "./term-structures.ts";

/** The bound on a notional or an exposure. It keeps sums of fourth powers far from overflow. */
export const LARGEST_AMOUNT = 1e18;

/** The value of a clock's constant from the step before up to `until` years. */
export interface ClockStep {
  until: number;
  constant: number;
}

/** Names may share their clocks and recoveries, so nobody may alter those. */
export interface Name {
  id: string;
  sector?: string;
  group?: string;
  /** Place in the network's ratings at time 0. */
  rating: number;
  /** `rating`, or for a name that starts in default the one it held before: the worst live one if that is unknown. */
  lastLiveRating: number;
  clock: Affine;
  /** Ascending in time, and never empty. They replace the clock's constant, and the last one holds for ever. */
  clockSteps?: ClockStep[];
  /** `fitToQuotes` makes them into `clockSteps`, which is all that an engine reads. */
  quotes?: QuotedCurve;
  /** By the rating held just before default. */
  recovery: number[];
  /** The positions behind `recovery`, if it is their mean or allows for collateral. */
  debts?: Debt[];
  notional: number;
}

/** A model bound to its names: what every engine takes. Links refer to names by their place. */
export interface Network extends Dynamics {
  names: Name[];
  links: Link[];
}

export const defaultRating = (model: { ratings: readonly string[] }) => model.ratings.length - 1;

export function bindNames(model: CreditModel, specs: NameSpec[]): Network {
  if (specs.length === 0) throw badInput("names is empty. Give at least one name.", { reason: "EMPTY", path: "names" });
  const { clock, sectorClocks, recovery, links, quotes, ...dynamics } = model;
  const matcher = new RatingMatcher(model.ratings);
  const atPd = remembered((base: Affine) => remembered((pd: number) => scaleAffine(base, -Math.log1p(-pd))));
  const flatRecovery = remembered((value: number) => recovery.map(() => value));
  const stepsOf = remembered((rating: number) =>
    remembered((own: Affine) => stepsOfRating(model.termStructures, rating, own)),
  );
  const names = specs.map((spec, index): Name => {
    const { id, sector, group, pd } = spec;
    checkLabel(() => ({ label: "names: id", path: `names[${index}].id` }), id);
    const field = (part: string) => () => ({ label: `${part} of ${inQuotes(id)}`, path: `names[${index}].${part}` });
    const rating = startingRating(model, spec, field, matcher);
    const sectorClock = sector === undefined ? undefined : sectorClocks.get(sector);
    const ownClock = spec.clock ? buildClock(field("clock"), spec.clock, model.factors) : (sectorClock ?? clock);
    const curve = quotes.get(id);
    const ownRecovery = spec.recovery === undefined ? curve?.recovery : checkFraction(field("recovery"), spec.recovery);
    const name: Name = {
      id,
      sector,
      group: group === undefined ? undefined : checkLabel(field("group"), group),
      rating,
      lastLiveRating: Math.min(rating, defaultRating(model) - 1),
      clock: pd === undefined || pd === 1 || curve ? ownClock : atPd(ownClock)(pd),
      recovery: ownRecovery === undefined ? recovery : flatRecovery(ownRecovery),
      notional: checkBetween(field("notional"), spec.notional ?? 1, 0, LARGEST_AMOUNT),
    };
    if (curve) return { ...name, quotes: curve };
    return model.termStructures.length > 0 ? { ...name, clockSteps: stepsOf(name.lastLiveRating)(name.clock) } : name;
  });
  const placeOf = nameFinder(names);
  const network = {
    ...dynamics,
    names,
    links: links.map(({ source, target, when, effect }, index) => ({
      source: placeOf(() => `model.links[${index}].source`, source),
      target: placeOf(() => `model.links[${index}].target`, target),
      when,
      effect,
    })),
    warnings: [
      ...model.warnings,
      ...matcher.warnings(),
      ...idleSectorWarnings(model, names),
      ...idleGroupWarnings(model, names),
      ...quoteWarnings(quotes, specs, names),
    ],
  };
  refuseUnobservedStarts(network);
  return network;
}

/** A function from a name's id to its place. It refuses an unknown id, naming `field`. */
export function nameFinder(names: readonly { id: string }[]): (field: Field, id: string) => number {
  const ids = names.map(({ id }) => id);
  const places = indexDistinct("names", ids);
  return (field, id) => {
    const place = places.get(id);
    if (place !== undefined) return place;
    throw badInput(
      `${labelOf(field)} is ${inQuotes(id)}, which is not among the names (${listSome(ids, 5)}). Add or correct it.`,
      {
        reason: "UNKNOWN_NAME",
        path: pathOf(field),
        values: { name: id },
      },
    );
  };
}

export function refuseUnobservedStarts({ names, ratings, unobservedRatings }: Network): void {
  if (unobservedRatings.length === 0) return;
  const name = names.find(({ rating }) => unobservedRatings.includes(ratings[rating]));
  if (!name) return;
  throw badInput(
    `${inQuotes(name.id)} starts in ${inQuotes(ratings[name.rating])}, which nobody held in the calibration's data, so it ` +
      "would price as riskless. Calibrate on data that covers this rating, or on a coarser scale.",
    { reason: "UNOBSERVED_RATING", path: "model.calibration", values: { name: name.id, rating: ratings[name.rating] } },
  );
}

function startingRating(
  model: CreditModel,
  { id, rating, pd }: NameSpec,
  field: (part: string) => Field,
  matcher: RatingMatcher,
): number {
  if (pd !== undefined) {
    if (model.rated) {
      throw badInput(`pd of ${inQuotes(id)} needs a model without ratings. Give a rating instead.`, {
        reason: "PD_WITH_RATINGS",
        path: pathOf(field("pd")),
        values: { name: id },
      });
    }
    if (checkFraction(field("pd"), pd) === 1) return defaultRating(model);
  }
  if (rating === undefined) {
    if (!model.rated) return 0;
    throw badInput(
      `${inQuotes(id)} has no rating, and the model needs one. Give a rating, or store its rating history.`,
      {
        reason: "NO_RATING",
        path: pathOf(field("rating")),
        values: { name: id },
      },
    );
  }
  const place = matcher.match(rating);
  if (place !== undefined) return place;
  const fault = model.rated
    ? `is none of the model's ratings: ${model.ratings.join(", ")}`
    : "needs a model with a calibration or a generator";
  throw badInput(`The rating ${inQuotes(rating)} of ${inQuotes(id)} ${fault}.`, {
    reason: model.rated ? "UNKNOWN_RATING" : "NEEDS_RATINGS",
    path: pathOf(field("rating")),
    values: { name: id, rating, ratings: model.ratings },
  });
}

/** A misspelt sector would otherwise go unnoticed. */
function idleSectorWarnings({ sectorClocks, sectorEffects, copula }: CreditModel, names: Name[]): Notice[] {
  const named = [...sectorEffects, ...(copula?.sectors ?? [])].map(({ sector }) => sector);
  const idle = new Set([...sectorClocks.keys(), ...named]);
  for (const { sector } of names) if (sector !== undefined) idle.delete(sector);
  if (idle.size === 0) return [];
  const sectors = [...idle];
  return [
    caution(`No name is in these sectors of the model, so they do nothing: ${listSome(sectors.map(inQuotes))}.`, {
      reason: "IDLE_SECTORS",
      path: "model",
      values: { sectors },
    }),
  ];
}

function idleGroupWarnings({ groupEffect }: CreditModel, names: Name[]): Notice[] {
  if (isInert(groupEffect)) return [];
  const groups = names.flatMap(({ group }) => group ?? []);
  if (new Set(groups).size < groups.length) return [];
  return [
    caution("model.groupEffect does nothing, because no two names are in one group.", {
      reason: "IDLE_GROUP_EFFECT",
      path: "model.groupEffect",
    }),
  ];
}
