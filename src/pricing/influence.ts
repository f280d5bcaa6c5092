// Who can influence whom. Only a contract's names, and those with a path of effects to them, matter to its value.
import { groupBy, range } from "../common/lists.ts";
import type { Link } from "../model/credit-model.ts";
import { isInert } from "../model/effects.ts";
import { isConstant, type Affine } from "../model/factors.ts";
import { defaultRating, type Network } from "../model/network.ts";
import { mayHold, type StopRule } from "./stop-rule.ts";

/** The effects that can do something: not inert, and on a live name. */
interface Wiring {
  linksTo: Map<number, Link[]>;
  linksFrom: Map<number, Link[]>;
  /** The names of each sector that has an effect. */
  sectors: Map<string | undefined, number[]>;
}

const wirings = new WeakMap<Network, Wiring>();

function wiringOf(network: Network): Wiring {
  const known = wirings.get(network);
  if (known) return known;
  const { names } = network;
  const links = network.links.filter(({ target, effect }) => !isInert(effect) && isLive(network, target));
  const affected = sectorsWithEffects(network);
  const inSectors = affected.size === 0 ? [] : range(names.length).filter((place) => affected.has(names[place].sector));
  const wiring = {
    linksTo: groupBy(links, ({ target }) => target),
    linksFrom: groupBy(links, ({ source }) => source),
    sectors: groupBy(inSectors, (place) => names[place].sector),
  };
  wirings.set(network, wiring);
  return wiring;
}

export const sectorsWithEffects = ({ sectorEffects }: Network) =>
  new Set<string | undefined>(sectorEffects.filter(({ effect }) => !isInert(effect)).map(({ sector }) => sector));

export const isLive = (network: Network, place: number) => network.names[place].rating !== defaultRating(network);

/** A network cut down to the names that matter to some, which come first and in their order. */
interface Scope {
  network: Network;
  /** Each name's place in the whole network. */
  places: number[];
}

/** Under a `rule`, effects that could only begin once the contract has ended are dropped too. */
export function scopeOf(network: Network, watched: readonly number[], rule?: StopRule): Scope {
  const { linksTo, sectors } = wiringOf(network);
  const places = [...watched];
  const positions = new Map(places.map((place, position) => [place, position]));
  const holds = (place: number, rating: number) =>
    mayHold(network, rule, positions.get(place) ?? Infinity, network.names[place].rating, rating);
  const include = (place: number) => {
    if (!positions.has(place)) positions.set(place, places.push(place) - 1);
    return positions.get(place) as number;
  };
  const links: Link[] = [];
  const sectorSources = new Map<string | undefined, number[]>();
  for (let target = 0; target < places.length; target++) {
    for (const { source, when, effect } of linksTo.get(places[target]) ?? []) {
      if (when.some((on, rating) => on && holds(source, rating)))
        links.push({ source: include(source), target, when, effect });
    }
    const { sector } = network.names[places[target]];
    if (!sectors.has(sector) || sectorSources.has(sector) || !isLive(network, places[target])) continue;
    const sources = sectors.get(sector)?.filter((place) => holds(place, defaultRating(network))) ?? [];
    sectorSources.set(sector, sources.map(include));
  }
  const names = places.map((place) => network.names[place]);
  const isActive = (sector: string) =>
    sectorSources.get(sector)?.length && names.filter((name) => name.sector === sector).length > 1;
  const sectorEffects = network.sectorEffects.filter(({ sector, effect }) => !isInert(effect) && isActive(sector));
  return { network: { ...network, names, links, sectorEffects }, places };
}

/** With more names than this no joint chain fits, so there is no use in telling larger scopes apart. */
const LARGEST_SMALL_SCOPE = 32;

/**
 * Splits the items of a sum so that each part needs few names. An item joins the part of another whose scope holds its
 * own, and all with large scopes make one part. `namesOf` gives the names that an item reads.
 */
