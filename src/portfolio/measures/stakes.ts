// How much one more default could add to a path's loss. Paths cannot tell that of a default that none of them shows.
import { clustersOf } from "../../model/clusters.ts";
import { isInert } from "../../model/effects.ts";
import { defaultRating } from "../../model/network.ts";
import { lossAtDefault } from "../../model/exposure.ts";
import { bindBook, type Book } from "../book.ts";
import type { BookInputs } from "../inputs.ts";
import type { LossTable } from "../loss-table.ts";
import { lossCeiling } from "./ceiling.ts";

/** What an event that few paths show would cost. */
export interface Stake {
  largest: number;
  /** The most that any path can lose. */
  ceiling: number;
}

/** Before any scenario, so that one serves a whole sweep. */
export interface Stakes {
  /** Of any default. */
  loss: Stake;
  /** Of a default that an effect brings about, or of a guarantee that it takes away. */
  contagion: Stake;
  /** Of a default that calls on a guarantee, or of the guarantor's that follows. */
  guaranteeSavings: Stake;
}

const largestOf = (values: Iterable<number>) => {
  let largest = 0;
  for (const value of values) largest = Math.max(largest, value);
  return largest;
};

/** Per name, what its default would lose, and the most that it guarantees of one position. Both are 0 if certain. */
export function nameStakes({ unstressed, holdings }: Book, network = unstressed) {
  const { names, links, sectorEffects, guaranteeEffect, groupEffect } = network;
  const [loss, covered, reached] = [
    new Float64Array(names.length),
    new Float64Array(names.length),
    new Uint8Array(names.length),
  ];
  const sectors = new Set<string | undefined>(
    sectorEffects.flatMap(({ sector, effect }) => (isInert(effect) ? [] : sector)),
  );
  for (const { target, effect } of links) if (!isInert(effect)) reached[target] = 1;
  if (!isInert(guaranteeEffect)) for (const { guarantor, share } of holdings) if (share > 0) reached[guarantor] = 1;
  const uncertain = names.map(({ rating, clock, clockSteps, sector, group }, place) => {
    if (sectors.has(sector) || (group !== undefined && !isInert(groupEffect))) reached[place] = 1;
    const moves =
      reached[place] > 0 ||
      clockSteps !== undefined ||
      clock.constant > 0 ||
      clock.weights.some((weight) => weight > 0);
    return moves && rating !== defaultRating(network);
  });
  let ceiling = 0;
  for (const { name, position, guarantor, share } of holdings) {
    const inDefault = names[name].rating === defaultRating(network);
    if (!uncertain[name] && !inDefault) continue;
    const { recovery, lastLiveRating } = unstressed.names[name];
    const most = lossAtDefault(
      position,
      position.recovery ?? (inDefault ? recovery[lastLiveRating] : Math.min(...recovery)),
    );
    ceiling += most;
    if (uncertain[name]) loss[name] += most;
    if (share > 0 && (uncertain[name] || uncertain[guarantor]))
      covered[guarantor] = Math.max(covered[guarantor], share * most);
  }
  return { loss, covered, reached, uncertain, ceiling };
}

/** With the `table` of one variant, the ceiling on its own losses is exact, in migration losses and scenarios too. */
export function stakesOf(book: Book, table?: LossTable): Stakes {
  const { loss, covered, reached, uncertain, ceiling: beforeScenario } = nameStakes(book);
  const { network } = book;
  const mayLose = (name: number) => uncertain[name] || network.names[name].rating === defaultRating(network);
  const ceiling = table ? lossCeiling(table, mayLose) : beforeScenario;
  const ofReached = (guarantorsOnly: boolean) =>
    largestOf(
      loss.map((own, name) =>
        reached[name] && (!guarantorsOnly || covered[name] > 0) ? Math.max(own, covered[name]) : 0,
      ),
    );
  const strained = isInert(book.unstressed.guaranteeEffect) ? 0 : ofReached(true);
  return {
    loss: { largest: Math.max(largestOf(loss), largestOf(covered)), ceiling },
    contagion: { largest: ofReached(false), ceiling },
    guaranteeSavings: { largest: Math.max(largestOf(covered), strained), ceiling },
  };
}

export const stakesOfInputs = (inputs: BookInputs) => stakesOf(bindBook(inputs));

/** For each name at `places`, the most that one default next to it would lose because that name has defaulted. */
export function knockOnStakes(book: Book, places: number[]): number[] {
  const { network, holdings } = book;
  const { loss, covered } = nameStakes(book, network);
  const stakeOf = (name: number) => Math.max(loss[name], covered[name]);
  const stakes = new Map(places.map((place) => [place, covered[place]]));
  const raise = (source: number, target: number) => {
    const stake = stakes.get(source);
    if (stake !== undefined && source !== target) stakes.set(source, Math.max(stake, stakeOf(target)));
  };
  for (const { source, target, effect } of network.links) if (!isInert(effect)) raise(source, target);
  if (!isInert(network.guaranteeEffect)) {
    for (const { name, guarantor, share } of holdings) if (share > 0) raise(name, guarantor);
  }
  for (const { members } of clustersOf(network)) {
    const largest = members.toSorted((a, b) => stakeOf(b) - stakeOf(a)).slice(0, 2);
    for (const member of members) for (const target of largest) raise(member, target);
  }
  return places.map((place) => stakes.get(place) ?? 0);
}
