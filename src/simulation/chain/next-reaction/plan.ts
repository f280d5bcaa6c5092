import { Catalogue, type Buckets } from "../../../common/buckets.ts";
import { groupBy, range } from "../../../common/lists.ts";
import type { Copula } from "../../../model/copula.ts";
import { isInert, type Effect } from "../../../model/effects.ts";
import type { Affine } from "../../../model/factors.ts";
import { inDefault } from "../../../model/links.ts";
import type { Name, Network } from "../../../model/network.ts";
import { requireSupport, type Support } from "../../../model/parts.ts";
import type { Matrix } from "../../../numerics/matrix.ts";
import { factorGrid, type FactorGrid } from "../../factor-grid.ts";
import { moveTable, type MoveTable } from "../../move-table.ts";
import { nextReactionWork } from "../chain-work.ts";

const NEXT_REACTION: Support = {
  factors: "takes",
  stress: "takes",
  copula: "takes",
  recoveryRisk: "no bearing",
  links: "takes",
  sectorEffects: "takes",
  groupEffect: "takes",
  "name.clockSteps": "takes",
  "link.when": "takes",
  "link.until": "takes",
  "sectorEffect.compounds": "takes",
  "effect.rates": "takes",
  "effect.multiplier": "takes",
  "effect.addHazard": "takes",
  "effect.transfer": "takes",
  "effect.duration": "takes",
};

/** What decides a name's rates while no effect acts on it. */
export type Kind = Pick<Name, "rating" | "lastLiveRating" | "clock" | "clockSteps" | "sector">;

/** A link, a sector effect or one group's effect. Any of its sources sets it off, and it acts on all its targets. */
interface Influence {
  sources: number[];
  targets: number[];
  when: boolean[];
  until: number;
  compounds: boolean;
  effect: Effect;
  /** Tells it from the others between the same two names, whichever other links the network has. */
  tag: number;
}

export interface NextReactionPlan {
  grid: FactorGrid;
  stress: Affine;
  assetReturns?: Copula;
  rates: Matrix;
  moves: MoveTable;
  names: { rating: Uint8Array };
  kinds: Kind[];
  kindOf: Int32Array;
  /** `generator` is a place in the move table, or −1. */
  effects: (Effect & { generator: number })[];
  conditions: boolean[][];
  /** In the order of effects, in which the last generator wins. `effect` and `when` are places in the lists above. */
  influences: {
    effect: Int32Array;
    when: Int32Array;
    until: Float64Array;
    compounds: Uint8Array;
    tag: Int32Array;
    targets: Buckets;
    bySource: Buckets;
    byTarget: Buckets;
  };
  /** A rough cost per path, in work units. */
  work: number;
}

export function planNextReaction(network: Network, horizon: number, dates?: Iterable<number>): NextReactionPlan {
  requireSupport(NEXT_REACTION, network, "Simulation", "Leave that out.");
  const { names, rates, stress, copula } = network;
  const kinds = new Catalogue<Kind>((kind) => JSON.stringify(kind));
  const kindOf = Int32Array.from(names, ({ rating, lastLiveRating, clock, clockSteps, sector }) =>
    kinds.placeOf({ rating, lastLiveRating, clock, clockSteps, sector }),
  );
  const all = influencesOf(network).filter(({ effect }) => !isInert(effect));
  const [effects, conditions, generators] = [
    new Catalogue<Effect>(),
    new Catalogue<boolean[]>(),
    new Catalogue<Matrix>(),
  ];
  generators.placeOf(rates);
  const byName = (role: "sources" | "targets") => {
    const lists = names.map((): number[] => []);
    all.forEach((influence, place) => influence[role].forEach((name) => lists[name].push(place)));
    return packLists(lists);
  };
  const influences = {
    effect: Int32Array.from(all, ({ effect }) => effects.placeOf(effect)),
    when: Int32Array.from(all, ({ when }) => conditions.placeOf(when)),
    until: Float64Array.from(all, ({ until }) => until),
    compounds: Uint8Array.from(all, ({ compounds }) => Number(compounds)),
    tag: Int32Array.from(all, ({ tag }) => tag),
    targets: packLists(all.map(({ targets }) => targets)),
    bySource: byName("sources"),
    byTarget: byName("targets"),
  };
  const grid = factorGrid(network, horizon, dates);
  return {
    grid,
    stress,
    assetReturns: copula,
    rates,
    effects: effects.values.map((effect) => ({
      ...effect,
      generator: effect.rates ? generators.placeOf(effect.rates) : -1,
    })),
    moves: moveTable(generators.values),
    names: { rating: Uint8Array.from(names, ({ rating }) => rating) },
    kinds: kinds.values,
    kindOf,
    conditions: conditions.values,
    influences,
    work: 2 * grid.work + nextReactionWork(network, horizon, all),
  };
}

function influencesOf({ names, ratings, links, sectorEffects, groupEffect }: Network): Influence[] {
  const linksOfPair = new Map<number, number>();
  const ofLinks = links.map(({ source, target, when, until = Infinity, effect }): Influence => {
    const pair = source * names.length + target;
    const tag = linksOfPair.get(pair) ?? 0;
    linksOfPair.set(pair, tag + 1);
    return { sources: [source], targets: [target], when, until, compounds: false, effect, tag };
  });
  const when = inDefault(ratings);
  const among = (members: number[], effect: Effect, compounds: boolean, tag: number): Influence => {
    return { sources: members, targets: members, when, until: Infinity, compounds, effect, tag };
  };
  const sectors = groupBy(range(names.length), (name) => names[name].sector);
  const groups = groupBy(range(names.length), (name) => names[name].group);
  groups.delete(undefined);
  return [
    ...ofLinks,
    ...sectorEffects.map(({ sector, effect, compounds }, place) =>
      among(sectors.get(sector) ?? [], effect, compounds, -2 - place),
    ),
    ...Array.from(groups.values(), (members) => among(members, groupEffect, false, -1)),
  ];
}

function packLists(lists: number[][]): Buckets {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach(({ length }, place) => (starts[place + 1] = starts[place] + length));
  return { starts, items: Int32Array.from(lists.flat()) };
}
