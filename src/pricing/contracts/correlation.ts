// A swap's value against the copula's correlation. It is smooth at both ends in the angle whose squared sine that is.
import { range, sum } from "../../common/lists.ts";
import type { Network } from "../../model/network.ts";
import { findRoot } from "../../numerics/roots.ts";
import type { Valuation } from "../claims.ts";
import { lagrangeWeights } from "../exact/closed-form.ts";
import { SWAP_RESULT, swapValuation, type Swap } from "./swaps.ts";
import { together } from "./together.ts";

/** Angles between which the value is interpolated, through this many `points`. */
export interface AngleRange {
  low: number;
  high: number;
  points: number;
}

export const correlationAt = (angle: number) => Math.sin(angle) ** 2;
export const angleOf = (correlation: number) => Math.asin(Math.sqrt(correlation));

/** `swapValuation` with one correlation for all names, whatever their sectors. */
export function swapAtAngle(network: Network, swap: Swap, angle: number): Valuation {
  const copula = { ...network.copula, correlation: correlationAt(angle), sectorCorrelation: 1, sectors: undefined };
  return swapValuation({ ...network, copula }, swap);
}

/** The correlation, in the range or near it, at which the swap's value is `upfront`. */
export function correlationValuation(network: Network, swap: Swap, upfront: number, angles: AngleRange): Valuation {
  const { low, high, points } = angles;
  // Chebyshev points on [−1, 1].
  const nodes = range(points).map((node) => -Math.cos((Math.PI * node) / (points - 1)));
  const angleAt = (x: number) => low + ((high - low) * (x + 1)) / 2;
  const valuations = nodes.map((node) => swapAtAngle(network, swap, angleAt(node)));
  return together(valuations, (results) => {
    const missAt = (x: number) =>
      sum(lagrangeWeights(nodes, x).map((weight, node) => weight * results[node][SWAP_RESULT.value])) - upfront;
    const reach = [1, 1.25, 1.5, 2, 3].find((x) => missAt(-x) * missAt(x) <= 0);
    return [reach === undefined ? NaN : correlationAt(angleAt(findRoot(missAt, -reach, reach)))];
  });
}
