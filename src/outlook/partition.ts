// Cuts the names into parts that are independent given the hidden scale.
import { groupBy, range } from "../common/lists.ts";
import type { Network } from "../model/network.ts";
import { independentGroups, isLive, scopeOf, sectorsWithEffects } from "../pricing/influence.ts";
import type { Evidence, Sighting } from "./evidence.ts";

/** Names that no effect touches and that nothing tells apart. */
export interface Kind {
  rating: number;
  clock: number;
  sighting: Sighting;
  /** Their places in the network. */
  members: number[];
}

export const sizesOf = (kinds: Kind[]) => kinds.map(({ members }) => members.length);

interface Partition {
  /** The names that start in default. */
  defaulted: number[];
  lone: Kind[];
  /** The names among which the unnamed defaults fell, unless there are none or an effect touches one of them. */
  pool: Kind[];
  /** Each needs a joint chain. */
  linked: number[][];
}

export function partition(network: Network, evidence: Evidence): Partition {
  const places = range(network.names.length);
  const live = places.filter((place) => isLive(network, place));
  const isCandidate = (place: number) => evidence.unnamedDefaults.length > 0 && !evidence.sightings.has(place);
  let linked = linkedGroups(network, live);
  if (linked.some((group) => group.some(isCandidate))) {
    // An unnamed default ties all its candidates together.
    const tied = new Set([...linked.filter((group) => group.some(isCandidate)).flat(), ...live.filter(isCandidate)]);
    linked = [[...tied], ...linked.filter(([first]) => !tied.has(first))];
  }
  const inChains = new Set(linked.flat());
  const free = live.filter((place) => !inChains.has(place));
  return {
    defaulted: places.filter((place) => !isLive(network, place)),
    lone: kindsOf(
      network,
      evidence,
      free.filter((place) => !isCandidate(place)),
    ),
    pool: kindsOf(network, evidence, free.filter(isCandidate)),
    linked,
  };
}

function linkedGroups(network: Network, live: number[]): number[][] {
  const ends = new Set(network.links.flatMap(({ source, target }) => [source, target]));
  const sectors = sectorsWithEffects(network);
  const touched = live.filter((place) => ends.has(place) || sectors.has(network.names[place].sector));
  return independentGroups(network, touched).filter((group) => {
    const { links, sectorEffects } = scopeOf(network, group).network;
    return links.length + sectorEffects.length > 0;
  });
}

function kindsOf({ names, rated }: Network, { now, sightings }: Evidence, places: number[]): Kind[] {
  const alive: Sighting = { aliveAt: now };
  const keyOf = (place: number) => {
    const { rating, clock } = names[place];
    const sighting = sightings.get(place);
    if (!sighting && !rated) return clock.constant;
    return `${rating} ${clock.constant} ${sighting?.aliveAt} ${sighting?.defaultedAt} ${sighting?.defaultedBy}`;
  };
  return [...groupBy(places, keyOf).values()].map((members) => {
    const { rating, clock } = names[members[0]];
    return { rating, clock: clock.constant, sighting: sightings.get(members[0]) ?? alive, members };
  });
}

/** Some kinds, with what every value of the hidden scale needs to know of them. */
export class Kinds {
  readonly sizes: number[];
  private readonly places = new Map<number, number>();

  constructor(readonly list: Kind[]) {
    this.sizes = sizesOf(list);
    list.forEach(({ members }, kind) => members.forEach((name) => this.places.set(name, kind)));
  }

  /** The place in `list` of the name's kind. */
  find(name: number): number | undefined {
    return this.places.get(name);
  }
}
