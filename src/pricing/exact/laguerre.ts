// One name under a stress that loads on one CIR factor X. The stress does not commute with upgrades, so the law is not
// affine. It is expanded in X's Laguerre polynomials q_n (Wong, 1964), on which X's generator is diagonal, with
// eigenvalues −κn, and multiplying by X is tridiagonal. With s = σ² / 2κ and the level θ, the monic ones obey
//
//   X q_n = q_(n+1) + (θ + 2ns) q_n + ns (θ + (n − 1) s) q_(n−1).
//
// The moments E[discount · q_n(X); state] then solve a linear equation, which is stepped by its Taylor series.
import { range, sum } from "../../common/lists.ts";
import type { Dynamics } from "../../model/credit-model.ts";
import { isConstant, type Factor } from "../../model/factors.ts";
import type { Name } from "../../model/network.ts";
import { fitDiscounting, type Discounting } from "../discounting.ts";

const MOST_TERMS = 100;
const NEGLIGIBLE_TERM = 1e-13;
/** Terms cancel, so rounding grows with the largest. */
const LARGEST_TERM = 1e3;
/** A step is this long against the equation's fastest rate, and 4^31 / 31! is below 1e-15. */
const STEP_LENGTH = 4;
const TAYLOR_ORDER = 30;
const MOST_STEPS = 20_000;

export type StressedName = Pick<Name, "clock" | "clockSteps" | "rating">;

/** The states are the live ratings, and then default from each of them. All values are times the discount. */
export interface StressedLaw {
  chances(time: number): number[];
  /** Per live rating, the density of a default from it. */
  defaultDensities(time: number): number[];
}

export interface Expansion {
  work: number;
  /** Per year: about the fastest that the law changes. */
  pace: number;
  solve(discounting: Discounting): StressedLaw;
}

/** Undefined unless the clock is constant, the stress loads on one factor without jumps, and the series converges. */
export function expandStress(model: Dynamics, name: StressedName, horizon: number): Expansion | undefined {
  const { rates, stress, factors, shortRate } = model;
  const [place, ...others] = range(factors.length).filter((at) => stress.weights[at] > 0);
  if (place === undefined || others.length > 0 || name.clockSteps || !isConstant(name.clock)) return undefined;
  const factor = factors[place];
  if (factor.meanReversion === 0 || factor.jumpWeights.some((weight) => weight > 0)) return undefined;
  const live = rates.length - 1;
  // Each move's rate is fixed + loading · X.
  const moves = range(live).flatMap((from) =>
    rates[from].flatMap((rate, to) => {
      const [fixed, loading] = (to < from ? [1, 0] : [stress.constant, stress.weights[place]]).map(
        (part) => part * rate * name.clock.constant,
      );
      return to !== from && rate > 0 ? [{ from, to: to === live ? live + from : to, fixed, loading }] : [];
    }),
  );
  const fastest = (part: "fixed" | "loading") =>
    2 * Math.max(...range(live).map((rating) => sum(moves.map((move) => (move.from === rating ? move[part] : 0)))));
  const loading = fastest("loading") + shortRate.weights[place];
  const basis = basisFor(factor, loading);
  if (!basis) return undefined;
  const terms = basis.start.length;
  const largestX = Math.max(factor.initial, basis.diagonal[terms - 1] + 2 * Math.sqrt(basis.below[terms - 1]));
  const steps = Math.max(
    1,
    Math.ceil((horizon * (factor.meanReversion * terms + fastest("fixed") + loading * largestX)) / STEP_LENGTH),
  );
  if (!(steps <= MOST_STEPS)) return undefined;

  const solve = (discounting: Discounting): StressedLaw => {
    const { weights } = discounting.floating;
    const equation = { basis, moves, states: 2 * live, reversion: factor.meanReversion, discount: weights[place] };
    const moment = march(equation, name.rating, horizon / steps, steps);
    // The short rate's other factors are independent of X.
    const otherRates = {
      ...model,
      shortRate: { constant: 0, weights: weights.with(place, 0) },
      discountCurve: [],
      rateShift: 0,
    };
    const otherDiscount = fitDiscounting(otherRates, horizon);
    const discount = (time: number) => Math.exp(-discounting.shift(time)) * otherDiscount.riskless(time);
    return {
      chances: (time) => range(2 * live).map((state) => discount(time) * moment(state, 0, time)),
      defaultDensities: (time) =>
        range(live).map((rating) => {
          const chance = moment(rating, 0, time);
          const meanStress =
            stress.constant * chance + stress.weights[place] * (moment(rating, 1, time) + factor.level * chance);
          return discount(time) * name.clock.constant * rates[rating][live] * meanStress;
        }),
    };
  };
  const pace = factor.meanReversion + fastest("fixed") + loading * Math.max(factor.initial, factor.level);
  return { work: steps * TAYLOR_ORDER * terms * (moves.length + 4 * live), pace, solve };
}

