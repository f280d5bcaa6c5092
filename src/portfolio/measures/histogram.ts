import { checkBetween } from "../../common/checks.ts";
import { badInput } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { probabilityAbove, type LossDistribution } from "./distribution.ts";

const MOST_BINS = 1000;
const LARGEST_BOUND = 1e30;

export interface Binning {
  bins: number;
  /** The least loss, if omitted. */
  from?: number;
  /** The greatest loss, if omitted. */
  to?: number;
}

/** Losses above `from`, up to and including `to`. The first bin includes its `from` too. */
export interface Bin {
  from: number;
  to: number;
  probability: number;
  standardError: number;
  probabilityAbove: number;
}

export function checkBinning(binning: Binning): Binning {
  const { bins, from = -LARGEST_BOUND, to = LARGEST_BOUND } = binning;
  checkBetween("bins", bins, 1, MOST_BINS);
  checkBetween("from", from, -LARGEST_BOUND, LARGEST_BOUND);
  checkBetween("to", to, -LARGEST_BOUND, LARGEST_BOUND);
  if (from >= to)
    throw badInput(`from (${from}) must be less than to (${to}).`, {
      reason: "EMPTY_RANGE",
      path: "from",
      values: { from, to },
    });
  return binning;
}

/** One histogram per distribution, all on the same bins. */
export function histograms({
  distributions,
  binning,
}: {
  distributions: LossDistribution[];
  binning: Binning;
}): Bin[][] {
  const least = Math.min(...distributions.map(({ sorted }) => sorted[0]));
  const greatest = Math.max(...distributions.map(({ sorted }) => sorted[sorted.length - 1]));
  const from = binning.from ?? Math.min(least, binning.to ?? least);
  const to = binning.to ?? Math.max(greatest, from);
  const bins = to > from ? binning.bins : 1;
  const edges = [...range(bins).map((bin) => from + ((to - from) * bin) / bins), to];
  return distributions.map((distribution) => histogram(distribution, edges));
}

function histogram(distribution: LossDistribution, edges: number[]): Bin[] {
  const { losses, weights, totalWeight } = distribution;
  const bins = edges.length - 1;
  const sums = new Float64Array(bins);
  const squares = new Float64Array(bins);
  let allSquares = 0;
  losses.forEach((loss, path) => {
    const weight = weights ? weights[path] : 1;
    allSquares += weight * weight;
    if (loss < edges[0] || loss > edges[bins]) return;
    let bin = Math.min(bins - 1, Math.floor((bins * (loss - edges[0])) / (edges[bins] - edges[0])) || 0);
    while (bin > 0 && loss <= edges[bin]) bin--;
    while (loss > edges[bin + 1]) bin++;
    sums[bin] += weight;
    squares[bin] += weight * weight;
  });
  return range(bins).map((bin) => {
    const probability = sums[bin] / totalWeight;
    const variance = squares[bin] * (1 - probability) ** 2 + Math.max(0, allSquares - squares[bin]) * probability ** 2;
    return {
      from: edges[bin],
      to: edges[bin + 1],
      probability,
      standardError: Math.sqrt(variance) / totalWeight,
      probabilityAbove: probabilityAbove(distribution, edges[bin + 1]),
    };
  });
}
