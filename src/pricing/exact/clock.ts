// A clock as the exact engines take it. Its fixed part, which no factor moves, may step in time.
import { scaleAffine, type Affine } from "../../model/factors.ts";
import type { Name } from "../../model/network.ts";
import { asSteps } from "../../model/term-structures.ts";
import { knotsOf, scaleSteps, stepAt, stepIntegral, type Steps } from "../../numerics/steps.ts";

export interface Clock extends Affine {
  /** If there are any, they are the fixed part, and the constant is zero. */
  steps?: Steps;
}

export function clockOf({ clock, clockSteps }: Pick<Name, "clock" | "clockSteps">): Clock {
  return clockSteps ? steppedClock(asSteps(clockSteps), clock.weights) : clock;
}

export const steppedClock = (steps: Steps, weights: number[]): Clock =>
  steps.knots.length === 0 ? { constant: steps.values[0], weights } : { constant: 0, weights, steps };

export const scaleClock = (clock: Clock, factor: number): Clock =>
  clock.steps ? { ...scaleAffine(clock, factor), steps: scaleSteps(clock.steps, factor) } : scaleAffine(clock, factor);

export const fixedAt = ({ constant, steps }: Clock, time: number) => (steps ? stepAt(steps, time) : constant);

/** From time 0. */
export const fixedIntegral = ({ constant, steps }: Clock, time: number) =>
  steps ? stepIntegral(steps, time) : constant * time;

export const largestFixed = ({ constant, steps }: Clock) =>
  steps ? Math.max(...steps.values.map(Math.abs)) : Math.abs(constant);

/** The times before the horizon at which one of the clocks steps. */
export const stepTimes = (clocks: readonly Clock[], horizon: number) =>
  knotsOf(clocks.map(({ steps }) => steps)).filter((knot) => knot < horizon);
