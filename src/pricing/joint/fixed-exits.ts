// A large basket is nearly all live names with one name state, whose every move ends the contract.
import { groupBy, range } from "../../common/lists.ts";
import { defaultRating } from "../../model/network.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import type { ActiveEffects, Speeds } from "./active-effects.ts";
import type { JointSpace, StateCursor } from "./space.ts";
import { ENDS, sourceRoles, type NameState } from "./name-states.ts";

/** The name at `place`, which holds `rating`, makes a move that ends the contract. */
export type ExitVisitor = (state: number, rate: number, place: number, rating: number) => void;

/** Gives a function that visits those names' exits in the cursor's state. */
export function fixedExits(
  space: JointSpace,
  { speeds, cursor, effects }: { speeds: Speeds; cursor: StateCursor; effects: ActiveEffects },
  exit?: ExitVisitor,
): (state: number) => void {
  const { network, nameStates } = space;
  const fixed = range(nameStates.length).filter(
    (place) => nameStates[place].list.length === 1 && nameStates[place].list[0].next.includes(ENDS),
  );
  if (!exit || fixed.length === 0) return () => undefined;
  const ratings = fixed.map((place) => nameStates[place].list[0].rating);
  /** Per name, the generator that its rates of ending the contract upward and downward were last summed from. */
  const summed: (Matrix | undefined)[] = fixed.map(() => undefined);
  const [upward, downward, rates] = range(3).map(() => new Float64Array(fixed.length));
  const sumRates = (index: number, generator: Matrix) => {
    const { next, rating } = nameStates[fixed[index]].list[0];
    summed[index] = generator;
    upward[index] = downward[index] = 0;
    for (let to = 0; to < network.ratings.length; to++) {
      if (next[to] === ENDS) (to > rating ? downward : upward)[index] += generator[rating][to];
    }
  };
  const renewRates = () => {
    for (let index = 0; index < fixed.length; index++) {
      const place = fixed[index];
      effects.gather(place);
      if (summed[index] !== effects.generator) sumRates(index, effects.generator);
      rates[index] = speeds.clocks[place] * (upward[index] + effects.multiplier * downward[index]) + effects.hazard;
    }
  };
  const effectsHaveChanged = watchEffects(space, cursor);
  return (state) => {
    if (effectsHaveChanged()) renewRates();
    for (let index = 0; index < fixed.length; index++) {
      if (rates[index] > 0) exit(state, rates[index], fixed[index], ratings[index]);
    }
  };
}

/** Gives a function that says whether any effect may differ from its last call. Most moves switch no link. */
function watchEffects({ network, nameStates }: JointSpace, cursor: StateCursor): () => boolean {
  const inDefault = defaultRating(network);
  const roles = sourceRoles(network);
  const linksFrom = groupBy(network.links, ({ source }) => source);
  const sources = range(roles.length).filter(
    (place) => roles[place] !== undefined && nameStates[place].list.length > 1,
  );
  /** Per source and name state, the first of its states that acts on others in the same way. */
  const stances = sources.map((place) => {
    const { list } = nameStates[place];
    const transfers = roles[place];
    const actAlike = ({ rating: a }: NameState, { rating: b }: NameState) =>
      (a === inDefault) === (b === inDefault) && (linksFrom.get(place) ?? []).every(({ when }) => when[a] === when[b]);
    return list.map((nameState, held) => (transfers ? held : list.findIndex((other) => actAlike(nameState, other))));
  });
  let last: number[] | undefined;
  return () => {
    const before = last;
    last = sources.map((place, source) => stances[source][cursor.held[place]]);
    return !before || last.some((stance, source) => stance !== before[source]);
  };
}
