import { sum } from "../common/lists.ts";
import type { Network } from "../model/network.ts";
import { dot } from "../numerics/matrix.ts";
import { roughlyElapsed } from "./chain/chain-work.ts";

/** A step is at most this share of the mean wait for the first event, or later of the time that has passed. */
const STEP_SHARE = 1 / 8;
/** From here on, the steps that `factorGrid` takes anyway are short enough. */
const LAST_DATE = 2;

/**
 * Times to add to the factors' grid where the time of an early event matters. A hazard is constant within a step, which
 * is only right if few events fall in one. The first step is a power of 2, so that near scenarios share their grid.
 */
export function earlyDates(network: Network, horizon: number): number[] {
  const { names, rates, factors, stress } = network;
  const elapsed = roughlyElapsed(network, horizon);
  const initial = factors.map((factor) => factor.initial);
  const speedOf = (rate: typeof stress) =>
    Math.max(rate.constant + dot(rate.weights, initial), elapsed(rate) / horizon);
  const eventRate =
    Math.max(1, speedOf(stress)) * sum(names.map(({ rating, clock }) => -rates[rating][rating] * speedOf(clock)));
  const first = 2 ** Math.max(-30, Math.floor(Math.log2(STEP_SHARE / eventRate)));
  if (factors.length === 0 || !(first < LAST_DATE * STEP_SHARE)) return [];
  const dates: number[] = [];
  for (let date = first; date < Math.min(horizon, LAST_DATE); date += Math.max(first, STEP_SHARE * date))
    dates.push(date);
  return dates;
}
