// AssemblyScript. The path's grid, on which every clock is linear between nodes.
import { Node, settings, tables } from "./generated/layout";

export let steps: i32 = 0;
/** The horizon, as a point. */
export let lastPoint: f64 = 0;

export function setSteps(count: i32): void {
  steps = count;
  lastPoint = <f64>count;
}

// WebAssembly's own min and max go a long way round for the sake of NaN.
export function lesser(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function greater(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function stepOf(point: f64): i32 {
  // Adding 2^52 leaves a whole number in a double's low bits, in half the instructions of a conversion.
  return min(<i32>reinterpret<i64>(floor(point) + 4503599627370496), steps - 1);
}

export function nodeOf(shape: i32, node: i32): Node {
  return tables.nodes[shape * settings.mostNodes + node];
}

/** The point at which a quarter of the grid begins. */
export function quarterStart(quarter: i32): f64 {
  return 0.25 * <f64>quarter * lastPoint;
}

export function quarterOf(point: f64): i32 {
  return min(3, <i32>((4 * point) / lastPoint));
}

/** Places in a Node. A rate weighs one of these and the next. */
export const TIME_AND_FALLS: usize = offsetof<Node>("time");
export const FALLS_AND_UPGRADES: usize = offsetof<Node>("down");
const NODE_BYTES: usize = offsetof<Node>();

/** The address of a shape's integrals at time 0, from the place `part` on. */
export function clocksOf(shape: i32, part: usize): usize {
  return changetype<usize>(nodeOf(shape, 0)) + part;
}

function weigh(clocks: v128, weights: v128): f64 {
  const parts = f64x2.mul(clocks, weights);
  return f64x2.extract_lane(parts, 0) + f64x2.extract_lane(parts, 1);
}

/** The integral to `point` of a rate that is so many times each of two clocks. */
export function integralTo(clocks: usize, weights: v128, point: f64): f64 {
  const step = stepOf(point);
  const at = clocks + <usize>step * NODE_BYTES;
  const before = v128.load(at);
  const rise = f64x2.sub(v128.load(at, NODE_BYTES), before);
  return weigh(f64x2.add(before, f64x2.mul(f64x2.splat(point - <f64>step), rise)), weights);
}

/** Where that integral passes `target`. Always before the horizon. */
export function pointToPass(clocks: usize, weights: v128, target: f64): f64 {
  let low = 0;
  for (let length = steps; length > 1;) {
    const half = length >> 1;
    low += half & -(<i32>(weigh(v128.load(clocks + <usize>(low + half) * NODE_BYTES), weights) <= target));
    length -= half;
  }
  const at = clocks + <usize>low * NODE_BYTES;
  const before = weigh(v128.load(at), weights);
  return pointWithin(low, (target - before) / (weigh(v128.load(at, NODE_BYTES), weights) - before));
}

/** One clock alone, at `point`. */
export function readingAt(clock: usize, point: f64): f64 {
  const step = stepOf(point);
  const at = clock + <usize>step * NODE_BYTES;
  const before = load<f64>(at);
  return before + (point - <f64>step) * (load<f64>(at, NODE_BYTES) - before);
}

/** Where one clock passes `reading`. Always before the horizon. */
export function pointAtReading(clock: usize, reading: f64): f64 {
  let low = 0;
  for (let length = steps; length > 1;) {
    const half = length >> 1;
    low += half & -(<i32>(load<f64>(clock + <usize>(low + half) * NODE_BYTES) <= reading));
    length -= half;
  }
  const at = clock + <usize>low * NODE_BYTES;
  const before = load<f64>(at);
  return pointWithin(low, (reading - before) / (load<f64>(at, NODE_BYTES) - before));
}

/** The clock of a shape's downgrades and defaults. */
export function fallsOf(shape: i32): usize {
  return clocksOf(shape, FALLS_AND_UPGRADES);
}

/** `part` of the way through a step. NaN counts as its start. */
export function pointWithin(step: i32, part: f64): f64 {
  return <f64>step + lesser(0.99999999999, greater(0, part));
}

export function yearsAt(point: f64): f64 {
  return readingAt(clocksOf(0, TIME_AND_FALLS), point);
}

/** The point some years after `point`, or Infinity if that is not before the horizon. */
export function pointAfter(point: f64, years: f64): f64 {
  const horizon = nodeOf(0, steps).time;
  if (years >= horizon) return Infinity;
  const time = yearsAt(point) + years;
  return time < horizon ? greater(point, pointAtReading(clocksOf(0, TIME_AND_FALLS), time)) : Infinity;
}