interface Basis {
  /** Per polynomial: its value at time 0, and the coefficients of q_n and q_(n−1) in X q_n. */
  start: number[];
  diagonal: number[];
  below: number[];
}

/** As many polynomials as exp(−B x) needs, where B is the limit of the Riccati equation for the rate `loading` · X. */
function basisFor({ initial, level, meanReversion, volatility }: Factor, loading: number): Basis | undefined {
  const spread = volatility ** 2 / (2 * meanReversion);
  const exponent = (2 * loading) / (meanReversion + Math.sqrt(meanReversion ** 2 + 2 * loading * volatility ** 2));
  const basis: Basis = { start: [1], diagonal: [level], below: [0] };
  const { start, diagonal, below } = basis;
  for (let n = 1, coefficient = 1, norm = 1; n < MOST_TERMS; n++) {
    start.push((initial - diagonal[n - 1]) * start[n - 1] - below[n - 1] * (start[n - 2] ?? 0));
    diagonal.push(level + 2 * n * spread);
    below.push(n * spread * (level + (n - 1) * spread));
    coefficient *= exponent / (1 + exponent * spread) / n;
    norm *= Math.sqrt(below[n]);
    const term = coefficient * Math.max(norm, Math.abs(start[n]));
    if (!(term < LARGEST_TERM)) return undefined;
    if (term < NEGLIGIBLE_TERM) return basis;
  }
  return undefined;
}

interface Equation {
  basis: Basis;
  moves: { from: number; to: number; fixed: number; loading: number }[];
  states: number;
  reversion: number;
  /** The short rate's weight on X. */
  discount: number;
}

/** A function that gives a state's moment 0 or 1 at any time that the steps cover. */
function march(equation: Equation, start: number, length: number, steps: number) {
  const { basis, states } = equation;
  const terms = basis.start.length;
  const [moments, ...buffers] = range(4).map(() => new Float64Array(states * terms));
  let [term, next] = buffers;
  const series = new Float64Array(steps * (TAYLOR_ORDER + 1) * states * 2);
  moments.set(basis.start, start * terms);
  for (let step = 0, at = 0; step < steps; step++) {
    term.set(moments);
    for (let order = 0; order <= TAYLOR_ORDER; order++) {
      for (let state = 0; state < states; state++) {
        series[at++] = term[state * terms];
        series[at++] = term[state * terms + 1];
      }
      differentiate(equation, term, buffers[2], next);
      for (let k = 0; k < next.length; k++) moments[k] += next[k] *= length / (order + 1);
      [term, next] = [next, term];
    }
  }
  return (state: number, n: 0 | 1, time: number) => {
    const reached = time > 0 ? time / length : 0;
    const step = Math.min(steps - 1, Math.floor(reached));
    let value = 0;
    for (let order = TAYLOR_ORDER; order >= 0; order--) {
      value = value * (reached - step) + series[2 * ((step * (TAYLOR_ORDER + 1) + order) * states + state) + n];
    }
    return value;
  };
}

function differentiate(equation: Equation, moments: Float64Array, timesX: Float64Array, slopes: Float64Array): void {
  const { basis, moves, states, reversion, discount } = equation;
  const { diagonal, below } = basis;
  const terms = diagonal.length;
  for (let state = 0, at = 0; state < states; state++) {
    for (let n = 0; n < terms; n++, at++) {
      timesX[at] =
        (n + 1 < terms ? moments[at + 1] : 0) + diagonal[n] * moments[at] + (n > 0 ? below[n] * moments[at - 1] : 0);
      slopes[at] = -reversion * n * moments[at] - discount * timesX[at];
    }
  }
  for (const { from, to, fixed, loading } of moves) {
    for (let n = 0; n < terms; n++) {
      const flow = fixed * moments[from * terms + n] + loading * timesX[from * terms + n];
      slopes[from * terms + n] -= flow;
      slopes[to * terms + n] += flow;
    }
  }
}
