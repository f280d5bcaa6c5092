import type { Affine } from "../model/factors.ts";
import { Random } from "../numerics/random.ts";
import type { FactorGrid } from "./factor-grid.ts";
import { MOMENTS_PER_STEP, stepFactor, writeMoments } from "./factor-steps.ts";
import { drawLongRun } from "./long-run.ts";
import { STREAM } from "./streams.ts";

const PROBES_BY_PROPORTION = 3;

/** A rate that is affine in the factors, as a row: its constant, then its weights. */
export const affineRow = ({ constant, weights }: Affine) => [constant, ...weights];

/**
 * One path of the factors' integrals at a time. A "row" below is `width` numbers from `rows[at]`, as `affineRow` gives
 * them. Jumps happen at their exact times, which join the grid of that path.
 */
export class FactorPath {
  readonly width: number;
  readonly horizon: number;
  /** At the time of the last `seek`: that time, then each factor's integral from 0. */
  readonly integrals: Float64Array;
  /** Per node, what `integrals` holds at its time. */
  nodes: Float64Array;
  nodeCount = 0;
  /** Where the factors start on this path, if not from their `initial`. */
  private starts?: readonly number[];
  /** The node at or before the last `seek`. */
  private node = 0;
  /** Per node: the grid step that ends there, or −1 if a jump cuts it; the source that jumps there, or −1; its size. */
  private readonly steps: number[] = [];
  private readonly sources: number[] = [];
  private readonly sizes: number[] = [];
  private readonly jumpRate: number;
  private readonly state = new Float64Array(2);
  private readonly cutMoments = new Float64Array(MOMENTS_PER_STEP);
  private readonly random = new Random();

  constructor(private readonly grid: FactorGrid) {
    this.width = grid.factors.length + 1;
    this.horizon = grid.times[grid.times.length - 1];
    this.integrals = new Float64Array(this.width);
    this.nodes = new Float64Array(grid.times.length * this.width);
    this.jumpRate = grid.jumpSources.reduce((total, { rate }) => total + rate, 0);
    this.placeNodes();
  }

  draw(seed: number, path: number): void {
    if (this.grid.factors.some(({ startsInLongRun }) => startsInLongRun)) {
      this.random.restart(seed, path, STREAM.longRun);
      this.starts = drawLongRun(this.grid, this.random);
    }
    if (this.jumpRate > 0) {
      this.random.restart(seed, path, STREAM.jumps);
      this.placeNodes();
    }
    for (let factor = 0; factor < this.width - 1; factor++) {
      this.random.restart(seed, path, STREAM.diffusion + factor);
      this.drawFactor(factor);
    }
  }

  /** The integral of `rate` from 0 to `time`, which is at most the horizon. */
  integral(rate: Affine, time: number): number {
    this.seek(time);
    let total = rate.constant * time;
    for (let factor = 1; factor < this.width; factor++) total += rate.weights[factor - 1] * this.integrals[factor];
    return total;
  }

  /** What `integrals[k]` holds at the time of a node. */
  atNode(node: number, k: number): number {
    return this.nodes[node * this.width + k];
  }

