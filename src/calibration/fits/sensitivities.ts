import { range } from "../../common/lists.ts";
import { fastestExit } from "../../model/generator.ts";
import { expm, type Matrix } from "../../numerics/matrix.ts";
import { gaussLegendre } from "../../numerics/quadrature.ts";
import { dotRange } from "./quadratic.ts";

/** An off-diagonal entry of a generator. */
export interface Move {
  from: number;
  to: number;
}

const RULE = gaussLegendre(8);

/** Every move out of the given ratings. */
export const movesFrom = (origins: number[], size: number): Move[] =>
  origins.flatMap((from) => range(size).flatMap((to) => (to === from ? [] : [{ from, to }])));

/**
 * For each move, the derivative of exp(generator), row after row, by that move's rate, with the diagonal closing the
 * row. With P(s) = exp(generator · s), entry (a, b) is ∫ P(s)[a, from] · (P(1 − s)[to, b] − P(1 − s)[from, b]) ds.
 */
export function sensitivities(generator: Matrix, moves: Move[]): Float64Array[] {
  const size = generator.length;
  const derivatives = moves.map(() => new Float64Array(size * size));
  const nodes = gradedNodes(Math.max(1, fastestExit(generator)));
  const matrices = nodes.map(({ time }) => expm(generator, time));
  nodes.forEach(({ weight }, node) => {
    const [before, after] = [matrices[node], matrices[nodes.length - 1 - node]];
    moves.forEach(({ from, to }, move) => {
      const [derivative, gained, lost] = [derivatives[move], after[to], after[from]];
      for (let a = 0; a < size; a++) {
        const reach = weight * before[a][from];
        for (let b = 0; b < size; b++) derivative[a * size + b] += reach * (gained[b] - lost[b]);
      }
    });
  });
  return derivatives;
}

/** Nodes that are symmetric on [0, 1], in panels that narrow towards both ends, where fast rates act. */
function gradedNodes(fastestRate: number): { time: number; weight: number }[] {
  const edges = [0];
  for (let edge = 2 / fastestRate; edge < 0.5; edge *= 2) edges.push(edge);
  edges.push(...edges.map((edge) => 1 - edge).reverse());
  return edges.slice(1).flatMap((end, panel) => {
    const width = end - edges[panel];
    return RULE.nodes.map((node, k) => ({ time: edges[panel] + width * node, weight: width * RULE.weights[k] }));
  });
}

/** Entry (k, l) is Σ weight · derivative k · derivative l over the cells of the transition matrix. */
export function weightedProducts(derivatives: Float64Array[], weights: number[]): Float64Array[] {
  const products = derivatives.map(() => new Float64Array(derivatives.length));
  derivatives.forEach((derivative, k) => {
    const weighted = derivative.map((entry, cell) => entry * weights[cell]);
    for (let l = 0; l <= k; l++) products[k][l] = products[l][k] = dotRange(weighted, derivatives[l]);
  });
  return products;
}