export function splitByScope(network: Network, items: number[], namesOf = (item: number) => [item]): number[][] {
  const scoped = items.map((item) => ({ item, scope: smallScope(network, namesOf(item)) }));
  const large = scoped.filter(({ scope }) => scope.size > LARGEST_SMALL_SCOPE).map(({ item }) => item);
  const parts = large.length > 0 ? [large] : [];
  const partsWith = new Map<number, { scope: Set<number>; items: number[] }[]>();
  for (const { item, scope } of scoped.sort((a, b) => b.scope.size - a.scope.size)) {
    if (scope.size > LARGEST_SMALL_SCOPE) continue;
    const places = [...scope];
    const host = partsWith.get(places[0])?.find((part) => places.every((place) => part.scope.has(place)));
    if (host) {
      host.items.push(item);
      continue;
    }
    const part = { scope, items: [item] };
    parts.push(part.items);
    for (const place of places) {
      if (!partsWith.get(place)?.push(part)) partsWith.set(place, [part]);
    }
  }
  return parts;
}

/** The names that matter to `watched`, or enough of them to show that they are many. */
function smallScope(network: Network, watched: number[]): Set<number> {
  const { linksTo, sectors } = wiringOf(network);
  const scope = new Set(watched);
  for (const place of scope) {
    if (scope.size > LARGEST_SMALL_SCOPE) break;
    for (const { source } of linksTo.get(place) ?? []) scope.add(source);
    const sector = isLive(network, place) ? sectors.get(network.names[place].sector) : undefined;
    sector?.slice(0, LARGEST_SMALL_SCOPE + 1).forEach((other) => scope.add(other));
  }
  return scope;
}

/** `sources` and every name that a path of effects from them reaches. */
export function reachedFrom(network: Network, sources: Iterable<number>): number[] {
  const { linksFrom, sectors } = wiringOf(network);
  const reached = new Set(sources);
  const sectorsDone = new Set<string | undefined>();
  for (const place of reached) {
    for (const { target } of linksFrom.get(place) ?? []) reached.add(target);
    const { sector } = network.names[place];
    if (!sectorsDone.has(sector)) sectors.get(sector)?.forEach((other) => reached.add(other));
    sectorsDone.add(sector);
  }
  return [...reached];
}

/** Groups of `watched` whose ratings are independent: no effect, factor or jump source joins one to another. */
export function independentGroups(whole: Network, watched: readonly number[], rule?: StopRule): number[][] {
  const { network } = scopeOf(whole, watched, rule);
  const sets = new DisjointSets();
  const { sectors } = wiringOf(network);
  for (const { source, target } of network.links) {
    if (isLive(network, source) || !isConstant(network.names[source].clock)) sets.join(source, target);
  }
  for (const members of sectors.values()) members.forEach((place) => sets.join(place, members[0]));
  network.names.forEach(({ clock }, place) => shocksOf(network, clock).forEach((shock) => sets.join(place, shock)));
  const groups = groupBy(range(watched.length), (position) => sets.rootOf(position));
  return [...groups.values()].map((positions) => positions.map((position) => watched[position]));
}

/** Labels of the factors and jump sources that move `affine`. */
export function shocksOf({ factors }: Network, { weights }: Affine): string[] {
  return factors.flatMap(({ jumpWeights }, factor) => {
    if (weights[factor] === 0) return [];
    return [`factor ${factor}`, ...jumpWeights.flatMap((weight, source) => (weight > 0 ? `jumps ${source}` : []))];
  });
}

class DisjointSets {
  private readonly parents = new Map<number | string, number | string>();

  rootOf(item: number | string): number | string {
    for (let parent; (parent = this.parents.get(item)) !== undefined; item = parent) {
      this.parents.set(item, this.parents.get(parent) ?? parent);
    }
    return item;
  }

  join(a: number | string, b: number | string): void {
    const [first, second] = [this.rootOf(a), this.rootOf(b)];
    if (first !== second) this.parents.set(first, second);
  }
}
