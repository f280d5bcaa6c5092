import { rowProduct } from "./flat-matrix.ts";
import { nodeCount, type LiborModel } from "./model.ts";
import type { PriceRatios } from "./price-ratios.ts";
import { spreadLoadings, type ShockTable } from "./shock-table.ts";

/** In the mean of a price ratio, relative. */
const TOLERANCE = 1e-13;
const MOST_ROUNDS = 50;

/**
 * How the spreads move in one step: each becomes level · exp(scale · loading · shock). `target` is the curve that the
 * price ratios must average to. Lists are laid out as in `PriceRatios`.
 */
export class SpreadStep {
  /** By class: the scale on its loadings, from 0 to 1. */
  readonly damping: Float64Array;
  readonly levels: Float64Array;

  /** The class's damping, or 0 for a spread that is not positive. */
  private readonly scales: Float64Array;
  private readonly classes: number;
  private readonly drivers: number;
  private readonly loadings: Float64Array;
  private readonly room: Float64Array;
  /** By class, then by node: the ratio at the start of the period being fitted. */
  private readonly nodeRatios: Float64Array;
  /** By node, for the spread being fitted: its growth, its share in the mean, and the discount that it makes. */
  private readonly growth: Float64Array;
  private readonly shares: Float64Array;
  private readonly discounts: Float64Array;
  /** By node: the discount over the period by the spreads fitted so far. */
  private readonly betterDiscounts: Float64Array;

  constructor(
    model: LiborModel,
    private readonly target: PriceRatios,
  ) {
    const nodes = Math.max(...model.drivers.map(nodeCount));
    this.classes = model.classes.length;
    this.drivers = model.drivers[0].length;
    this.loadings = Float64Array.from(spreadLoadings(model).flat());
    this.damping = new Float64Array(this.classes);
    this.room = new Float64Array(this.classes);
    this.levels = new Float64Array(target.spreads.length);
    this.scales = new Float64Array(target.spreads.length);
    this.nodeRatios = new Float64Array(this.classes * nodes);
    this.growth = new Float64Array(nodes);
    this.shares = new Float64Array(nodes);
    this.discounts = new Float64Array(nodes);
    this.betterDiscounts = new Float64Array(nodes);
  }

  /** Scales the loadings down, from the best class on, until no stress shock takes a ratio below its floor. */
  damp(current: number, table: ShockTable): void {
    const { classes, room, damping } = this;
    const { ratios, floors } = this.target;
    // A class's spreads also lower the ratios of all worse classes.
    for (let i = classes - 1, least = Infinity; i >= 0; i--) {
      let lowest = Infinity;
      for (let at = current * classes + i; at < ratios.length; at += classes)
        if (ratios[at] < lowest) lowest = ratios[at];
      room[i] = least = Math.min(least, lowest / floors[i]);
    }
    for (let i = 0, used = 1; i < classes; i++) {
      const need = this.stressedFall(current, i, table);
      if (need <= 1 || need * used <= room[i]) damping[i] = 1;
      else damping[i] = Math.max(0, Math.log(room[i] / used) / Math.log(need));
      used *= damping[i] === 1 ? need : need ** damping[i];
    }
  }

  /**
   * Finds the levels at which every ratio averages to its target, under the forward measure of its own date. A ratio
   * depends only on the spreads of earlier periods and better classes, so each level is the root of one equation.
   */
  fit(current: number, table: ShockTable, nodeWeights: Float64Array): void {
    const { classes, nodeRatios, shares, discounts, betterDiscounts, levels, scales } = this;
    const { ratios, spreads } = this.target;
    const nodes = table.weights.length;
    for (let i = 0; i < classes; i++) {
      for (let a = 0; a < nodes; a++) nodeRatios[i * nodes + a] = ratios[current * classes + i];
    }
    for (let period = current + 1; period * classes < ratios.length; period++) {
      for (let a = 0; a < nodes; a++) betterDiscounts[a] = 1;
      for (let i = 0; i < classes; i++) {
        const at = period * classes + i;
        let mean = 0;
        for (let a = 0; a < nodes; a++) {
          mean += shares[a] = nodeWeights[period * nodes + a] * nodeRatios[i * nodes + a] * betterDiscounts[a];
        }
        // A negative spread that grew could take 1 + spread through zero, so it takes no shock.
        scales[at] = spreads[at] > 0 && mean > ratios[at] ? this.damping[i] : 0;
        this.readGrowth(at, at - (current + 1) * classes, table);
        levels[at] = mean / ratios[at] - 1;
        this.refineLevel(at, nodes);
        for (let a = 0; a < nodes; a++) nodeRatios[i * nodes + a] *= betterDiscounts[a] *= discounts[a];
      }
    }
  }

  shock(current: number, shock: Float64Array, curve: PriceRatios): void {
    const { classes, drivers, levels, scales, loadings } = this;
    const { ratios, spreads } = curve;
    for (let at = current * classes; at < (current + 1) * classes; at++) ratios[at] = this.target.ratios[at];
    for (let at = (current + 1) * classes; at < spreads.length; at++) {
      spreads[at] = levels[at] * Math.exp(scales[at] * rowProduct(loadings, at, shock, 0, drivers));
    }
    curve.readRatios(current);
  }

  /** The largest factor by which a stress shock to a class's spreads divides its last ratio. */
  private stressedFall(current: number, rating: number, { stressGrowth, stressPoints }: ShockTable): number {
    const { classes } = this;
    const { spreads } = this.target;
    const first = (current + 1) * classes;
    let worst = 0;
    for (let point = 0; point < stressPoints; point++) {
      let calm = 1;
      let stressed = 1;
      for (let at = first + rating; at < spreads.length; at += classes) {
        if (spreads[at] <= 0) continue;
        calm *= 1 + spreads[at];
        stressed *= 1 + spreads[at] * stressGrowth[(at - first) * stressPoints + point];
      }
      worst = Math.max(worst, stressed / calm);
    }
    return Math.min(worst, Number.MAX_VALUE);
  }

  private readGrowth(at: number, row: number, { weights, nodes, spreadGrowth }: ShockTable): void {
    const { growth, loadings, drivers } = this;
    const count = weights.length;
    const scale = this.scales[at];
    if (scale === 1) for (let a = 0; a < count; a++) growth[a] = spreadGrowth[row * count + a];
    else for (let a = 0; a < count; a++) growth[a] = Math.exp(scale * rowProduct(loadings, at, nodes, a, drivers));
  }

  /**
   * Solves Σ share / (1 + level · growth) = target, from the level that would do so without growth. The reciprocal of
   * the sum is concave and nearly linear in the level, so Newton's method on it rises to the root in a round or two.
   */
  private refineLevel(at: number, nodes: number): void {
    const { shares, growth, discounts, levels } = this;
    const target = this.target.ratios[at];
    let level = (levels[at] * (1 + levels[at]) * target) / rowProduct(shares, 0, growth, 0, nodes);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      let mean = 0;
      let slope = 0;
      for (let a = 0; a < nodes; a++) {
        const discount = (discounts[a] = 1 / (1 + level * growth[a]));
        mean += shares[a] * discount;
        slope += shares[a] * growth[a] * discount * discount;
      }
      if (mean - target <= TOLERANCE * target) break;
      level += (mean * (mean - target)) / (target * slope);
    }
    levels[at] = level;
  }
}
