import { bucketsOf, Catalogue, type Buckets } from "../../../common/buckets.ts";
import { groupBy, range } from "../../../common/lists.ts";
import type { Link } from "../../../model/credit-model.ts";
import { effectSharer, isInert, LARGEST_MULTIPLIER, NO_EFFECT, type Effect } from "../../../model/effects.ts";
import { defaultRating, type Name, type Network } from "../../../model/network.ts";
import type { Support } from "../../../model/parts.ts";
import type { Matrix } from "../../../numerics/matrix.ts";
import { chainWork } from "../chain-work.ts";
import { factorGrid, type FactorGrid } from "../../factor-grid.ts";
import { affineRow } from "../../factor-path.ts";
import { moveTable, type MoveTable } from "../../move-table.ts";

export const LOOK_AHEAD: Support = {
  factors: "takes",
  stress: "declines",
  copula: "declines",
  recoveryRisk: "no bearing",
  links: "takes",
  sectorEffects: "takes",
  groupEffect: "declines",
  "name.clockSteps": "declines",
  "link.when": "takes",
  "link.until": "takes",
  "sectorEffect.compounds": "declines",
  "effect.rates": "takes",
  "effect.multiplier": "takes",
  "effect.addHazard": "takes",
  "effect.transfer": "takes",
  "effect.duration": "declines",
};

export interface EffectColumns {
  multiplier: Float64Array;
  addHazard: Float64Array;
  transfer: Float64Array;
  /** Place in the move table, where 0 is the model's own. −1 for an effect that has none. */
  generator: Int32Array;
}

/** A network laid out for `LookAheadChain`. Plain data, nearly all in typed arrays, so threads can share it. */
export interface LookAheadPlan {
  grid: FactorGrid;
  moves: MoveTable;
  /** The model's rate to default from each rating, for `transfer`. */
  defaultRates: Float64Array;
  /** Affine rows. A name's clock is its `clockScale` times one of them. */
  clockShapes: Float64Array;
  names: { rating: Uint8Array };
  /** Per name, its place in `kinds`. Most books have few kinds, which then stay in the processor's cache. */
  kindOf: Int32Array;
  kinds: {
    rating: Uint8Array;
    lastLiveRating: Uint8Array;
    clockShape: Int32Array;
    clockScale: Float64Array;
    /** Place among the sectors that have effects, or −1. */
    sector: Int32Array;
    /** Its clock is at most this share of its sector's fastest. */
    clockShare: Float64Array;
    /** 1 if a link depends on its live ratings. */
    watched: Uint8Array;
  };
  /** In order of source. */
  links: {
    /** Per name, its first link as a source. One more entry ends the last name's. */
    firstOf: Int32Array;
    /** Per link, its target and then its place in `linkKinds`. */
    targetAndKind: Int32Array;
    source: Int32Array;
    /** The last time at which its source can set it off. */
    until: Float64Array;
    /** Its place in the network, where the last generator wins. */
    rank: Int32Array;
    byTarget: Buckets;
  };
  /** `when` has one entry per kind and rating. */
  linkKinds: EffectColumns & { when: Uint8Array };
  sectors: EffectColumns & {
    members: Buckets;
    /** Per name, its place among its sector's members. */
    placeOf: Int32Array;
    /** Per sector, an affine row that no member's clock exceeds. */
    fastestClocks: Float64Array;
  };
  /** The names whose effects on others are active from time 0, or may be. */
  activeAtStart: Int32Array;
  /** A rough cost per path, in the units of `Compute.charge`. */
  work: number;
}

/** `dates` are the times before the horizon at which the caller looks at the names or the factors. */
export function planLookAhead(network: Network, horizon: number, dates?: Iterable<number>): LookAheadPlan {
  const { names, rates } = network;
  const inDefault = defaultRating(network);
  const generators = new Catalogue<Matrix>(String);
  generators.placeOf(rates);
  const { sectors, sectorOf } = planSectors(network, generators);
  const { links, linkKinds, watched } = planLinks(network, generators);
  const grid = factorGrid(network, horizon, dates);
  return {
    grid,
    moves: moveTable(generators.values),
    defaultRates: Float64Array.from(rates, (row) => row[inDefault]),
    names: { rating: Uint8Array.from(names, ({ rating }) => rating) },
    ...planNames(names, sectorOf, sectors.fastestClocks, watched),
    links,
    linkKinds,
    sectors,
    activeAtStart: Int32Array.from(range(names.length).filter((at) => watched[at] || names[at].rating === inDefault)),
    work: grid.work + chainWork(network, horizon),
  };
}

function effectColumns(effects: Effect[], generators: Catalogue<Matrix>): EffectColumns {
  return {
    multiplier: Float64Array.from(effects, ({ multiplier }) => multiplier),
    addHazard: Float64Array.from(effects, ({ addHazard }) => addHazard),
    transfer: Float64Array.from(effects, ({ transfer }) => transfer),
    generator: Int32Array.from(effects, ({ rates }) => (rates ? generators.placeOf(rates) : -1)),
  };
}

