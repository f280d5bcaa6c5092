// A stiff chain takes too many uniformised steps. For A = −generator, Cauchy's formula gives instead
//
//   exp(−xA) = 1/(2πi) ∮ exp(−xw) (w − A)⁻¹ dw
//
// at a cost that grows only with the logarithm of the rates. The eigenvalues of A lie within π/2 − π/states of the
// positive axis (Dmitriev and Dynkin), so the contour is a hyperbola between that wedge and the imaginary axis.
import { range } from "../../common/lists.ts";
import { rowTimes, solve, tabulate, zeros, type Matrix } from "../../numerics/matrix.ts";
import type { Clock } from "./clock.ts";
import type { Evolution } from "./evolution.ts";
import { explicitMixture, type Term } from "./mixture.ts";
import { eventRate, type SparseChain } from "./sparse-chain.ts";
import { complexMultiple, logMomentBound, type FactorModel } from "./transform.ts";

/** The integrand is divided by (1 + w/ν) to this power, so that it dies out, and the start is multiplied to match. */
const DAMPING = 4;
/** In units of ν: where the damped integrand is below 1e-14. */
export const FARTHEST = 3000;
/** −ln of the trapezoid rule's error. */
const ACCURACY = 32;

/** The hyperbola w(s) = radius · (sin(tilt + i·s) − sin(2·tilt) − ½), and the trapezoid rule's points s on it. */
export function contourOf(model: FactorModel, clock: Clock, states: number, rate: number, horizon: number) {
  const tilt = Math.PI / (2 * Math.max(4, states));
  // The contour passes to the left of zero, where the clock's transform is a moment that must stay small.
  let radius = rate / 4;
  while (logMomentBound(model, clock, horizon, 1.5 * radius) > 2) radius /= 2;
  const spacing = (2 * Math.PI * tilt) / ACCURACY;
  return { tilt, radius, spacing, points: Math.ceil(Math.log((2 * FARTHEST * rate) / radius) / spacing) };
}

export function contourEvolution(model: FactorModel, chain: SparseChain, clock: Clock, horizon: number): Evolution {
  const rate = eventRate(chain);
  const outflow = outflowMatrix(chain);
  const { tilt, radius, spacing, points } = contourOf(model, clock, cyclingStates(chain), rate, horizon);
  let start: number[] = outflow.map((_, state) => (state === chain.start ? 1 : 0));
  for (let power = 0; power < DAMPING; power++) {
    start = rowTimes(start, outflow).map((moved, state) => start[state] + moved / rate);
  }
  const terms = range(points).map((point): Term => {
    const along = (point + 0.5) * spacing;
    const re = radius * (Math.sin(tilt) * Math.cosh(along) - Math.sin(2 * tilt) - 0.5);
    const im = radius * Math.cos(tilt) * Math.sinh(along);
    // i·w′(s)·spacing/π over the damping. The conjugate point doubles the real part.
    const [slopeRe, slopeIm] = [Math.sin(tilt) * Math.sinh(along), Math.cos(tilt) * Math.cosh(along)];
    const size =
      (radius * spacing * Math.hypot(slopeRe, slopeIm)) / Math.PI / Math.hypot(1 + re / rate, im / rate) ** DAMPING;
    const angle = Math.atan2(slopeRe, -slopeIm) - DAMPING * Math.atan2(im, rate + re);
    const weights = resolve(outflow, re, im, start, size * Math.cos(angle), size * Math.sin(angle));
    return { rate: complexMultiple(clock, re, im), weights };
  });
  return explicitMixture(model, terms, [clock]);
}

/** States without moves add only real eigenvalues, so they do not widen the wedge. */
const cyclingStates = ({ firstMove, leaving }: SparseChain) =>
  leaving.filter((_, state) => firstMove[state + 1] > firstMove[state]).length;

function outflowMatrix({ firstMove, targets, rates, leaving }: SparseChain): Matrix {
  return zeros(leaving.length).map((row, state) => {
    row[state] = leaving[state];
    for (let move = firstMove[state]; move < firstMove[state + 1]; move++) row[targets[move]] -= rates[move];
    return row;
  });
}

/** The row vector weight · start · (w − A)⁻¹, from a real system of twice the size. */
function resolve(outflow: Matrix, re: number, im: number, start: number[], weightRe: number, weightIm: number) {
  const size = outflow.length;
  const system = tabulate(2 * size, 2 * size, (row, column) => {
    const [to, from] = [row % size, column % size];
    if (row < size === column < size) return (to === from ? re : 0) - outflow[from][to];
    return to !== from ? 0 : row < size ? -im : im;
  });
  const given = tabulate(2 * size, 1, (row) => start[row % size] * (row < size ? weightRe : weightIm));
  const solution = solve(system, given);
  if (!solution) throw new RangeError("The contour met an eigenvalue.");
  const parts = Float64Array.from(solution.flat());
  return { re: parts.subarray(0, size), im: parts.subarray(size) };
}
