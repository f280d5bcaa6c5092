// A large basket is nearly all live names with one standing, whose every move ends the contract.
import { groupBy, range } from "../../common/lists.ts";
import { defaultRating } from "../../model/network.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import type { Pressure, Speeds } from "./pressure.ts";
import type { JointSpace, StateCursor } from "./space.ts";
import { ENDS, sourceRoles, type Standing } from "./standings.ts";

/** The name at `place`, which holds `rating`, makes a move that ends the contract. */
export type ExitVisitor = (state: number, rate: number, place: number, rating: number) => void;

/** Gives a function that visits those names' exits in the cursor's state. */
export function fixedExits(
  space: JointSpace,
  { speeds, cursor, pressure }: { speeds: Speeds; cursor: StateCursor; pressure: Pressure },
  exit?: ExitVisitor,
): (state: number) => void {
  const { network, standings } = space;
  const fixed = range(standings.length).filter(
    (place) => standings[place].list.length === 1 && standings[place].list[0].next.includes(ENDS),
  );
  if (!exit || fixed.length === 0) return () => undefined;
  const ratings = fixed.map((place) => standings[place].list[0].rating);
  /** Per name, the generator that its rates of ending the contract upward and downward were last summed from. */
  const summed: (Matrix | undefined)[] = fixed.map(() => undefined);
  const [upward, downward, rates] = range(3).map(() => new Float64Array(fixed.length));
  const sumRates = (index: number, generator: Matrix) => {
    const { next, rating } = standings[fixed[index]].list[0];
    summed[index] = generator;
    upward[index] = downward[index] = 0;
    for (let to = 0; to < network.ratings.length; to++) {
      if (next[to] === ENDS) (to > rating ? downward : upward)[index] += generator[rating][to];
    }
  };
  const renewRates = () => {
    for (let index = 0; index < fixed.length; index++) {
      const place = fixed[index];
      pressure.gather(place);
      if (summed[index] !== pressure.generator) sumRates(index, pressure.generator);
      rates[index] = speeds.clocks[place] * (upward[index] + pressure.multiplier * downward[index]) + pressure.hazard;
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
function watchEffects({ network, standings }: JointSpace, cursor: StateCursor): () => boolean {
  const inDefault = defaultRating(network);
  const roles = sourceRoles(network);
  const linksFrom = groupBy(network.links, ({ source }) => source);
  const sources = range(roles.length).filter((place) => roles[place] !== undefined && standings[place].list.length > 1);
  /** Per source and standing, the first of its standings that acts on others in the same way. */
  const stances = sources.map((place) => {
    const { list } = standings[place];
    const transfers = roles[place];
    const actAlike = ({ rating: a }: Standing, { rating: b }: Standing) =>
      (a === inDefault) === (b === inDefault) && (linksFrom.get(place) ?? []).every(({ when }) => when[a] === when[b]);
    return list.map((standing, held) => (transfers ? held : list.findIndex((other) => actAlike(standing, other))));
  });
  let last: number[] | undefined;
  return () => {
    const before = last;
    last = sources.map((place, source) => stances[source][cursor.held[place]]);
    return !before || last.some((stance, source) => stance !== before[source]);
  };
}