function planNames(names: Name[], sectorOf: number[], fastestClocks: Float64Array, watched: Uint8Array) {
  const catalogue = new Catalogue<number>((place) => {
    const { rating, lastLiveRating, clock } = names[place];
    return `${rating} ${lastLiveRating} ${sectorOf[place]} ${watched[place]} ${affineRow(clock).join()}`;
  });
  const kindOf = Int32Array.from(range(names.length).map((place) => catalogue.placeOf(place)));
  const examples = catalogue.values;
  const clocks = examples.map((place) => affineRow(names[place].clock));
  const clockScale = Float64Array.from(clocks, (clock) => Math.max(...clock));
  const shapes = new Catalogue<number[]>(String);
  const shareOfFastest = (clock: number[], sector: number) =>
    sector < 0 ? 0 : Math.max(...clock.map((weight, k) => weight / (fastestClocks[sector * clock.length + k] || 1)));
  const kinds = {
    rating: Uint8Array.from(examples, (place) => names[place].rating),
    lastLiveRating: Uint8Array.from(examples, (place) => names[place].lastLiveRating),
    clockShape: Int32Array.from(clocks, (clock, kind) => shapes.placeOf(clock.map((x) => x / (clockScale[kind] || 1)))),
    clockScale,
    sector: Int32Array.from(examples, (place) => sectorOf[place]),
    clockShare: Float64Array.from(clocks, (clock, kind) => shareOfFastest(clock, sectorOf[examples[kind]])),
    watched: Uint8Array.from(examples, (place) => watched[place]),
  };
  return { kindOf, kinds, clockShapes: Float64Array.from(shapes.values.flat()) };
}

function planLinks({ names, links: all }: Network, generators: Catalogue<Matrix>) {
  const active = all.filter(({ effect }) => !isInert(effect));
  const watched = new Uint8Array(names.length);
  for (const { source, when } of active) if (when.indexOf(true) < when.length - 1) watched[source] = 1;
  const bySource = bucketsOf(
    active.map(({ source }) => source),
    names.length,
  );
  const sorted = Array.from(bySource.items, (place) => active[place]);
  const [conditions, effects, shared] = [new Catalogue<boolean[]>(), new Catalogue<Effect>(), effectSharer()];
  const kinds = new Catalogue<Link>(
    ({ when, effect }) => conditions.placeOf(when) * sorted.length + effects.placeOf(shared(effect)),
  );
  const targetAndKind = new Int32Array(2 * sorted.length);
  sorted.forEach((link, place) => {
    targetAndKind[2 * place] = link.target;
    targetAndKind[2 * place + 1] = kinds.placeOf(link);
  });
  const links = {
    firstOf: bySource.starts,
    targetAndKind,
    source: bySource.items.map((place) => active[place].source),
    until: Float64Array.from(sorted, ({ until = Infinity }) => until),
    rank: bySource.items,
    byTarget: bucketsOf(
      sorted.map(({ target }) => target),
      names.length,
    ),
  };
  const linkKinds = {
    ...effectColumns(
      kinds.values.map(({ effect }) => effect),
      generators,
    ),
    when: Uint8Array.from(
      kinds.values.flatMap(({ when }) => when),
      Number,
    ),
  };
  return { links, linkKinds, watched };
}

function planSectors({ names, factors, sectorEffects }: Network, generators: Catalogue<Matrix>) {
  const active = sectorEffects.filter(({ effect }) => !isInert(effect));
  const bySector = groupBy(active, ({ sector }): string | undefined => sector);
  const places = new Map([...bySector.keys()].map((sector, place) => [sector, place]));
  const sectorOf = names.map(({ sector }) => places.get(sector) ?? -1);
  const width = factors.length + 1;
  const fastestClocks = new Float64Array(places.size * width);
  sectorOf.forEach((sector, name) => {
    if (sector < 0) return;
    affineRow(names[name].clock).forEach((weight, k) => {
      fastestClocks[sector * width + k] = Math.max(fastestClocks[sector * width + k], weight);
    });
  });
  const effects = [...bySector.values()].map((own) => own.map(({ effect }) => effect).reduce(combine, NO_EFFECT));
  const members = bucketsOf(sectorOf, places.size);
  const placeOf = new Int32Array(places.size > 0 ? names.length : 0);
  members.items.forEach((name, at) => (placeOf[name] = at - members.starts[sectorOf[name]]));
  return { sectors: { ...effectColumns(effects, generators), members, placeOf, fastestClocks }, sectorOf };
}

const combine = (first: Effect, second: Effect): Effect => ({
  rates: second.rates ?? first.rates,
  multiplier: Math.min(LARGEST_MULTIPLIER, first.multiplier * second.multiplier),
  addHazard: first.addHazard + second.addHazard,
  duration: Infinity,
  transfer: first.transfer + second.transfer,
});
