import type { Curve } from "../../numerics/curve.ts";
import type { Discounting } from "../discounting.ts";
import type { Clock } from "./clock.ts";

/** values[state at t], times speed(t) if there is one. */
export interface Observable {
  values: Float64Array;
  speed?: Clock;
}

/** The exact law of a chain through time, with the factors averaged out. */
export interface Evolution {
  /** Per state, E[discount to the horizon; the chain is then in it]. */
  law(horizon: number, discounting: Discounting): Float64Array;
  /** Per list of observables, t ↦ E[discount to t · their sum]. */
  curves(sums: Observable[][], horizon: number, discounting: Discounting): Curve[];
  /** Per clock of the chain and per state, the mean time by that clock that is spent there up to the horizon. */
  timeSpent(horizon: number): Float64Array[];
}

/** Per curve, the size below which rounding in its largest value hides it. */
export function floorsOf(sums: Observable[][]): number[] {
  return sums.map((observables) => {
    let largest = 0;
    for (const { values } of observables)
      for (let i = 0; i < values.length; i++) largest = Math.max(largest, values[i]);
    return 1e-3 * largest;
  });
}
