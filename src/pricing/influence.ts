// Who can influence whom. Only a contract's names, and those with a path of effects to them, matter to its value.
import { groupBy, range } from "../common/lists.ts";
import type { Link } from "../model/credit-model.ts";
import { isInert, NO_EFFECT } from "../model/effects.ts";
import { isConstant, type Affine } from "../model/factors.ts";
import { defaultRating, type Network } from "../model/network.ts";
import { mayHold, type StopRule } from "./stop-rule.ts";

/** The effects that can do something: not inert, and on a live name. */
interface Wiring {
  linksTo: Map<number, Link[]>;
  linksFrom: Map<number, Link[]>;
  /** The names of each sector that has an effect. */
  sectors: Map<string | undefined, number[]>;
  /** The names of each group, if there is a group effect. */
  groups: Map<string | undefined, number[]>;
}

const wirings = new WeakMap<Network, Wiring>();

function wiringOf(network: Network): Wiring {
  const known = wirings.get(network);
  if (known) return known;
  const { names } = network;
  const links = network.links.filter(({ target, effect }) => !isInert(effect) && isLive(network, target));
  const affected = sectorsWithEffects(network);
  const inSectors = affected.size === 0 ? [] : range(names.length).filter((place) => affected.has(names[place].sector));
  const inGroups = isInert(network.groupEffect)
    ? []
    : range(names.length).filter((place) => names[place].group !== undefined);
  const wiring = {
    linksTo: groupBy(links, ({ target }) => target),
    linksFrom: groupBy(links, ({ source }) => source),
    sectors: groupBy(inSectors, (place) => names[place].sector),
    groups: groupBy(inGroups, (place) => names[place].group),
  };
  wirings.set(network, wiring);
  return wiring;
}

/** The lists of names whose defaults act on the one at `place`, and on each other: its sector's and its group's. */
function peersOf(network: Network, place: number): number[][] {
  const { sectors, groups } = wiringOf(network);
  const { sector, group } = network.names[place];
  return [sectors.get(sector), groups.get(group)].filter((members) => members !== undefined);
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
  const { linksTo, sectors, groups } = wiringOf(network);
  const places = [...watched];
  const positions = new Map(places.map((place, position) => [place, position]));
  const holds = (place: number, rating: number) =>
    mayHold(network, rule, positions.get(place) ?? Infinity, network.names[place].rating, rating);
  const include = (place: number) => {
    if (!positions.has(place)) positions.set(place, places.push(place) - 1);
    return positions.get(place) as number;
  };
  const links: Link[] = [];
  /** Of each sector and group that is reached, the members that can default while the contract runs. */
  const sourcesAmong = new Map<number[] | undefined, number[]>();
  for (let target = 0; target < places.length; target++) {
    for (const { source, when, effect, until } of linksTo.get(places[target]) ?? []) {
      if (when.some((on, rating) => on && holds(source, rating)))
        links.push({ source: include(source), target, when, effect, until });
    }
    for (const members of isLive(network, places[target]) ? peersOf(network, places[target]) : []) {
      if (sourcesAmong.has(members)) continue;
      sourcesAmong.set(members, members.filter((place) => holds(place, defaultRating(network))).map(include));
    }
  }
  const names = places.map((place) => network.names[place]);
  const isActive = (members?: number[]) =>
    sourcesAmong.get(members)?.length && members && members.filter((place) => positions.has(place)).length > 1;
  const sectorEffects = network.sectorEffects.filter(
    ({ sector, effect }) => !isInert(effect) && isActive(sectors.get(sector)),
  );
  const inGroups = new Set(names.map(({ group }) => groups.get(group)));
  const groupEffect = [...inGroups].some(isActive) ? network.groupEffect : NO_EFFECT;
  return { network: { ...network, names, links, sectorEffects, groupEffect }, places };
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
  const { linksTo } = wiringOf(network);
  const scope = new Set(watched);
  for (const place of scope) {
    if (scope.size > LARGEST_SMALL_SCOPE) break;
    for (const { source } of linksTo.get(place) ?? []) scope.add(source);
    for (const members of isLive(network, place) ? peersOf(network, place) : []) {
      members.slice(0, LARGEST_SMALL_SCOPE + 1).forEach((other) => scope.add(other));
    }
  }
  return scope;
}

/** `sources` and every name that a path of effects from them reaches. */
export function reachedFrom(network: Network, sources: Iterable<number>): number[] {
  const { linksFrom } = wiringOf(network);
  const reached = new Set(sources);
  const done = new Set<number[]>();
  for (const place of reached) {
    for (const { target } of linksFrom.get(place) ?? []) reached.add(target);
    for (const members of peersOf(network, place)) {
      if (!done.has(members)) members.forEach((other) => reached.add(other));
      done.add(members);
    }
  }
  return [...reached];
}

/** Groups of `watched` whose ratings are independent: no effect, copula, factor or jump source joins one to another. */
export function independentGroups(whole: Network, watched: readonly number[], rule?: StopRule): number[][] {
  const { network } = scopeOf(whole, watched, rule);
  const sets = new DisjointSets();
  const wiring = wiringOf(network);
  for (const { source, target } of network.links) {
    if (isLive(network, source) || !isConstant(network.names[source].clock)) sets.join(source, target);
  }
  for (const members of [...wiring.sectors.values(), ...wiring.groups.values()])
    members.forEach((place) => sets.join(place, members[0]));
  const commonToAll = network.copula ? ["copula"] : shocksOf(network, network.stress);
  network.names.forEach(({ clock }, place) => {
    for (const shock of [...commonToAll, ...shocksOf(network, clock)]) sets.join(place, shock);
  });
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
