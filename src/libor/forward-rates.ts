import { range } from "../common/lists.ts";
import { accrual, forwardRate } from "./curves.ts";
import { rowProduct } from "./flat-matrix.ts";
import { nodeCount, periodCount, type LiborModel } from "./model.ts";
import type { ShockTable } from "./shock-table.ts";

/** The default-free rates on one path under the terminal measure. */
export class ForwardRates {
  /** Accrual times rate, by period. */
  readonly interest: Float64Array;
  /** The law of the next shock under the forward measure of each period's end: by period, then by node. */
  readonly nodeWeights: Float64Array;

  private readonly initial: Float64Array;
  private readonly loadings: Float64Array;
  private readonly meanGrowth: Float64Array;

  constructor(model: LiborModel) {
    const periods = periodCount(model);
    this.initial = Float64Array.from(range(periods), (period) => accrual(model, period) * forwardRate(model, period));
    this.interest = this.initial.slice();
    this.loadings = Float64Array.from(model.volatility.flat());
    this.meanGrowth = new Float64Array(periods);
    this.nodeWeights = new Float64Array(periods * Math.max(...model.drivers.map(nodeCount)));
  }

  restart(): void {
    this.interest.set(this.initial);
  }

  /** The density, as known now, of the forward measure of the end of `period` against the terminal measure. */
  density(period: number): number {
    const { interest, initial } = this;
    let density = 1;
    for (let later = period + 1; later < interest.length; later++)
      density *= (1 + interest[later]) / (1 + initial[later]);
    return density;
  }

  /** Sets `nodeWeights` for the periods after `current`, from the last backwards. */
  changeMeasures(current: number, { weights, rateGrowth }: ShockTable): void {
    const { interest, nodeWeights, meanGrowth } = this;
    const nodes = weights.length;
    for (let a = 0; a < nodes; a++) nodeWeights[(interest.length - 1) * nodes + a] = weights[a];
    for (let period = interest.length - 1; period > current; period--) {
      const row = period - current - 1;
      meanGrowth[period] = rowProduct(nodeWeights, period, rateGrowth, row, nodes);
      const fixed = 1 / (1 + interest[period]);
      const moving = (interest[period] * fixed) / meanGrowth[period];
      for (let a = 0; a < nodes; a++) {
        const tilt = fixed + moving * rateGrowth[row * nodes + a];
        nodeWeights[(period - 1) * nodes + a] = nodeWeights[period * nodes + a] * tilt;
      }
    }
  }

  /** Moves each unfixed rate so that it is a martingale under its own forward measure. */
  shock(current: number, shock: Float64Array): void {
    const { interest, loadings, meanGrowth } = this;
    for (let period = current + 1; period < interest.length; period++) {
      interest[period] *= Math.exp(rowProduct(loadings, period, shock, 0, shock.length)) / meanGrowth[period];
    }
  }
}
