// Quadrature for a log-concave posterior. A year without defaults has a cliff on one side and the prior's slow tail on
// the other, which Gauss-Hermite's single scale cannot follow. So each side of the mode gets a Gauss-Legendre rule.
import { gaussLegendre, type QuadratureRule } from "../../../numerics/quadrature.ts";

/** A function's value and first two derivatives at one point. */
export interface Expansion {
  value: number;
  slope: number;
  curvature: number;
}

const SIDE = gaussLegendre(24);
export const POSTERIOR_NODES = 2 * SIDE.nodes.length;
/** The rule ends where the log-density has fallen by this much, or by a little more. */
const DROP = 30;
const MOST_STEPS = 200;

/** A rule for ∫ exp(f), where the curvature of `f` is −1 or less everywhere. */
export function posteriorRule(f: (z: number) => Expansion): QuadratureRule {
  const { mode, top } = findMode(f);
  const reach = Math.sqrt((2 * (DROP + 2)) / -top.curvature);
  const [left, right] = [-reach, reach].map((guess) => findEnd(f, mode + guess, top.value - DROP) - mode);
  return {
    nodes: [...SIDE.nodes.map((x) => mode + left * (1 - x)), ...SIDE.nodes.map((x) => mode + right * x)],
    weights: [...SIDE.weights.map((weight) => -left * weight), ...SIDE.weights.map((weight) => right * weight)],
  };
}

/** Newton's method, with bisection where a step would leave the bracket. */
function findMode(f: (z: number) => Expansion) {
  let [mode, top, low, high] = [0, f(0), -Infinity, Infinity];
  for (let step = 0; step < MOST_STEPS && top.slope ** 2 > -1e-3 * top.curvature; step++) {
    if (top.slope > 0) low = mode;
    else high = mode;
    const next = mode - top.slope / top.curvature;
    mode = next > low && next < high ? next : (low + high) / 2;
    top = f(mode);
  }
  return { mode, top };
}

/** A point where `f` is just under `floor`. On a concave function, Newton's method nears it from outside. */
function findEnd(f: (z: number) => Expansion, guess: number, floor: number): number {
  let end = guess;
  for (let step = 0; step < MOST_STEPS; step++) {
    const { value, slope } = f(end);
    if (value <= floor && value > floor - 6) break;
    end -= (value - floor + 1) / slope;
  }
  return end;
}
