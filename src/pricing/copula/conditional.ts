// Given the common factor Z and the scale W, a name defaults by t with probability Φ((W c(t) − a Z) / √(1 − a²)), where
// a is its loading and c(t) the copula's quantile of its own default probability (Li, 2000; Hull and White, 2004).
import betaln from "@stdlib/math-base-special-betaln";
import studentQuantile from "@stdlib/stats-base-dists-t-quantile";
import { tabulatedNormalCdf } from "../../numerics/normal-table.ts";
import { normalDensity, normalQuantile } from "../../numerics/normal.ts";
import type { FactorNode, OneFactor } from "./common-factor.ts";

/** The law of one name's default time. */
export interface Marginal {
  probability(time: number): number;
  density(time: number): number;
}

/** Live names that are independent given one factor. */
export interface Pool extends OneFactor {
  marginals: Marginal[];
  /** Ascending times at which a density may jump. */
  knots: number[];
}

export class ConditionalDefaults {
  /** Per name, at the time and node last set. */
  readonly probabilities: Float64Array;
  private readonly distances: Float64Array;
  /** These three are in units of the name's own deviation, √(1 − a²). */
  private readonly thresholds: Float64Array;
  private readonly thresholdSpeeds: Float64Array;
  private readonly loadings: Float64Array;
  private scale = 1;

  constructor(private readonly pool: Pool) {
    const names = pool.marginals.length;
    this.probabilities = new Float64Array(names);
    this.distances = new Float64Array(names);
    this.thresholds = new Float64Array(names);
    this.thresholdSpeeds = new Float64Array(names);
    this.loadings = Float64Array.from(pool.loadings, (loading) => loading / Math.sqrt(1 - loading ** 2));
  }

  setTime(time: number): void {
    const { marginals, loadings, degreesOfFreedom } = this.pool;
    marginals.forEach((marginal, name) => {
      const threshold = quantile(marginal.probability(time), degreesOfFreedom);
      const speed = marginal.density(time) / density(threshold, degreesOfFreedom);
      const deviation = Math.sqrt(1 - loadings[name] ** 2);
      this.thresholds[name] = threshold / deviation;
      this.thresholdSpeeds[name] = Number.isFinite(speed) ? speed / deviation : 0;
    });
  }

  setNode({ factor, scale }: FactorNode): void {
    const { probabilities, distances, thresholds, loadings } = this;
    this.scale = scale;
    for (let name = 0; name < probabilities.length; name++) {
      distances[name] = scale * thresholds[name] - loadings[name] * factor;
      probabilities[name] = tabulatedNormalCdf(distances[name]);
    }
  }

  /** The derivative in time of the name's probability. */
  densityOf(name: number): number {
    return normalDensity(this.distances[name]) * this.scale * this.thresholdSpeeds[name];
  }
}

function quantile(probability: number, degreesOfFreedom?: number): number {
  if (probability <= 0 || probability >= 1) return probability <= 0 ? -Infinity : Infinity;
  return degreesOfFreedom === undefined ? normalQuantile(probability) : studentQuantile(probability, degreesOfFreedom);
}

function density(x: number, degrees?: number): number {
  if (degrees === undefined) return normalDensity(x);
  return Math.exp((-(degrees + 1) / 2) * Math.log1p(x ** 2 / degrees) - betaln(degrees / 2, 0.5)) / Math.sqrt(degrees);
}
