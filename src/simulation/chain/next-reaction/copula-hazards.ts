// Given a copula's common factors, a name's cumulative hazard is Λ(t) = −ln(1 − Φ((threshold(t) − √ρ Z) / √(1 − ρ))),
// where under Student's t the threshold is scaled by √(χ²/ν).
import { Catalogue } from "../../../common/buckets.ts";
import { sum } from "../../../common/lists.ts";
import { remembered } from "../../../common/remembered.ts";
import { assetCorrelations, type Copula } from "../../../model/copula.ts";
import { transitionMatrix } from "../../../model/generator.ts";
import { normalCdf, normalQuantile } from "../../../numerics/normal.ts";
import { Random } from "../../../numerics/random.ts";
import { STREAM } from "../../streams.ts";
import { Cumulative } from "./clocks.ts";
import { DefaultThresholds, returnQuantile } from "./default-thresholds.ts";
import type { NextReactionPlan } from "./plan.ts";

/** Stands for 0 at a correlation of 1, so that names which default together come in random order. */
const LEAST_OWN_WEIGHT = 1e-8;

export class CopulaHazards extends Cumulative {
  /** Per kind: its asset correlation, and the place of its sector. */
  readonly correlations: number[];
  private readonly sectorOf: number[];
  private readonly sectorFactors: Float64Array;
  /** √(χ²/ν) on this path. */
  private mixing = 1;
  private readonly thresholds: DefaultThresholds;
  /** Of a kind, per live rating, the return below which it holds that rating or a worse one at the horizon. */
  private readonly ratingThresholds: (kind: number) => number[];
  private readonly random = new Random();

  /** `elapsed` must be ready, and is the same on every path. */
  constructor(
    private readonly plan: NextReactionPlan,
    private readonly copula: Copula,
    private readonly elapsed: Cumulative,
  ) {
    super(plan.kinds.length, elapsed.horizon);
    const { kinds, rates } = plan;
    const sectors = new Catalogue<string | undefined>();
    const correlationOf = assetCorrelations(copula);
    this.correlations = kinds.map(({ sector }) => correlationOf(sector));
    this.sectorOf = kinds.map(({ sector }) => sectors.placeOf(sector));
    this.sectorFactors = new Float64Array(sectors.values.length);
    const longest = elapsed.totals.reduce((most, total) => Math.max(most, total), 0);
    this.thresholds = new DefaultThresholds(rates, longest, copula.degreesOfFreedom);
    this.ratingThresholds = remembered((kind) => {
      const law = transitionMatrix(rates, elapsed.totals[kind])[kinds[kind].rating];
      return law.slice(0, -1).map((_, rating) => returnQuantile(sum(law.slice(rating)), copula.degreesOfFreedom));
    });
  }

  draw(seed: number, path: number): void {
    const { random, sectorFactors } = this;
    const { sectorCorrelation, commonFactor, degreesOfFreedom } = this.copula;
    random.restart(seed, path, STREAM.commonFactors);
    const drawn = random.normal();
    const shared = Math.sqrt(sectorCorrelation) * (commonFactor ?? drawn);
    for (let sector = 0; sector < sectorFactors.length; sector++) {
      sectorFactors[sector] = shared + Math.sqrt(1 - sectorCorrelation) * random.normal();
    }
    if (degreesOfFreedom !== undefined) {
      random.restart(seed, path, STREAM.tailMixing);
      this.mixing = Math.max(1e-150, Math.sqrt((2 * random.gamma(degreesOfFreedom / 2)) / degreesOfFreedom));
    }
    this.renewTotals();
  }

  sectorFactor(kind: number): number {
    return this.sectorFactors[this.sectorOf[kind]];
  }

  at(kind: number, time: number): number {
    const x = this.ownPart(kind, this.thresholds.at(this.plan.kinds[kind].rating, this.elapsed.at(kind, time)));
    if (x < 0) return -Math.log1p(-normalCdf(x));
    // Further out Φ(−x) underflows, and is close to φ(x) / x.
    return x < 35 ? -Math.log(normalCdf(-x)) : (x * x) / 2 + Math.log(x * Math.sqrt(2 * Math.PI));
  }

  /** The live rating at the horizon of a name whose own part of the return is at the quantile `uniform`. */
  ratingOf(kind: number, uniform: number): number {
    const own = normalQuantile(uniform);
    const thresholds = this.ratingThresholds(kind);
    let rating = thresholds.length - 1;
    while (rating > 0 && own >= this.ownPart(kind, thresholds[rating])) rating--;
    return rating;
  }

  /** The ε at which a name's return is at `threshold`. */
  private ownPart(kind: number, threshold: number): number {
    const correlation = this.correlations[kind];
    const ownWeight = Math.max(LEAST_OWN_WEIGHT, Math.sqrt(1 - correlation));
    return Math.min(1e100, (threshold * this.mixing - Math.sqrt(correlation) * this.sectorFactor(kind)) / ownWeight);
  }
}
