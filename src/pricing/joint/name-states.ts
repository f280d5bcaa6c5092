// A name's share of the joint state, with every distinction dropped that nothing reads.
import { range } from "../../common/lists.ts";
import { defaultRating, type Name, type Network } from "../../model/network.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { isTriggered, mayHold, type StopRule } from "../stop-rule.ts";

export interface NameState {
  rating: number;
  /** In default, any one of the ratings that make no difference. */
  lastLiveRating: number;
  /** Per rating, the name state that a move to it leads to: NO_MOVE, ENDS or a place among the name's states. */
  next: number[];
  /** Per rating, whether a move to it triggers the name. */
  triggers: boolean[];
}

export const NO_MOVE = -1;
/** The move ends the contract. */
export const ENDS = -2;

export interface NameStates {
  /** The starting one, then the other untriggered ones, then the triggered. */
  list: NameState[];
  untriggered: number;
}

export interface Interest {
  rule?: StopRule;
  /** Defaults are told apart by the rating held before them only where this gives different values. */
  distinguish?: (place: number, lastLiveRating: number) => number;
}

/** The model's generator and every one that can replace it. */
export const generatorsOf = ({ rates, links, sectorEffects }: Network): Matrix[] => [
  ...new Set([
    rates,
    ...links.map(({ effect }) => effect.rates ?? rates),
    ...sectorEffects.map(({ effect }) => effect.rates ?? rates),
  ]),
];

/** Per name, undefined if it is the source of no effect, else whether one of its effects has a transfer. */
export function sourceRoles({ names, links, sectorEffects }: Network): (boolean | undefined)[] {
  const roles = names.map(({ sector }) => {
    const effects = sectorEffects.filter((candidate) => candidate.sector === sector);
    return effects.length > 0 ? effects.some(({ effect }) => effect.transfer > 0) : undefined;
  });
  for (const { source, effect } of links) roles[source] = roles[source] === true || effect.transfer > 0;
  return roles;
}

export function statesOfNames(network: Network, { rule, distinguish }: Interest): NameStates[] {
  const defaultPlace = defaultRating(network);
  const generators = generatorsOf(network);
  const possible = network.rates.map((row, from) =>
    row.map(
      (_, to) => from !== defaultPlace && (to === defaultPlace || generators.some((rates) => rates[from][to] > 0)),
    ),
  );
  const roles = sourceRoles(network);
  return network.names.map((name, place) => {
    const transfers = roles[place];
    const alike = (a: number, b: number) =>
      distinguish?.(place, a) === distinguish?.(place, b) &&
      (!transfers || network.rates[a][defaultPlace] === network.rates[b][defaultPlace]);
    const isMember = rule !== undefined && place < rule.members;
    return statesOf(name, possible, {
      alike,
      mayHold: (rating) => mayHold(network, rule, place, name.rating, rating),
      triggers: (rating) => isMember && isTriggered(rule.trigger, name.rating, rating, defaultPlace),
      idleOnceTriggered: transfers === undefined,
    });
  });
}

interface Role {
  /** Whether defaults from these two ratings are the same to everyone. */
  alike(a: number, b: number): boolean;
  mayHold(rating: number): boolean;
  triggers(rating: number): boolean;
  idleOnceTriggered: boolean;
}

/** The states that the name can reach: first without being triggered, then after. */
function statesOf(name: Name, possible: boolean[][], role: Role): NameStates {
  const defaultPlace = possible.length - 1;
  const list: NameState[] = [];
  const placeOf = (from: number, rating: number, lastLiveRating: number) => {
    for (let place = from; place < list.length; place++) {
      const held = list[place];
      if (held.rating === rating && (rating !== defaultPlace || role.alike(held.lastLiveRating, lastLiveRating)))
        return place;
    }
    return (
      list.push({ rating, lastLiveRating, next: possible.map(() => NO_MOVE), triggers: possible.map(() => false) }) - 1
    );
  };
  const move = (first: number, nameState: NameState, to: number) =>
    role.mayHold(to) ? placeOf(first, to, to === defaultPlace ? nameState.rating : to) : ENDS;
  const movesOf = ({ rating }: NameState) => range(defaultPlace + 1).filter((to) => possible[rating][to]);

  placeOf(0, name.rating, name.lastLiveRating);
  for (const nameState of list) {
    for (const to of movesOf(nameState)) {
      if (role.triggers(to)) nameState.triggers[to] = true;
      else nameState.next[to] = move(0, nameState, to);
    }
  }
  const untriggered = list.length;
  for (let place = 0; place < list.length; place++) {
    const nameState = list[place];
    for (const to of movesOf(nameState)) {
      if (place < untriggered && !nameState.triggers[to]) continue;
      // A triggered member that affects nobody is as good as defaulted.
      nameState.next[to] = move(untriggered, nameState, role.idleOnceTriggered && role.mayHold(to) ? defaultPlace : to);
    }
  }
  return { list, untriggered };
}
