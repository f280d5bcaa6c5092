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
  return min(<i32>point, steps - 1);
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

function weigh(node: Node, perYear: f64, up: f64, down: f64): f64 {
  return perYear * node.time + up * node.up + down * node.down;
}

/** The integral to `point` of a rate with three parts: per year, and per unit of a shape's two clocks. */
export function integralTo(shape: i32, perYear: f64, up: f64, down: f64, point: f64): f64 {
  const step = stepOf(point);
  const before = weigh(nodeOf(shape, step), perYear, up, down);
  return before + (point - <f64>step) * (weigh(nodeOf(shape, step + 1), perYear, up, down) - before);
}

/** Where that integral passes `target`. Always before the horizon. */
export function pointToPass(shape: i32, perYear: f64, up: f64, down: f64, target: f64): f64 {
  const nodes = tables.nodes;
  const first = shape * settings.mostNodes;
  let low = first;
  for (let length = steps; length > 1;) {
    const half = length >> 1;
    low += half & -(<i32>(weigh(nodes[low + half], perYear, up, down) <= target));
    length -= half;
  }
  const before = weigh(nodes[low], perYear, up, down);
  return pointWithin(low - first, (target - before) / (weigh(nodes[low + 1], perYear, up, down) - before));
}

/** `part` of the way through a step. NaN counts as its start. */
export function pointWithin(step: i32, part: f64): f64 {
  return <f64>step + lesser(0.99999999999, greater(0, part));
}

export function yearsAt(point: f64): f64 {
  return integralTo(0, 1, 0, 0, point);
}

/** The point some years after `point`, or Infinity if that is not before the horizon. */
export function pointAfter(point: f64, years: f64): f64 {
  const horizon = nodeOf(0, steps).time;
  if (years >= horizon) return Infinity;
  const time = yearsAt(point) + years;
  return time < horizon ? greater(point, pointToPass(0, 1, 0, 0, time)) : Infinity;
}
