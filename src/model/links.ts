import { checkLabel, labelOf, partOf, type Field } from "../common/checks.ts";
import { badInput, inQuotes } from "../common/errors.ts";
import { groupBy } from "../common/lists.ts";
import type { Notice } from "../common/notices.ts";
import { remembered } from "../common/remembered.ts";
import { buildEffect, effectSharer, type Effect } from "./effects.ts";
import { TWO_STATES, type Generator } from "./generator.ts";
import { RatingMatcher } from "./rating-symbols.ts";
import type { LinkSpec } from "./spec.ts";

/** `effect` acts on `target` while `source` holds a rating whose entry in `when` is true. */
export interface Link<Reference = number> {
  source: Reference;
  target: Reference;
  when: boolean[];
  effect: Effect;
  /** Years. Only a default of the source at or before this time sets the link off. */
  until?: number;
}

/** A link's `when` for "the source is in default". */
export const inDefault = (ratings: readonly string[]) => ratings.map((_, place) => place === ratings.length - 1);

export const hasLiveRating = (when: readonly boolean[]) => when.indexOf(true) < when.length - 1;

export function buildLinks(specs: LinkSpec[], generator: Generator | undefined, warnings: Notice[]): Link<string>[] {
  const { ratings } = generator ?? TWO_STATES;
  const matcher = new RatingMatcher(ratings);
  const onDefault = inDefault(ratings);
  const shared = effectSharer();
  const whenOf = remembered((flags: string) => [...flags].map((flag) => flag === "1"));
  const links = specs.map(({ source, target, when, effect }, index) => {
    const field = () => `model.links[${index}]`;
    if (source === target) {
      throw badInput(`${field()} links ${inQuotes(source)} to itself. Name another target.`, {
        reason: "LINK_TO_ITSELF",
        path: field(),
        values: { name: source },
      });
    }
    const link = {
      source: checkLabel(partOf(field, "source"), source),
      target: checkLabel(partOf(field, "target"), target),
      when: when ? whenOf(ratingFlags(partOf(field, "when"), when, ratings, matcher)) : onDefault,
      effect: shared(buildEffect(partOf(field, "effect"), effect, generator, warnings)),
    };
    if (effect.duration !== undefined && hasLiveRating(link.when)) throw durationOnLiveRating(field());
    return link;
  });
  warnings.push(...matcher.warnings());
  return links;
}

/** A 1 for each of `ratings` that is among the `symbols`, and a 0 for each other. */
function ratingFlags(field: Field, symbols: string[], ratings: string[], matcher: RatingMatcher): string {
  if (symbols.length === 0) {
    const path = labelOf(field);
    throw badInput(`${path} is empty. Name a rating, or leave it out to mean default.`, { reason: "EMPTY", path });
  }
  const places = symbols.map((symbol) => {
    const place = matcher.match(symbol);
    if (place !== undefined) return place;
    const path = labelOf(field);
    throw badInput(`${path} has ${inQuotes(symbol)}, which is none of the model's ratings: ${ratings.join(", ")}.`, {
      reason: "UNKNOWN_RATING",
      path,
      values: { rating: symbol, ratings },
    });
  });
  return ratings.map((_, place) => Number(places.includes(place))).join("");
}

const durationOnLiveRating = (link: string) =>
  badInput(
    `${link}.effect.duration counts from a default, but the link's when has a live rating. Leave out one of the two.`,
    { reason: "DURATION_ON_LIVE_RATING", path: `${link}.effect.duration` },
  );

/** The links on a path to any of `ids`, and the other names on those paths, nearest first. */
export function linksThatReach(links: LinkSpec[], ids: Iterable<string>): { links: LinkSpec[]; sources: string[] } {
  const byTarget = groupBy(links, ({ target }) => target);
  const needed = new Set(ids);
  const given = needed.size;
  // A Set's iterator goes on to the entries that are added meanwhile.
  for (const id of needed) for (const { source } of byTarget.get(id) ?? []) needed.add(source);
  return { links: links.filter(({ target }) => needed.has(target)), sources: [...needed].slice(given) };
}
