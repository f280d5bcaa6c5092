// What all names share on one path of a copula. A name's asset return is stretch · (√ρ Z + √(1 − ρ) ε), where ρ and
// Z are its sector's, and the stretch is 1 / √(χ²/ν) under Student's law.
import { Catalogue } from "../../common/buckets.ts";
import { assetCorrelations, type Copula } from "../../model/copula.ts";
import type { Name } from "../../model/network.ts";
import { Random } from "../../numerics/random.ts";
import type { SimulationRequest } from "../outcomes.ts";
import { STREAM } from "../streams.ts";
import { aimAtTail, mixingLogRatio, UNTILTED_SHARE, type Tilt } from "./importance.ts";

/** Single precision ends at 3e38. */
const LARGEST_STRETCH = 1e30;
/** Stands for √(1 − ρ) at a correlation of 1. */
const LEAST_OWN_WEIGHT = 1e-6;

export interface CopulaPlan {
  copula: Copula;
  /** Per name, its place among the sectors that the copula tells apart: in the network, and in the reference. */
  sectorOf: Int32Array;
  referenceSectorOf: Int32Array;
  correlations: Float64Array;
  tilt?: Tilt;
}

export function planCopula(request: SimulationRequest, copula: Copula): CopulaPlan {
  const { network, reference } = request;
  const special = new Set<string | undefined>(copula.sectors?.map(({ sector }) => sector));
  const sectors = new Catalogue<string | undefined>();
  const placeOf = ({ sector }: Name) =>
    sectors.placeOf(copula.sectorCorrelation < 1 || special.has(sector) ? sector : undefined);
  const referenceSectorOf = new Int32Array(reference.names.map(placeOf));
  const sectorOf = new Int32Array(network.names.map(placeOf));
  const correlations = Float64Array.from(sectors.values, assetCorrelations(copula));
  const tilt = aimAtTail(request, copula, referenceSectorOf, correlations);
  return { copula, sectorOf, referenceSectorOf, correlations, tilt };
}

export class CommonFactors {
  /** Per sector, Z. */
  readonly factors: Float64Array;
  /** Per sector, slope and offset: a return is below a threshold if ε is below threshold · slope + offset. */
  readonly conditions: Float64Array;
  private stretch = 1;
  weight = 1;
  private readonly random = new Random();
  private tilted = false;
  /** The log of the tilted density over the usual one, so far on this path. */
  private logRatio = 0;

  constructor(private readonly plan: CopulaPlan) {
    this.factors = new Float64Array(plan.correlations.length);
    this.conditions = new Float64Array(2 * this.factors.length);
  }

  draw(seed: number, path: number): void {
    const { random, factors, conditions } = this;
    const { copula, correlations, tilt } = this.plan;
    this.logRatio = 0;
    if (tilt) {
      random.restart(seed, path, STREAM.importance);
      this.tilted = random.uniform() > UNTILTED_SHARE;
    }
    this.drawStretch(seed, path);
    random.restart(seed, path, STREAM.commonFactors);
    // Drawn even if a scenario fixes it, so that all scenarios have the same weights.
    const drawn = this.drawNormal(0);
    const shared = Math.sqrt(copula.sectorCorrelation) * (copula.commonFactor ?? drawn);
    const ownWeight = Math.sqrt(1 - copula.sectorCorrelation);
    for (let sector = 0; sector < factors.length; sector++) {
      factors[sector] = ownWeight > 0 ? shared + ownWeight * this.drawNormal(1 + sector) : shared;
      const own = Math.max(LEAST_OWN_WEIGHT, Math.sqrt(1 - correlations[sector]));
      conditions[2 * sector] = 1 / (this.stretch * own);
      conditions[2 * sector + 1] = (-Math.sqrt(correlations[sector]) * factors[sector]) / own;
    }
    if (tilt) this.weight = 1 / (UNTILTED_SHARE + (1 - UNTILTED_SHARE) * Math.exp(this.logRatio));
  }

  private drawStretch(seed: number, path: number): void {
    const { copula, tilt } = this.plan;
    const { degreesOfFreedom } = copula;
    if (degreesOfFreedom === undefined) return;
    this.random.restart(seed, path, STREAM.tailMixing);
    const chiSquare = 2 * this.random.gamma(degreesOfFreedom / 2) * (tilt && this.tilted ? tilt.mixingScale : 1);
    if (tilt) this.logRatio += mixingLogRatio(chiSquare, degreesOfFreedom, tilt.mixingScale);
    this.stretch = Math.min(LARGEST_STRETCH, Math.sqrt(degreesOfFreedom / chiSquare));
  }

  private drawNormal(place: number): number {
    const { tilt } = this.plan;
    if (!tilt) return this.random.normal();
    const mean = tilt.means[place];
    const factor = this.random.normal() + (this.tilted ? mean : 0);
    this.logRatio += mean * (factor - mean / 2);
    return factor;
  }
}
