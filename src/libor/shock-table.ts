import { product, range } from "../common/lists.ts";
import { dot, type Matrix } from "../numerics/matrix.ts";
import { standardDeviation } from "./levy.ts";
import { periodCount, stepLength, type LiborModel } from "./model.ts";

/** Standard deviations of the shock that damping keeps room for. */
const STRESS = 4.5;

/**
 * What the shocks of one period's steps do, at the nodes of the drivers' product rule and at the stress points.
 * A growth is exp(loading · shock). Each table starts at the first unfixed period and has the points innermost.
 */
export interface ShockTable {
  /** Under the terminal measure. */
  weights: Float64Array;
  /** By node, then by driver. */
  nodes: Float64Array;
  /** By period. */
  rateGrowth: Float64Array;
  /** By period, then by class. */
  spreadGrowth: Float64Array;
  stressGrowth: Float64Array;
  stressPoints: number;
}

/** By period and class, then by driver. */
export const spreadLoadings = (model: LiborModel): Matrix =>
  range(periodCount(model)).flatMap((period) => model.classes.map(({ spreadVolatility }) => spreadVolatility[period]));

export function shockTable(model: LiborModel, period: number): ShockTable {
  const drivers = model.drivers[period];
  const nodes = combinations(drivers.map(({ rule }) => rule.nodes));
  const weights = combinations(drivers.map(({ rule }) => rule.weights));
  const stresses = combinations(
    drivers.map(({ piece, rule }) => {
      const far = STRESS * standardDeviation(piece, stepLength(model, period));
      return [Math.min(-far, ...rule.nodes), Math.max(far, ...rule.nodes)];
    }),
  );
  const spreads = spreadLoadings(model).slice((period + 1) * model.classes.length);
  return {
    weights: Float64Array.from(weights, product),
    nodes: Float64Array.from(nodes.flat()),
    rateGrowth: growthTable(model.volatility.slice(period + 1), nodes),
    spreadGrowth: growthTable(spreads, nodes),
    stressGrowth: growthTable(spreads, stresses),
    stressPoints: stresses.length,
  };
}

/** Every way of taking one value from each list. */
const combinations = (lists: Matrix) =>
  lists.reduce<Matrix>((heads, list) => heads.flatMap((head) => list.map((value) => [...head, value])), [[]]);

function growthTable(loadings: Matrix, shocks: Matrix): Float64Array {
  const table = new Float64Array(loadings.length * shocks.length);
  let at = 0;
  for (const loading of loadings) for (const shock of shocks) table[at++] = Math.exp(dot(loading, shock));
  return table;
}
