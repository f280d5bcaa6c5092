// Where names only ever move down, the law of each state given the factors can be a sum of terms weight · exp(−∫rate).
// State s, which is left at the rate L, gains from a term c·exp(−∫ℓ) whose inflow a has ℓ − L = g·a the terms
//
//   c · (exp(−∫L) − exp(−∫ℓ)) / g
//
// For two names with a transfer η, g is 1 − η: Bao, Li and Liu's Theorem 3. For names without effects, g is 1.
import { range, sum } from "../../common/lists.ts";
import { dot } from "../../numerics/matrix.ts";
import { steppedClock } from "./clock.ts";
import type { Term } from "./mixture.ts";
import { complexMultiple } from "./transform.ts";

export const MOST_CLOSED_FORM_STATES = 256;
/** A smaller g would cost digits, so the divided difference is interpolated from its values at `GAPS`. */
const SMALLEST_GAP = 0.005;
const GAPS = [-0.04, -0.03, -0.02, -0.01, 0.01, 0.02, 0.03, 0.04];
/** Terms cancel, so rounding grows with their weights. */
const LARGEST_WEIGHT = 1e4;

/** An affine rate: its constant in each stretch of time, then its weights. */
type Row = number[];

export interface AffineChain {
  /** Per state, the moves into it. The chain starts in state 0. */
  arrivals: { from: number; rate: Row }[][];
  /** Per state, the total rate of leaving it. */
  leaving: Row[];
  /** Whether no move leaves the chain. */
  closed: boolean;
  /** The times at which one stretch ends and the next begins. */
  knots: number[];
}

interface RealTerm {
  rate: Row;
  /** Per state. */
  weights: number[];
}

export const fromRow = (row: Row, knots: number[]) =>
  steppedClock({ knots, values: row.slice(0, knots.length + 1) }, row.slice(knots.length + 1));
const along = (row: Row, direction: Row, length: number) =>
  row.map((value, place) => value + length * direction[place]);

/** Undefined if the chain has no such form. */
export function closedFormTerms({ arrivals, leaving, closed, knots }: AffineChain): Term[] | undefined {
  if (arrivals.some((moves, state) => moves.some(({ from }) => from > state))) return undefined;
  const states = leaving.length;
  const newTerm = (rate: Row): RealTerm => ({ rate, weights: leaving.map(() => 0) });
  const terms = [newTerm(leaving[0])];
  terms[0].weights[0] = 1;
  for (let state = 1; state < states; state++) {
    const own = newTerm(leaving[state]);
    if (closed && state === states - 1) {
      for (const { weights } of terms) weights[state] = -sum(weights);
      own.weights[state] = 1;
      terms.push(own);
      break;
    }
    for (const term of [...terms]) {
      const feeds = arrivals[state].filter(({ from }) => term.weights[from] !== 0);
      const size = sum(feeds.map(({ from }) => Math.abs(term.weights[from])));
      const inflow = feeds.reduce(
        (row, { from, rate }) => along(row, rate, term.weights[from] / size),
        own.rate.map(() => 0),
      );
      if (dot(inflow, inflow) === 0) continue;
      const gap = gapOf(term.rate, own.rate, inflow);
      if (gap === undefined) return undefined;
      const shares = Math.abs(gap) < SMALLEST_GAP ? interpolation(gap) : [{ node: gap, weight: 1 }];
      for (const { node, weight } of shares) {
        const partner = shares.length === 1 ? own : newTerm(along(term.rate, inflow, -node));
        if (partner !== own) terms.push(partner);
        partner.weights[state] += (size * weight) / node;
        term.weights[state] -= (size * weight) / node;
      }
    }
    terms.push(own);
    const sound = terms.every(
      ({ rate, weights }) => Math.abs(weights[state]) <= LARGEST_WEIGHT && rate.every((part) => part >= 0),
    );
    if (!sound || terms.length > 4 * MOST_CLOSED_FORM_STATES) return undefined;
  }
  return terms.map(({ rate, weights }) => ({
    rate: complexMultiple(fromRow(rate, knots), 1),
    weights: { re: Float64Array.from(weights), im: new Float64Array(states) },
  }));
}

/** The g of decay − leaving = g · inflow, if there is one, to within rounding. */
function gapOf(decay: Row, leaving: Row, inflow: Row): number | undefined {
  const difference = along(decay, leaving, -1);
  const gap = dot(difference, inflow) / dot(inflow, inflow);
  const noise = 1e-13 * Math.max(...decay, ...leaving);
  return along(difference, inflow, -gap).every((rest) => Math.abs(rest) <= noise) ? gap : undefined;
}

function interpolation(gap: number) {
  const weights = lagrangeWeights(GAPS, gap);
  return GAPS.map((node, place) => ({ node, weight: weights[place] }));
}

/** The weights on values at `nodes` that give their polynomial's value at `x`. */
export function lagrangeWeights(nodes: number[], x: number): number[] {
  return range(nodes.length).map((own) =>
    nodes.reduce((weight, node, other) => (other === own ? weight : (weight * (x - node)) / (nodes[own] - node)), 1),
  );
}
