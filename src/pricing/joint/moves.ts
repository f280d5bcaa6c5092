import { range } from "../../common/lists.ts";
import { defaultRating } from "../../model/network.ts";
import type { SparseChain } from "../exact/sparse-chain.ts";
import { fixedExits, type ExitVisitor } from "./fixed-exits.ts";
import { Pressure, type Speeds } from "./pressure.ts";
import { StateCursor, type JointSpace } from "./space.ts";
import { ENDS, NO_MOVE } from "./standings.ts";

interface MoveVisitor {
  /** The name at `place` moves to `rating`, which takes the chain from `state` to `target`. */
  move?(state: number, target: number, rate: number, place: number, rating: number): void;
  exit?: ExitVisitor;
}

/** Visits every move with a positive rate, state by state in ascending order. */
export function forEachMove(space: JointSpace, speeds: Speeds, visitor: MoveVisitor): void {
  const { standings, allowance, counts } = space;
  const defaultPlace = defaultRating(space.network);
  const cursor = new StateCursor(space);
  const pressure = new Pressure(space.network, speeds, cursor);

  /** How many states come before those in which a name holds `standing`, among those that agree on earlier names. */
  const offset = (place: number, standing: number, allowed: number) => {
    const later = counts[place + 1];
    const { untriggered } = standings[place];
    if (standing < untriggered) return standing * later[allowed];
    return untriggered * later[allowed] + (standing - untriggered) * later[allowed - 1];
  };

  const moving = range(standings.length)
    .filter((place) => standings[place].list.length > 1)
    .reverse();
  const visitFixed = fixedExits(space, { speeds, cursor, pressure }, visitor.exit);

  for (let state = 0; state < space.states; state++, cursor.advance()) {
    pressure.countDefaults();
    visitFixed(state);
    const spare = allowance - cursor.triggered;
    // Going backward: how many of the names from `place` on may be triggered, and how the number of the state changes
    // through the later names if that is one fewer.
    let allowed = spare;
    let tightening = 0;
    for (const place of moving) {
      const held = cursor.held[place];
      const { rating, next, triggers } = standings[place].list[held];
      if (held >= standings[place].untriggered) allowed++;
      const own = held === 0 ? 0 : offset(place, held, allowed);
      if (rating !== defaultPlace) {
        pressure.gather(place);
        const row = pressure.generator[rating];
        const clock = speeds.clocks[place];
        const downward = clock * pressure.multiplier;
        let exitRate = 0;
        for (let to = 0; to <= defaultPlace; to++) {
          if (next[to] === NO_MOVE) continue;
          const rate = row[to] * (to > rating ? downward : clock) + (to === defaultPlace ? pressure.hazard : 0);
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
