import { sum } from "../../common/lists.ts";
import type { Network } from "../../model/network.ts";
import { statesOfNames, type Interest, type NameState, type NameStates } from "./name-states.ts";

export const MOST_STATES = 2 ** 21;
/** At 12 bytes each. */
export const MOST_MOVES = 6e7;

/**
 * The joint states of a network's names while a contract runs: those with fewer than `nth` members triggered. They
 * are numbered in dictionary order of the names' states, so state 0 is the start. Before a first jump every member
 * has one name state only, which is the first-event reduction (Bielecki and Rutkowski, Lemma 2.7).
 */
export interface JointSpace {
  network: Network;
  nameStates: NameStates[];
  /** How many members may be triggered. */
  allowance: number;
  /** `counts[i][a]` is the number of joint states of the names from i on with at most `a` of them triggered. */
  counts: number[][];
  states: number;
  /** At least the number of moves between states. */
  moves: number;
}

/** Undefined if it would have more than MOST_STATES states or MOST_MOVES moves. */
export function jointSpace(network: Network, interest: Interest = {}): JointSpace | undefined {
  const nameStates = statesOfNames(network, interest);
  const allowance = (interest.rule?.nth ?? 1) - 1;
  const counts = new Array<number[]>(nameStates.length + 1);
  counts[nameStates.length] = new Array<number>(allowance + 1).fill(1);
  // The moves that leave those states: the ones that trigger nobody, and the ones that do.
  let plainMoves = counts[nameStates.length].map(() => 0);
  let triggerMoves = plainMoves;
  for (let place = nameStates.length - 1; place >= 0; place--) {
    const { list, untriggered } = nameStates[place];
    const later = counts[place + 1];
    const extend = (totals: number[], before = untriggered, after = list.length - untriggered) =>
      totals.map((total, allowed) => before * total + (allowed > 0 ? after * totals[allowed - 1] : 0));
    const addMoves = (totals: number[], triggering: boolean) => {
      const perState = list.map((nameState) => movesOf(nameState, triggering));
      const own = extend(later, sum(perState.slice(0, untriggered)), sum(perState.slice(untriggered)));
      return extend(totals).map((total, allowed) => total + own[allowed]);
    };
    counts[place] = extend(later);
    if (counts[place][allowance] > MOST_STATES) return undefined;
    plainMoves = addMoves(plainMoves, false);
    if (allowance > 0) triggerMoves = addMoves(triggerMoves, true);
  }
  const moves = plainMoves[allowance] + (allowance > 0 ? triggerMoves[allowance - 1] : 0);
  return moves > MOST_MOVES
    ? undefined
    : { network, nameStates, allowance, counts, states: counts[0][allowance], moves };
}

const movesOf = ({ next, triggers }: NameState, triggering: boolean) =>
  next.filter((place, to) => place >= 0 && triggers[to] === triggering).length;

/** One joint state after another, in order. It starts at state 0. */
export class StateCursor {
  /** Per name, its place among its states. */
  readonly held: number[];
  readonly ratings: number[];
  readonly lastLiveRatings: number[];
  /** How many members are triggered. */
  triggered = 0;

  constructor(private readonly space: JointSpace) {
    this.held = space.nameStates.map(() => 0);
    this.ratings = space.nameStates.map(({ list }) => list[0].rating);
    this.lastLiveRatings = space.nameStates.map(({ list }) => list[0].lastLiveRating);
  }

  advance(): void {
    const { nameStates, allowance } = this.space;
    for (let place = nameStates.length - 1; place >= 0; place--) {
      const { list, untriggered } = nameStates[place];
      if (list.length === 1) continue;
      if (this.held[place] >= untriggered) this.triggered--;
      const end = this.triggered < allowance ? list.length : untriggered;
      const next = this.held[place] + 1 < end ? this.held[place] + 1 : 0;
      this.held[place] = next;
      this.ratings[place] = list[next].rating;
      this.lastLiveRatings[place] = list[next].lastLiveRating;
      if (next >= untriggered) this.triggered++;
      if (next > 0) return;
    }
  }
}
