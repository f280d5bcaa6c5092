// The generator of the joint Markov chain of all the names' ratings. At most one name moves at a time, at the rates that
// model/effects.ts gives in the joint state.
import { range } from "../../common/lists.ts";
import { defaultRating } from "../../model/network.ts";
import type { SparseChain } from "../exact/sparse-chain.ts";
import { fixedExits, type ExitVisitor } from "./fixed-exits.ts";
import { ActiveEffects, type Speeds } from "./active-effects.ts";
import { StateCursor, type JointSpace } from "./space.ts";
import { ENDS, NO_MOVE } from "./name-states.ts";

interface MoveVisitor {
  /** The name at `place` moves to `rating`, which takes the chain from `state` to `target`. */
  move?(state: number, target: number, rate: number, place: number, rating: number): void;
  exit?: ExitVisitor;
}

/** Visits every move with a positive rate, state by state in ascending order. */
export function forEachMove(space: JointSpace, speeds: Speeds, visitor: MoveVisitor): void {
  const { nameStates, allowance, counts } = space;
  const defaultPlace = defaultRating(space.network);
  const cursor = new StateCursor(space);
  const effects = new ActiveEffects(space.network, speeds, cursor);

  /** How many states come before those in which a name holds `name state`, among those that agree on earlier names. */
  const offset = (place: number, nameState: number, allowed: number) => {
    const later = counts[place + 1];
    const { untriggered } = nameStates[place];
    if (nameState < untriggered) return nameState * later[allowed];
    return untriggered * later[allowed] + (nameState - untriggered) * later[allowed - 1];
  };

  const moving = range(nameStates.length)
    .filter((place) => nameStates[place].list.length > 1)
    .reverse();
  const visitFixed = fixedExits(space, { speeds, cursor, effects }, visitor.exit);

  for (let state = 0; state < space.states; state++, cursor.advance()) {
    effects.countDefaults();
    visitFixed(state);
    const spare = allowance - cursor.triggered;
    // Going backward: how many of the names from `place` on may be triggered, and how the number of the state changes
    // through the later names if that is one fewer.
    let allowed = spare;
    let tightening = 0;
    for (const place of moving) {
      const held = cursor.held[place];
      const { rating, next, triggers } = nameStates[place].list[held];
      if (held >= nameStates[place].untriggered) allowed++;
      const own = held === 0 ? 0 : offset(place, held, allowed);
      if (rating !== defaultPlace) {
        effects.gather(place);
        const row = effects.generator[rating];
        const clock = speeds.clocks[place];
        const downward = clock * effects.multiplier;
        let exitRate = 0;
        for (let to = 0; to <= defaultPlace; to++) {
          if (next[to] === NO_MOVE) continue;
          const rate = row[to] * (to > rating ? downward : clock) + (to === defaultPlace ? effects.hazard : 0);
          if (next[to] === ENDS || (triggers[to] && spare === 0)) exitRate += rate;
          else if (rate > 0 && visitor.move) {
            const target = state - own + offset(place, next[to], allowed) + (triggers[to] ? tightening : 0);
            visitor.move(state, target, rate, place, to);
          }
        }
        if (exitRate > 0) visitor.exit?.(state, exitRate, place, rating);
      }
      if (spare > 0) tightening += offset(place, held, allowed - 1) - own;
    }
  }
}

/** The sparse generator. `onExit` sees the moves that end the contract, which leave the chain. */
export function jointChain(space: JointSpace, speeds: Speeds, onExit?: ExitVisitor): SparseChain {
  const firstMove = new Int32Array(space.states + 1);
  const targets = new Int32Array(space.moves);
  const rates = new Float64Array(space.moves);
  const leaving = new Float64Array(space.states);
  let moves = 0;
  forEachMove(space, speeds, {
    move(state, target, rate) {
      targets[moves] = target;
      rates[moves++] = rate;
      firstMove[state + 1]++;
      leaving[state] += rate;
    },
    exit(state, rate, place, rating) {
      leaving[state] += rate;
      onExit?.(state, rate, place, rating);
    },
  });
  for (let state = 0; state < space.states; state++) firstMove[state + 1] += firstMove[state];
  return { start: 0, firstMove, targets, rates, leaving };
}

/** Work units for one `forEachMove`. */
export function visitWork({ states, network }: JointSpace): number {
  return states * (network.names.length * (3 + network.ratings.length) + network.links.length);
}
