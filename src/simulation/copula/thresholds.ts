import studentQuantile from "@stdlib/stats-base-dists-t-quantile";
import { sum } from "../../common/lists.ts";
import { transitionMatrix } from "../../model/generator.ts";
import type { Name, Network } from "../../model/network.ts";
import { asSteps } from "../../model/term-structures.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { normalQuantile } from "../../numerics/normal.ts";
import { stepIntegral } from "../../numerics/steps.ts";

/** How far a clock without factors runs by `time`. */
export const elapsedOn = ({ clock, clockSteps }: Name, time: number) =>
  clockSteps ? stepIntegral(asSteps(clockSteps), time) : clock.constant * time;

/** The asset returns below which a name does worse than a given outcome. */
export class Thresholds {
  /** By the time elapsed on a clock. */
  private readonly matrices = new Map<number, Matrix>();
  private readonly quantiles = new Map<number, number>();

  constructor(
    private readonly network: Network,
    private readonly degreesOfFreedom?: number,
  ) {}

  /** The probability of each rating once a clock has run for `elapsed`. */
  law(rating: number, elapsed: number): number[] {
    if (!this.network.rated) {
      // The rate is 1 unless a scenario has scaled it.
      const hazard = this.network.rates[0][1] * elapsed;
      return rating === 0 ? [Math.exp(-hazard), -Math.expm1(-hazard)] : [0, 1];
    }
    const matrix = this.matrices.get(elapsed) ?? transitionMatrix(this.network.rates, elapsed);
    this.matrices.set(elapsed, matrix);
    return matrix[rating];
  }

  /** The return below which a name holds `rating` or a worse one, given its `law`. */
  below(law: number[], rating: number): number {
    // The smaller side keeps its digits, and is exactly zero where a move is impossible.
    const worse = sum(law.slice(rating));
    return worse < 0.5 ? this.quantile(worse) : -this.quantile(sum(law.slice(0, rating)));
  }

  quantile(probability: number): number {
    const { degreesOfFreedom } = this;
    if (degreesOfFreedom === undefined) return normalQuantile(probability);
    const quantile = this.quantiles.get(probability) ?? studentQuantile(probability, degreesOfFreedom);
    this.quantiles.set(probability, quantile);
    return quantile;
  }
}
