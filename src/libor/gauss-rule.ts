// Gauss rules for a law that is known by its cumulants, after Golub and Welsch.
import { range, sum } from "../common/lists.ts";
import { dot } from "../numerics/matrix.ts";
import type { QuadratureRule } from "../numerics/quadrature.ts";

/** The symmetric tridiagonal matrix of the recurrence of a law's orthonormal polynomials. `beside[0]` is 0. */
interface JacobiMatrix {
  diagonal: number[];
  beside: number[];
}

/**
 * The rule for a centred law. `cumulants[r]` is that of order r, for r below 2 · points. A law that is too near to
 * having fewer atoms than `points` gets a rule with fewer.
 */
export function gaussRule(cumulants: number[], points: number): QuadratureRule {
  const deviation = Math.sqrt(cumulants[2]);
  const moments = momentsOf(cumulants.map((cumulant, order) => cumulant / deviation ** order));
  for (let size = points; size > 1; size--) {
    const jacobi = jacobiMatrix(moments, size);
    const nodes = range(size).map((rank) => eigenvalue(jacobi, rank));
    const weights = nodes.map((node) => weightAt(jacobi, node));
    if (hasMoments({ nodes, weights }, moments)) return { nodes: nodes.map((node) => node * deviation), weights };
  }
  return { nodes: [0], weights: [1] };
}

function momentsOf(cumulants: number[]): number[] {
  const moments = [1];
  for (let order = 1; order < cumulants.length; order++) {
    let [moment, binomial] = [0, 1];
    for (let r = 1; r <= order; r++) {
      moment += binomial * cumulants[r] * moments[order - r];
      binomial *= (order - r) / r;
    }
    moments.push(moment);
  }
  return moments;
}

/** Stieltjes' procedure, on polynomials that are held as lists of coefficients. */
function jacobiMatrix(moments: number[], size: number): JacobiMatrix {
  const mean = (p: number[], q: number[]) => sum(p.map((entry, power) => entry * dot(q, moments.slice(power))));
  const jacobi = { diagonal: [moments[1]], beside: [0] };
  let previous: number[] = [];
  let current = [1];
  for (let k = 0; k < size - 1; k++) {
    const next = [0, ...current].map(
      (entry, power) => entry - jacobi.diagonal[k] * (current[power] ?? 0) - jacobi.beside[k] * (previous[power] ?? 0),
    );
    const norm = Math.sqrt(mean(next, next));
    [previous, current] = [current, next.map((entry) => entry / norm)];
    jacobi.beside.push(norm);
    jacobi.diagonal.push(mean([0, ...current], current));
  }
  return jacobi;
}

/** By bisection: as many eigenvalues lie below x as the matrix less x has negative pivots. */
function eigenvalue({ diagonal, beside }: JacobiMatrix, rank: number): number {
  let high = Math.max(...diagonal.map(Math.abs)) + 2 * Math.max(...beside);
  let low = -high;
  for (let round = 0; round < 100; round++) {
    const middle = (low + high) / 2;
    let pivot = 1;
    let below = 0;
    for (let k = 0; k < diagonal.length; k++) {
      pivot = diagonal[k] - middle - beside[k] ** 2 / pivot;
      if (pivot < 0) below++;
    }
    if (below > rank) high = middle;
    else low = middle;
  }
  return low;
}

/** One over the sum of the squared orthonormal polynomials. */
function weightAt({ diagonal, beside }: JacobiMatrix, node: number): number {
  let [previous, current, squares] = [0, 1, 1];
  for (let k = 0; k < diagonal.length - 1; k++) {
    [previous, current] = [current, ((node - diagonal[k]) * current - beside[k] * previous) / beside[k + 1]];
    squares += current ** 2;
  }
  return 1 / squares;
}

function hasMoments({ nodes, weights }: QuadratureRule, moments: number[]): boolean {
  return range(2 * nodes.length).every((order) => {
    const terms = nodes.map((node, k) => weights[k] * node ** order);
    return Math.abs(sum(terms) - moments[order]) / sum(terms.map(Math.abs)) < 1e-10;
  });
}
