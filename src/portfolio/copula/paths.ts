import { Random } from "../../numerics/random.ts";
import type { OutcomeListener } from "../../simulation/chain/rating-chain.ts";
import { STREAM } from "../../simulation/streams.ts";
import { mixingLogRatio, UNTILTED_SHARE } from "./importance.ts";
import type { CopulaPlan } from "./plan.ts";
import { Sampler } from "./sampler.ts";

/** Simulates a copula, one path at a time. A name's return is (√ρ Z_sector + √(1 − ρ) ε) / √(χ²/ν). */
export class CopulaPaths {
  /** Of the last path: its probability over the probability with which it was drawn. */
  weight = 1;
  private readonly sampler: Sampler;
  private readonly random = new Random();
  private count = 0;
  private defaulter = -1;
  private tilted = false;
  /** The log of the tilted density over the usual one, so far on this path. */
  private logRatio = 0;

  constructor(private readonly plan: CopulaPlan) {
    this.sampler = new Sampler(plan.ladders, plan.sectorCount);
  }

  /** The name at the place `defaulter`, if one is given, defaults at time 0. That tells nothing about the factors. */
  run(seed: number, path: number, defaulter = -1): void {
    const { random } = this;
    const { copula, sectorCount, tilt } = this.plan;
    this.defaulter = defaulter;
    this.logRatio = 0;
    if (tilt) {
      random.restart(seed, path, STREAM.importance);
      this.tilted = random.uniform() > UNTILTED_SHARE;
    }
    const stretch = this.drawStretch(seed, path);
    random.restart(seed, path, STREAM.commonFactors);
    const common = stretch * Math.sqrt(copula.correlation);
    const shared = this.drawFactor(0);
    const { shifts } = this.sampler;
    if (sectorCount === 1) shifts[0] = common * shared;
    else {
      const sharedPart = Math.sqrt(copula.sectorCorrelation) * shared;
      const ownWeight = Math.sqrt(1 - copula.sectorCorrelation);
      for (let sector = 0; sector < sectorCount; sector++) {
        shifts[sector] = common * (sharedPart + ownWeight * this.drawFactor(1 + sector));
      }
    }
    if (tilt) this.weight = 1 / (UNTILTED_SHARE + (1 - UNTILTED_SHARE) * Math.exp(this.logRatio));
    this.count = this.sampler.draw(seed, path, stretch * Math.sqrt(1 - copula.correlation));
  }

  /** Quicker than `reportOutcomes`, where the sum is all that is needed. */
  lossWithoutGuarantees(): number {
    return this.sampler.loss[0];
  }

  reportOutcomes(listener: OutcomeListener): void {
    const { name, time, rating } = this.plan.ladders.outcomes;
    if (this.defaulter >= 0) listener.recordDefault(this.defaulter, 0, 0);
    for (let at = 0; at < this.count; at++) {
      const outcome = this.sampler.outcomes[at];
      if (name[outcome] === this.defaulter) continue;
      if (time[outcome] < Infinity) listener.recordDefault(name[outcome], time[outcome], rating[outcome]);
      else listener.recordMove(name[outcome], rating[outcome]);
    }
  }

  /** 1 / √(χ²/ν) */
  private drawStretch(seed: number, path: number): number {
    const { copula, tilt } = this.plan;
    const { degreesOfFreedom } = copula;
    if (degreesOfFreedom === undefined) return 1;
    this.random.restart(seed, path, STREAM.tailMixing);
    const chiSquare = 2 * this.random.gamma(degreesOfFreedom / 2) * (tilt && this.tilted ? tilt.mixingScale : 1);
    if (tilt) this.logRatio += mixingLogRatio(chiSquare, degreesOfFreedom, tilt.mixingScale);
    // The sampler's floats end at 3e38.
    return Math.min(1e36, Math.sqrt(degreesOfFreedom / chiSquare));
  }

  private drawFactor(place: number): number {
    const { tilt } = this.plan;
    if (!tilt) return this.random.normal();
    const mean = tilt.means[place];
    const factor = this.random.normal() + (this.tilted ? mean : 0);
    this.logRatio += mean * (factor - mean / 2);
    return factor;
  }
}
