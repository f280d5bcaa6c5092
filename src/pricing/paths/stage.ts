import { isConstant } from "../../model/factors.ts";
import type { Network } from "../../model/network.ts";
import type { FactorPath } from "../../simulation/factor-path.ts";
import type { Claim } from "../claims.ts";
import { fitDiscounting } from "../discounting.ts";
import type { OutcomeRecorder } from "./outcome-recorder.ts";

/** Claims that one run of a rating chain serves. */
export interface Stage {
  claims: Claim[];
  /** Per path. */
  work: number;
  /** A function that adds one path's amounts to the totals of each claim. */
  open(): (seed: number, path: number, totals: Float64Array[]) => void;
}

/** The paths of one network, for claims at a horizon. */
export interface Paths {
  /** Per path. */
  work: number;
  /** `run` may give no outcome for a path on which no claim pays. `factors` is there if discounting may be random. */
  open(): { factors?: FactorPath; run(seed: number, path: number): OutcomeRecorder | undefined };
}

/** Discount factors on the current path, at `dates` by their place, or at any time. */
export function pathDiscounts(network: Network, horizon: number, factors?: FactorPath) {
  const discounting = fitDiscounting(network, horizon);
  const { floating } = discounting;
  const random = !isConstant(floating);
  const floatingTo = (time: number) => (random && factors ? Math.exp(-factors.integral(floating, time)) : 1);
  return {
    at: (time: number) => Math.exp(-discounting.shift(time)) * floatingTo(time),
    onDates(dates: number[]) {
      const fixed = dates.map((date) => Math.exp(-discounting.shift(date)));
      return (place: number) => fixed[place] * floatingTo(dates[place]);
    },
  };
}
