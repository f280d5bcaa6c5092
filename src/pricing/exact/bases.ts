// Every rate of a joint chain is linear in a few clocks. These are the ways to choose them.
import { range } from "../../common/lists.ts";
import { isConstant } from "../../model/factors.ts";
import type { Network } from "../../model/network.ts";
import { isLive } from "../influence.ts";
import type { Speeds } from "../joint/active-effects.ts";
import { sourceRoles } from "../joint/name-states.ts";
import { clockOf, fixedAt, scaleClock, steppedClock, stepTimes, type Clock } from "./clock.ts";

export interface Basis {
  clock: Clock;
  speeds: Speeds;
}

/** The names' clocks. One that can move nothing stands still. */
export function activeClocks(network: Network): Clock[] {
  const transfers = sourceRoles(network);
  return network.names.map((name, place) =>
    isLive(network, place) || transfers[place] ? clockOf(name) : scaleClock(name.clock, 0),
  );
}

/** One for each stretch of time between the `knots`: the calendar, for as long as that stretch lasts. */
export function calendarBases({ factors }: Network, clocks: Clock[], knots: number[], horizon: number): Basis[] {
  const ends = [...knots, horizon];
  return ends.map((end, stretch) => ({
    clock: steppedClock(
      { knots, values: ends.map((_, other) => Number(other === stretch)) },
      factors.map(() => 0),
    ),
    speeds: { clocks: clocks.map((clock) => fixedAt(clock, end)), calendar: 1 },
  }));
}

/** One for each factor. */
export function factorBases({ factors }: Network, clocks: Clock[]): Basis[] {
  return range(factors.length).map((factor) => ({
    clock: { constant: 0, weights: factors.map((_, other) => Number(other === factor)) },
    speeds: { clocks: clocks.map(({ weights }) => weights[factor]), calendar: 0 },
  }));
}

/** The one random clock that every rate is a multiple of, if there is one. */
export function randomBasis(network: Network, clocks: Clock[], horizon: number): Basis | undefined {
  const random = clocks.find((clock) => !isConstant(clock));
  if (!random || [...network.links, ...network.sectorEffects].some(({ effect }) => effect.addHazard > 0))
    return undefined;
  const lead = random.weights.findIndex((weight) => weight > 0);
  const ratios = clocks.map(({ weights }) => weights[lead] / random.weights[lead]);
  const near = (a: number, b: number) => Math.abs(a - b) <= 1e-13 * a;
  const times = [...stepTimes(clocks, horizon), horizon];
  const proportional = clocks.every(
    (clock, place) =>
      times.every((time) => near(fixedAt(clock, time), ratios[place] * fixedAt(random, time))) &&
      clock.weights.every((weight, factor) => near(weight, ratios[place] * random.weights[factor])),
  );
  return proportional ? { clock: random, speeds: { clocks: ratios, calendar: 0 } } : undefined;
}
