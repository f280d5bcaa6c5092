// Ratings at the horizon under a copula, as in CreditMetrics (Gupton, Finger and Bhatia, 1997): each name's asset
// return is set against its thresholds. Where effects or the times of defaults matter, the defaults that this gives
// go on to the fast simulation as the names' own.
import { range } from "../../common/lists.ts";
import { once } from "../../common/once.ts";
import { WORK_PER } from "../../common/work.ts";
import { startKernel, type KernelViews } from "../../numerics/kernel.ts";
import { normalCdf } from "../../numerics/normal.ts";
import { Random } from "../../numerics/random.ts";
import { FastSimulation } from "../fast/fast-simulation.ts";
import { planFast, type FastPlan } from "../fast/plan.ts";
import type { Outcomes, Simulation, SimulationRequest } from "../outcomes.ts";
import { STREAM } from "../streams.ts";
import { KERNEL_BASE64 } from "./generated/kernel.ts";
import { buildLadders, type Ladders } from "./ladders.ts";
import { LAYOUT } from "./layout.ts";

const { BAND_SIZE, NORMAL_REACH, STEPS_PER_DEVIATION } = LAYOUT.constants;
const SEED_WORDS = 17;

export interface MigrationPlan {
  ladders: Ladders;
  fast: FastPlan;
  work: number;
}

export function planMigration(request: SimulationRequest): MigrationPlan {
  const fast = planFast(request);
  const ladders = buildLadders(request, fast.copula!);
  const work =
    fast.work +
    WORK_PER.drawnName * ladders.places.length +
    WORK_PER.rung * ladders.runCount * fast.settings.liveRatings +
    WORK_PER.migratedName * ladders.moves;
  return { ladders, fast, work };
}

const normalTails = once(() =>
  Float64Array.from(range(NORMAL_REACH * STEPS_PER_DEVIATION + 2), (entry) => normalCdf(-entry / STEPS_PER_DEVIATION)),
);

export class MigrationSimulation implements Simulation {
  readonly outcomes: Outcomes;
  private readonly fast: FastSimulation;
  private readonly kernel: { drawRatings(): void };
  private readonly tables: KernelViews<typeof LAYOUT>;
  private readonly hasDefaulted: Uint8Array;
  private readonly random = new Random();

  constructor(private readonly plan: MigrationPlan) {
    const { runCount, runs, places, rungs } = plan.ladders;
    const { nameCount, liveRatings } = plan.fast.settings;
    const room = nameCount + 2 * BAND_SIZE;
    const { exports, tables } = startKernel(KERNEL_BASE64, LAYOUT, {
      settings: { nameCount, runCount, liveRatings },
      tables: {
        ...{ runs, places, rungs, normalTails: normalTails() },
        ...{ seeds: SEED_WORDS, sectors: 2 * plan.fast.copula!.correlations.length, counts: 2 },
        ...{ movers: room, newRatings: room, defaulters: room, defaultUniforms: room },
        ...{ firstBytes: room, listedSlots: room, listedUniforms: room, limits: liveRatings },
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
    const { weight, conditions } = fast.drawCommonFactors(seed, path);
    for (let at = 0; at < conditions.length; at++) tables.sectors[at] = conditions[at];
    random.restart(seed, path, STREAM.assetReturns);
    for (let word = 0; word < SEED_WORDS; word++) tables.seeds[word] = random.bits();
    this.kernel.drawRatings();
    outcomes.weight = weight;
    outcomes.moveCount = tables.counts[0];
    outcomes.defaultCount = tables.counts[1];
    if (this.plan.fast.settings.plain && defaulter < 0) {
      outcomes.defaulters.set(tables.defaulters.subarray(0, outcomes.defaultCount));
      return;
    }
    fast.runGiven(seed, path, defaulter, tables.defaulters, tables.defaultUniforms, tables.counts[1]);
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
