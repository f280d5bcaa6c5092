// The greatest value of a smooth function in a box, by BFGS with Powell's damping (Nocedal and Wright, 18.3).
import { dot } from "../../../numerics/matrix.ts";
import { damped, leastInBox } from "../../fits/quadratic.ts";

export interface Evaluation {
  value: number;
  gradient: number[];
}

export type Objective = (point: number[]) => Evaluation;

/** A variable whose two limits are equal is held there. */
export interface Box {
  low: number[];
  high: number[];
}

export interface Summit extends Evaluation {
  point: number[];
  /** An estimate of minus the Hessian, with which a search nearby can start. */
  curvature: Float64Array[];
}

/** The search ends when a Newton step would gain less than this. */
const NO_GAIN = 1e-10;
/** Rounding in a value, relative to its size. */
const NOISE = 1e-14;
const NEAR = 0.15;
const LONGEST_STEP = 1.5;
const SHORTEST_SHARE = 1e-6;
const MOST_STEPS = 500;

export interface Hints {
  /** If omitted, it is measured at the start. */
  curvature?: Float64Array[];
  /** Peaks that earlier searches found in the same box. A search that is about to reach one ends there. */
  known?: Summit[];
}

export function maximise(f: Objective, start: number[], box: Box, { curvature, known = [] }: Hints = {}): Summit {
  const inside = (x: number, k: number) =>
    x < box.low[k] + 1e-12 ? box.low[k] : x > box.high[k] - 1e-12 ? box.high[k] : x;
  const point = start.map(inside);
  let at = summitAt(point, f(point), curvature ?? observedInformation(f, point));
  for (let round = 0; round < MOST_STEPS; round++) {
    const { point: here, value } = at;
    const reached = known.find(
      (peak) => peak.value >= value && peak.point.every((x, k) => Math.abs(x - here[k]) < NEAR),
    );
    if (reached) return reached;
    const { step, curvature } = newtonStep(at, box);
    const slope = dot(at.gradient, step);
    if (slope < 2 * NO_GAIN) return at;
    let next: Summit | undefined;
    for (let share = 1; !next && share > SHORTEST_SHARE; share /= 4) {
      const point = at.point.map((x, k) => inside(x + share * step[k], k));
      const tried = f(point);
      const least = at.value + 1e-4 * share * slope - NOISE * Math.abs(at.value);
      if (tried.value >= least) next = summitAt(point, tried, curvature);
    }
    // No point along a rising direction is higher: what is left to gain is below the rounding.
    if (!next) return at;
    at = { ...next, curvature: updated(curvature, at, next) };
  }
  throw new RangeError(`The search did not converge in ${MOST_STEPS} steps.`);
}

const summitAt = (point: number[], { value, gradient }: Evaluation, curvature: Float64Array[]): Summit => ({
  point,
  value,
  gradient,
  curvature,
});

/** Minus the Hessian, by central differences of the gradient. */
export function observedInformation(f: Objective, point: number[]): Float64Array[] {
  const shift = 1e-4;
  const rows = point.map((x, k) => {
    const [above, below] = [x + shift, x - shift].map((moved) => f(point.with(k, moved)).gradient);
    return below.map((slope, j) => (slope - above[j]) / (2 * shift));
  });
  return rows.map((row, i) => Float64Array.from(row, (entry, j) => (entry + rows[j][i]) / 2));
}

/** The best step of the quadratic model. Where that is not concave, its diagonal is raised until it is. */
function newtonStep({ point, gradient, curvature: given }: Summit, box: Box) {
  const low = point.map((x, k) => Math.max(box.low[k] - x, -LONGEST_STEP));
  const high = point.map((x, k) => Math.min(box.high[k] - x, LONGEST_STEP));
  const descent = gradient.map((slope) => -slope);
  const upright = given.map((row, k) => row.with(k, Math.abs(row[k])));
  for (let damping = 0; damping < 1e12; damping = Math.max(1e-8, 4 * damping)) {
    const curvature = damped(upright, damping, 1);
    const step = leastInBox(curvature, descent, low, high);
    if (step) return { step, curvature };
  }
  throw new RangeError("The function has no finite curvature.");
}

function updated(curvature: Float64Array[], from: Summit, to: Summit): Float64Array[] {
  const step = to.point.map((x, k) => x - from.point[k]);
  const foreseen = curvature.map((row) => dot(row, step));
  const seen = from.gradient.map((slope, k) => slope - to.gradient[k]);
  const [foreseenAlong, seenAlong] = [dot(step, foreseen), dot(step, seen)];
  if (!(foreseenAlong > 0)) return curvature;
  const trust = seenAlong >= 0.2 * foreseenAlong ? 1 : (0.8 * foreseenAlong) / (foreseenAlong - seenAlong);
  const change = seen.map((slope, k) => trust * slope + (1 - trust) * foreseen[k]);
  const along = dot(step, change);
  return curvature.map((row, i) =>
    row.map((entry, j) => entry + (change[i] * change[j]) / along - (foreseen[i] * foreseen[j]) / foreseenAlong),
  );
}
