import { findRoot } from "../../../numerics/roots.ts";
import type { FactorPath } from "../../factor-path.ts";
import type { NextReactionPlan } from "./plan.ts";

/** Per kind of name, an integrated rate on the current path. It starts from 0 and never falls. */
export abstract class Cumulative {
  /** At the horizon, per kind. */
  readonly totals: Float64Array;

  constructor(
    kinds: number,
    readonly horizon: number,
  ) {
    this.totals = new Float64Array(kinds);
  }

  abstract at(kind: number, time: number): number;

  /** When it passes `level`, but no sooner than `now`. Infinity if it does not by the horizon. */
  timeToPass(kind: number, level: number, now: number): number {
    if (!(level < this.totals[kind])) return Infinity;
    if (this.at(kind, now) >= level) return now;
    return findRoot((time) => this.at(kind, time) - level, now, this.horizon, 1e-13 * this.horizon);
  }

  protected renewTotals(): void {
    for (let kind = 0; kind < this.totals.length; kind++) this.totals[kind] = this.at(kind, this.horizon);
  }
}

/** ∫ clock · scale, where the scale is 1 or the stress. It is linear between the nodes of the factors' path. */
export class ElapsedTime extends Cumulative {
  private readonly times: number[] = [];
  /** Per node: ∫ scale, then ∫ factor · scale for each factor. */
  private readonly integrals: number[] = [];
  private readonly scale: number[];

  constructor(
    private readonly plan: NextReactionPlan,
    private readonly factors: FactorPath,
    stressed: boolean,
  ) {
    super(plan.kinds.length, factors.horizon);
    const { constant, weights } = plan.stress;
    this.scale = stressed ? [constant, ...weights] : [1, ...weights.map(() => 0)];
  }

  /** Call it once the factors are drawn. */
  renew(): void {
    const { factors, times, integrals, scale } = this;
    const { width } = factors;
    if (width === 1 && times.length > 0) return;
    times.length = factors.nodeCount;
    times[0] = 0;
    for (let k = 0; k < width; k++) integrals[k] = 0;
    for (let node = 1; node < times.length; node++) {
      times[node] = factors.atNode(node, 0);
      const length = times[node] - times[node - 1];
      let meanScale = 0;
      for (let k = 0; k < width && length > 0; k++) meanScale += (scale[k] * this.increment(node, k)) / length;
      for (let k = 0; k < width; k++) {
        // A factor that drives both the clock and the stress varies about its mean in the step by σ² X · length / 6.
        const covariance = k > 0 ? (scale[k] * this.plan.grid.factors[k - 1].volatility ** 2 * length) / 6 : 0;
        integrals[node * width + k] =
          integrals[(node - 1) * width + k] + this.increment(node, k) * (meanScale + covariance);
      }
    }
    this.renewTotals();
  }

  at(kind: number, time: number): number {
    const { clock, clockSteps } = this.plan.kinds[kind];
    const node = this.nodeBefore(time);
    let total = clockSteps ? 0 : clock.constant * this.integral(0, node, time);
    for (let k = 0; k < clock.weights.length; k++) total += clock.weights[k] * this.integral(k + 1, node, time);
    if (!clockSteps) return total;
    for (let step = 0, before = 0; ; step++) {
      const end = step === clockSteps.length - 1 ? time : Math.min(time, clockSteps[step].until);
      const reached = this.integral(0, this.nodeBefore(end), end);
      total += clockSteps[step].constant * (reached - before);
      if (end === time) return total;
      before = reached;
    }
  }

  private increment(node: number, k: number): number {
    return this.factors.atNode(node, k) - this.factors.atNode(node - 1, k);
  }

  private nodeBefore(time: number): number {
    let low = 0;
    for (let high = this.times.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.times[middle] <= time) low = middle;
      else high = middle;
    }
    return low;
  }

  private integral(k: number, node: number, time: number): number {
    const { times, integrals } = this;
    const at = node * this.factors.width + k;
    if (time === times[node]) return integrals[at];
    const part = (time - times[node]) / (times[node + 1] - times[node]);
    return integrals[at] + part * (integrals[at + this.factors.width] - integrals[at]);
  }
}