  /** Sets `integrals`, and the time that `integralNow` and `rateNow` refer to. */
  seek(time: number): void {
    const { nodes, width, integrals } = this;
    integrals[0] = time;
    if (width === 1) return;
    let low = 0;
    let high = this.nodeCount - 1;
    // Events come in order of time, so the next one mostly lies in the step of the last.
    if (this.node < high && nodes[this.node * width] <= time) {
      low = this.node;
      if (time < nodes[(low + 1) * width]) high = low + 1;
    }
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (nodes[middle * width] <= time) low = middle;
      else high = middle;
    }
    this.node = low;
    const at = low * width;
    const length = nodes[at + width] - nodes[at];
    const part = length > 0 ? (time - nodes[at]) / length : 0;
    for (let k = 1; k < width; k++) integrals[k] = nodes[at + k] + part * (nodes[at + width + k] - nodes[at + k]);
  }

  integralNow(rows: Float64Array, at: number): number {
    let total = 0;
    for (let k = 0; k < this.width; k++) total += rows[at + k] * this.integrals[k];
    return total;
  }

  /** The row's mean over the current step. */
  rateNow(rows: Float64Array, at: number): number {
    const { nodes, width } = this;
    const from = this.node * width;
    let total = 0;
    for (let k = 0; k < width; k++) total += rows[at + k] * (nodes[from + width + k] - nodes[from + k]);
    return total / (nodes[from + width] - nodes[from]);
  }

  integralToHorizon(rows: Float64Array, at: number): number {
    return this.integralToNode(rows, at, this.nodeCount - 1);
  }

  /** When the row's integral passes `target`. Infinity if it does not by the horizon. */
  timeToPass(rows: Float64Array, at: number, target: number): number {
    let high = this.nodeCount - 1;
    let above = this.integralToNode(rows, at, high);
    if (!(above > target)) return Infinity;
    let low = 0;
    let below = 0;
    for (let probe = 0; high - low > 1; probe++) {
      // An integral is nearly linear in time, so a few probes by proportion mostly find the step. Halving ends the rest.
      const share = probe < PROBES_BY_PROPORTION ? (target - below) / (above - below) : 0.5;
      const middle = low + 1 + Math.max(0, Math.min(high - low - 2, (share * (high - low) - 0.5) | 0));
      const reached = this.integralToNode(rows, at, middle);
      if (reached > target) {
        high = middle;
        above = reached;
      } else {
        low = middle;
        below = reached;
      }
    }
    const start = this.nodes[low * this.width];
    return start + ((target - below) / (above - below)) * (this.nodes[high * this.width] - start);
  }

  private integralToNode(rows: Float64Array, at: number, node: number): number {
    const { nodes, width } = this;
    let total = 0;
    for (let k = 0; k < width; k++) total += rows[at + k] * nodes[node * width + k];
    return total;
  }

  /** Merges the grid's times with those of this path's jumps. */
  private placeNodes(): void {
    const { random, jumpRate } = this;
    const { times, jumpSources } = this.grid;
    this.nodeCount = 0;
    this.addNode(0, -1, -1, 0);
    let jump = random.exponential() / jumpRate;
    for (let step = 0; step < times.length - 1; step++) {
      const whole = jump >= times[step + 1];
      for (; jump < times[step + 1]; jump += random.exponential() / jumpRate) {
        let source = 0;
        let mark = random.uniform() * jumpRate;
        while (source < jumpSources.length - 1 && mark > jumpSources[source].rate) mark -= jumpSources[source++].rate;
        this.addNode(jump, -1, source, jumpSources[source].meanSize * random.exponential());
      }
      this.addNode(times[step + 1], whole ? step : -1, -1, 0);
    }
  }

  private addNode(time: number, step: number, source: number, size: number): void {
    const node = this.nodeCount++;
    if (node * this.width === this.nodes.length) {
      const larger = new Float64Array(2 * this.nodes.length);
      larger.set(this.nodes);
      this.nodes = larger;
    }
    this.nodes[node * this.width] = time;
    this.steps[node] = step;
    this.sources[node] = source;
    this.sizes[node] = size;
  }

  private drawFactor(place: number): void {
    const { nodes, width, state, random, cutMoments } = this;
    const { factors, moments, times } = this.grid;
    const factor = factors[place];
    const firstStep = place * (times.length - 1);
    state[0] = this.starts?.[place] ?? factor.initial;
    state[1] = 0;
    for (let node = 1; node < this.nodeCount; node++) {
      const step = this.steps[node];
      if (step < 0) writeMoments(cutMoments, 0, factor, nodes[node * width] - nodes[(node - 1) * width]);
      stepFactor(state, step < 0 ? cutMoments : moments, step < 0 ? 0 : (firstStep + step) * MOMENTS_PER_STEP, random);
      const source = this.sources[node];
      if (source >= 0) state[0] += factor.jumpWeights[source] * this.sizes[node];
      nodes[node * width + place + 1] = state[1];
    }
  }
}
