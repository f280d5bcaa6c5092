// Each name's clock as a scale times one of a few shapes, whose integrals are laid on a path's grid.
import { Catalogue } from "../../common/buckets.ts";
import { isConstant } from "../../model/factors.ts";
import type { Name, Network } from "../../model/network.ts";
import { asSteps } from "../../model/term-structures.ts";
import { knotsOf, scaleSteps, stepIntegral, type Steps } from "../../numerics/steps.ts";
import { roughlyElapsed } from "../chain/chain-work.ts";
import { factorGrid, type FactorGrid } from "../factor-grid.ts";
import { affineRow, FactorPath } from "../factor-path.ts";

/** Of the dates that the caller looks at, this many join the grid. Integrals are linear between them. */
const MOST_DATES = 24;
/** Clocks whose proportions agree to this many digits have one shape. */
const DIGITS = 12;
/** Doubles per node, as in the layout's Node. */
const NODE_WIDTH = 3;

/** It runs at about 1, so that one bound serves all shapes. */
interface Shape {
  row: number[];
  /** In place of the row's constant. */
  steps?: Steps;
}

export interface NameClocks {
  shapes: Shape[];
  shapeOf: Int32Array;
  scaleOf: Float64Array;
}

export function nameClocks(network: Network, horizon: number): NameClocks {
  const { names } = network;
  const elapsed = roughlyElapsed(network, horizon);
  const shapes = new Catalogue<Shape>(({ row, steps }) =>
    [...row, ...(steps?.knots ?? []), ...(steps?.values ?? [])].map((x) => x.toPrecision(DIGITS)).join(),
  );
  const clocks = {
    shapes: shapes.values,
    shapeOf: new Int32Array(names.length),
    scaleOf: new Float64Array(names.length),
  };
  let last = -1;
  names.forEach(({ clock, clockSteps }: Name, place) => {
    const steps = clockSteps && asSteps(clockSteps);
    const stepped = steps ? stepIntegral(steps, horizon) - clock.constant * horizon : 0;
    const scale = !steps && isConstant(clock) ? clock.constant : (elapsed(clock) + stepped) / horizon || 1e-9;
    const row = scale > 0 ? affineRow(clock).map((weight) => weight / scale) : [1, ...clock.weights];
    const known = steps || last < 0 || shapes.values[last].steps ? undefined : shapes.values[last].row;
    if (!known?.every((weight, k) => Math.abs(weight - row[k]) <= weight * 10 ** -DIGITS)) {
      last = shapes.placeOf(steps ? { row: row.with(0, 0), steps: scaleSteps(steps, 1 / scale) } : { row });
    }
    clocks.shapeOf[place] = last;
    clocks.scaleOf[place] = scale;
  });
  return clocks;
}

export interface ClockPlan {
  grid: FactorGrid;
  shapes: Shape[];
  /** An affine row, if the stress is random. */
  stress?: number[];
  mostNodes: number;
}

export function planClocks(network: Network, { shapes }: NameClocks, horizon: number, dates: number[]): ClockPlan {
  const knots = knotsOf(shapes.map(({ steps }) => steps)).filter((knot) => knot < horizon);
  const stride = Math.ceil(dates.length / MOST_DATES);
  const planned = factorGrid(network, horizon, [...knots, ...dates.filter((_, place) => place % stride === 0)]);
  const grid = network.factors.length > 0 ? planned : { ...planned, times: Float64Array.of(0, ...knots, horizon) };
  const jumps = grid.jumpSources.reduce((total, { rate }) => total + rate * horizon, 0);
  // Poisson's law passes this with a probability below 1e-22.
  const mostJumps = jumps > 0 ? Math.ceil(jumps + 10 * Math.sqrt(jumps) + 40) : 0;
  const stress = isConstant(network.stress) ? undefined : affineRow(network.stress);
  return { grid, shapes, stress, mostNodes: grid.times.length + mostJumps };
}

/** Writes the shapes' integrals into the kernel's `nodes`, one path at a time. */
export class PathClocks {
  private readonly factors: FactorPath;
  /** The shapes' rows, one after another. */
  private readonly rows: Float64Array;

  constructor(
    private readonly plan: ClockPlan,
    private readonly table: Float64Array,
  ) {
    this.factors = new FactorPath(plan.grid);
    this.rows = Float64Array.from(plan.shapes.flatMap(({ row }) => row));
  }

  /** Gives the number of steps. */
  draw(seed: number, path: number): number {
    const { factors, rows, table } = this;
    const { shapes, stress, mostNodes } = this.plan;
    factors.draw(seed, path);
    const { nodes, nodeCount, width } = factors;
    for (let shape = 0; shape < shapes.length; shape++) {
      const { steps } = shapes[shape];
      for (let node = 1, at = NODE_WIDTH * (shape * mostNodes + 1); node < nodeCount; node++, at += NODE_WIDTH) {
        const time = nodes[node * width];
        let up = steps ? stepIntegral(steps, time) : 0;
        for (let k = 0; k < width; k++) up += rows[shape * width + k] * nodes[node * width + k];
        table[at] = time;
        table[at + 1] = stress ? table[at - 2] + this.stressedRise(stress, shape, node, up - table[at - 1]) : up;
        table[at + 2] = up;
      }
    }
    return nodeCount - 1;
  }

  /** The product of the step's means, plus the covariance σ² X Δt / 6 of a factor that drives both. */
  private stressedRise(stress: number[], shape: number, node: number, rise: number): number {
    const { nodes, width } = this.factors;
    const length = nodes[node * width] - nodes[(node - 1) * width];
    if (!(length > 0)) return 0;
    let total = stress[0] * rise;
    for (let k = 1; k < width; k++) {
      const area = nodes[node * width + k] - nodes[(node - 1) * width + k];
      const variance = this.plan.grid.factors[k - 1].volatility ** 2;
      total += stress[k] * area * (rise / length + (this.rows[shape * width + k] * variance * length) / 6);
    }
    return total;
  }
}
