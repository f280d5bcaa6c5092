import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/common/lists.ts";
import { eventRate } from "../../src/pricing/exact/sparse-chain.ts";
import { forEachMove, jointChain } from "../../src/pricing/joint/moves.ts";
import { ActiveEffects } from "../../src/pricing/joint/active-effects.ts";
import { rateBound } from "../../src/pricing/joint/rate-bound.ts";
import { jointSpace, StateCursor } from "../../src/pricing/joint/space.ts";
import { networks } from "./random-models.ts";
import { FOUR_GRADES, networkOf } from "./support.ts";

const links = [
  { source: "a", target: "b", when: ["R2", "D"], effect: { multiplier: 2 } },
  { source: "b", target: "a", effect: { transfer: 1.5 } },
  { source: "d", target: "c", effect: { addHazard: 0.1 } },
];
const names = ["a", "b", "c", "d"].map((id, place) => ({ id, rating: `R${place % 3}`, sector: place > 1 ? "s" : "t" }));
const network = networkOf(
  { generator: FOUR_GRADES, links, sectorEffects: [{ sector: "s", effect: { multiplier: 3 } }] },
  names,
);
const speeds = { clocks: [1, 2, 0.5, 1], calendar: 1 };

const rules = [
  undefined,
  ...["DEFAULT", "JUMP", "DOWNGRADE"].flatMap((trigger) =>
    [1, 2, 3].map((nth) => ({ trigger, members: 3, nth, hasSeller: nth === 2 })),
  ),
];

describe("the joint chain", () => {
  it.each(rules)("numbers its states so that each move changes one name, under %j", (rule) => {
    const space = jointSpace(network, { rule });
    const cursor = new StateCursor(space);
    const states = range(space.states).map(() => {
      const state = { held: [...cursor.held], ratings: [...cursor.ratings] };
      cursor.advance();
      return state;
    });
    expect(new Set(states.map(({ held }) => held.join())).size).toBe(space.states);
    let moves = 0;
    forEachMove(space, speeds, {
      move(state, target, _rate, place, rating) {
        moves++;
        expect(states[target].held.with(place, 0).join()).toBe(states[state].held.with(place, 0).join());
        expect(states[target].ratings[place]).toBe(rating);
      },
    });
    expect(moves).toBe(space.moves);
    expect(eventRate(jointChain(space, speeds))).toBeLessThanOrEqual(rateBound(space, speeds) + 1e-12);
  });

  it("ends a first to jump at the rates that each state's effects give", () => {
    const rule = { trigger: "JUMP", members: 2, nth: 1, hasSeller: false };
    const property = fc.property(networks({ names: 4, size: 4, mostLinks: 7 }), (random) => {
      const space = jointSpace(random, { rule });
      const exits = range(space.states).map(() => [0, 0]);
      forEachMove(space, speeds, { exit: (state, rate, place) => (exits[state][place] += rate) });
      const cursor = new StateCursor(space);
      const effects = new ActiveEffects(random, speeds, cursor);
      for (let state = 0; state < space.states; state++, cursor.advance()) {
        effects.countDefaults();
        for (const place of [0, 1]) {
          effects.gather(place);
          const from = cursor.ratings[place];
          const row = effects.generator[from];
          const perClock = sum(row.slice(0, from)) + effects.multiplier * sum(row.slice(from + 1));
          expect(exits[state][place]).toBeCloseTo(speeds.clocks[place] * perClock + effects.hazard, 10);
        }
      }
    });
    fc.assert(property, { numRuns: 200 });
  });

  it("keeps a last live rating only for the source of a transfer", () => {
    expect(jointSpace(network).nameStates.map(({ list }) => list.length)).toEqual([4, 6, 4, 4]);
  });
});
