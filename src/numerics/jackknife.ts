import { simulated } from "./estimate.ts";

/**
 * Any smooth function of simulated means, with its standard errors: the jackknife, leaving out one batch of paths at a
 * time. Ratios, differences and roots thus get errors that allow for their parts' correlation.
 *
 * `totals` holds each batch's sums, one batch after another. `edges` are the batches' first paths, then the end.
 */
export function jackknife(totals: Float64Array, edges: number[], conclude: (means: Float64Array) => number[]) {
  const batches = edges.length - 1;
  const paths = edges[batches] - edges[0];
  const size = totals.length / batches;
  const overall = new Float64Array(size);
  for (let at = 0; at < totals.length; at++) overall[at % size] += totals[at];
  const means = overall.map((total) => total / paths);
  const values = conclude(means);
  const shifts = new Float64Array(values.length);
  const squares = new Float64Array(values.length);
  for (let batch = 0; batch < batches; batch++) {
    const rest = paths - (edges[batch + 1] - edges[batch]);
    conclude(overall.map((total, place) => (total - totals[batch * size + place]) / rest)).forEach((value, place) => {
      shifts[place] += value - values[place];
      squares[place] += (value - values[place]) ** 2;
    });
  }
  const estimates = values.map((value, place) => {
    const spread = Math.max(0, squares[place] - shifts[place] ** 2 / batches);
    return simulated(value, Math.sqrt((spread * (batches - 1)) / batches));
  });
  return { means, estimates };
}
