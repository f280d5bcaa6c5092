// Ratings at the horizon under a copula, as in CreditMetrics (Gupton, Finger and Bhatia, 1997): each name's asset
// return is set against its thresholds. Where effects or the times of defaults matter, the defaults that this gives
// go on to the fast simulation as the names' own.
import { range } from "../../common/lists.ts";
import { once } from "../../common/once.ts";
import { WORK_PER } from "../../common/work.ts";
import { startKernel, type KernelViews } from "../../numerics/kernel.ts";
import { normalCdf, normalQuantile } from "../../numerics/normal.ts";
import { Random } from "../../numerics/random.ts";
import { FastSimulation } from "../fast/fast-simulation.ts";
import { planFast, type FastPlan } from "../fast/plan.ts";
import type { Outcomes, Simulation, SimulationRequest } from "../outcomes.ts";
import { STREAM } from "../streams.ts";
import { KERNEL_BASE64 } from "./generated/kernel.ts";
import { buildLadders, type Ladders } from "./ladders.ts";
import { LAYOUT } from "./layout.ts";

const SEED_WORDS = 17;

export interface MigrationPlan {
  ladders: Ladders;
  fast: FastPlan;
  /** Whether defaults need no more than the ladders tell. */
  plain: boolean;
  work: number;
}

export function planMigration(request: SimulationRequest): MigrationPlan {
  const fast = planFast(request);
  const ladders = buildLadders(request, fast.copula!);
  const plain = !fast.settings.hasEffects && !request.timed.includes(1) && !request.lastRatings;
  const work = fast.work + WORK_PER.migrationBand * ladders.bandCount + WORK_PER.migratedName * ladders.moves;
  return { ladders, fast, plain, work };
}

const normalTables = once(() => ({
  // No normal drawn from 32 bits is below −6.4.
  byteCounts: Uint16Array.from(range(4096), (cell) => (cell ? Math.ceil(256 * normalCdf((cell + 1) / 256 - 8)) : 0)),
  // A straight line between two entries is within 2e-6 of the quantile.
  quantiles: Float32Array.from(range(32 * 256 + 2), (step) =>
    normalQuantile((1 + (step & 255) / 256) * 2 ** ((step >> 8) - 33)),
  ),
}));

export class MigrationSimulation implements Simulation {
  readonly outcomes: Outcomes;
  private readonly fast: FastSimulation;
  private readonly kernel: { drawRatings(): void };
  private readonly tables: KernelViews<typeof LAYOUT>;
  private readonly hasDefaulted: Uint8Array;
  private readonly random = new Random();

  constructor(private readonly plan: MigrationPlan) {
    const { bandCount, bands, names, rungs } = plan.ladders;
    const { nameCount, liveRatings } = plan.fast.settings;
    const room = nameCount + LAYOUT.constants.BAND_SIZE;
    const { exports, tables } = startKernel(KERNEL_BASE64, LAYOUT, {
      settings: { bandCount, liveRatings },
      tables: {
        ...{ bands, names, rungs, ...normalTables() },
        ...{ seeds: SEED_WORDS, sectors: 2 * plan.fast.copula!.correlations.length, counts: 2 },
        ...{ movers: room, newRatings: room, defaulters: room, defaultReturns: room },
        ...{ firstBytes: 2 * room, listedSlots: room, listedReturns: room, listedWeights: room },
      },
    });
    this.kernel = exports as typeof this.kernel;
    this.tables = tables;
    this.fast = new FastSimulation(plan.fast);
    this.hasDefaulted = new Uint8Array(nameCount);
    this.outcomes = { ...this.fast.outcomes, movers: tables.movers, newRatings: tables.newRatings };
  }

  run(seed: number, path: number, defaulter = -1): void {
    const { fast, tables, outcomes, random } = this;
    const { factors, stretch, weight } = fast.drawCommonFactors(seed, path);
    const { correlations } = this.plan.fast.copula!;
    for (let sector = 0; sector < factors.length; sector++) {
      tables.sectors[2 * sector] = stretch * Math.sqrt(correlations[sector]) * factors[sector];
      tables.sectors[2 * sector + 1] = stretch * Math.sqrt(1 - correlations[sector]);
    }
    random.restart(seed, path, STREAM.assetReturns);
    for (let word = 0; word < SEED_WORDS; word++) tables.seeds[word] = random.bits();
    this.kernel.drawRatings();
    outcomes.weight = weight;
    outcomes.moveCount = tables.counts[0];
    outcomes.defaultCount = tables.counts[1];
    if (this.plan.plain && defaulter < 0) {
      for (let at = 0; at < outcomes.defaultCount; at++) {
        outcomes.defaulters[at] = tables.defaulters[at];
        outcomes.defaultTimes[at] = this.plan.fast.horizon;
      }
      return;
    }
    fast.runGiven(seed, path, defaulter, tables.defaulters, tables.defaultReturns, tables.counts[1]);
    outcomes.defaultCount = fast.outcomes.defaultCount;
    this.listSurvivors();
  }

  commonFactorOf(name: number): number {
    return this.fast.commonFactorOf(name);
  }

  /** Drops the moves of names that effects have brought down. One that they have saved takes the worst live rating. */
  private listSurvivors(): void {
    const { outcomes, hasDefaulted, tables } = this;
    const { defaulters, defaultCount, movers, newRatings } = outcomes;
    for (let at = 0; at < defaultCount; at++) hasDefaulted[defaulters[at]] = 1;
    let count = 0;
    for (let at = 0; at < outcomes.moveCount; at++) {
      movers[count] = movers[at];
      newRatings[count] = newRatings[at];
      count += 1 - hasDefaulted[movers[at]];
    }
    for (let at = 0; at < tables.counts[1]; at++) {
      if (hasDefaulted[tables.defaulters[at]] === 1) continue;
      movers[count] = tables.defaulters[at];
      newRatings[count++] = this.plan.fast.settings.liveRatings - 1;
    }
    outcomes.moveCount = count;
    for (let at = 0; at < defaultCount; at++) hasDefaulted[defaulters[at]] = 0;
  }
}
