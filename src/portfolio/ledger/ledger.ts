import { startKernel, type KernelViews } from "../../numerics/kernel.ts";
import { normalQuantile } from "../../numerics/normal.ts";
import { KeyedRandom, uniformOf } from "../../simulation/keyed-random.ts";
import type { Outcomes, Simulation } from "../../simulation/outcomes.ts";
import { STREAM } from "../../simulation/streams.ts";
import { AT_RISK_UNTIL, GUARANTOR, LOSSES, SHARE, type LossTable } from "../loss-table.ts";
import { recoveryAt, type RandomRecoveries } from "../random-recoveries.ts";
import { KERNEL_BASE64 } from "./generated/kernel.ts";
import { LAYOUT } from "./layout.ts";

const LAST_STAMP = 255;

interface Kernel {
  sumDefaults(count: number, stamp: number): number;
  sumMoves(count: number): number;
}

/** Turns the outcomes of a simulation's last path into losses. */
export class Ledger {
  /** After `itemise`: the path's losses by name. */
  count = 0;
  readonly names: Int32Array;
  readonly losses: Float64Array;
  private readonly kernel: Kernel;
  private readonly tables: KernelViews<typeof LAYOUT>;
  private stamp = 0;
  private readonly outcomes: Outcomes;
  private readonly random = new KeyedRandom();

  constructor(
    private readonly table: LossTable,
    private readonly simulation: Pick<Simulation, "outcomes" | "commonFactorOf">,
  ) {
    const size = table.firstRow.length - 1;
    const { liveRatings, guaranteed, fixedLosses, moveLosses } = table;
    const moves = moveLosses.length > 0 ? size : 0;
    const { exports, tables } = startKernel(KERNEL_BASE64, LAYOUT, {
      settings: { liveRatings, guaranteed },
      tables: {
        fixedLosses,
        moveLosses,
        defaulters: size,
        movers: moves,
        newRatings: moves,
        losses: size,
        defaultStamps: size,
      },
    });
    this.kernel = exports as Kernel;
    this.tables = tables;
    this.outcomes = simulation.outcomes;
    this.names = tables.defaulters;
    this.losses = tables.losses;
  }

  /** The path's loss. `seed` and `path` are those that it was run with. */
  total(seed: number, path: number): number {
    const { tables, outcomes, moveCount } = this;
    const total = this.enterDefaults(seed, path);
    if (moveCount === 0) return total;
    tables.movers.set(outcomes.movers.subarray(0, moveCount));
    tables.newRatings.set(outcomes.newRatings.subarray(0, moveCount));
    return total + this.kernel.sumMoves(moveCount);
  }

  itemise(seed: number, path: number): void {
    const { moveLosses, liveRatings } = this.table;
    const { movers, newRatings } = this.outcomes;
    this.enterDefaults(seed, path);
    this.count = this.outcomes.defaultCount;
    for (let at = 0, end = this.moveCount; at < end; at++) {
      const loss = moveLosses[movers[at] * liveRatings + newRatings[at]];
      if (loss === 0) continue;
      this.names[this.count] = movers[at];
      this.losses[this.count++] = loss;
    }
  }

  /** After `itemise`, the loss on all names but one. */
  lossWithout(name: number): number {
    let total = 0;
    for (let entry = 0; entry < this.count; entry++) if (this.names[entry] !== name) total += this.losses[entry];
    return total;
  }

  private get moveCount(): number {
    return this.table.moveLosses.length > 0 ? this.outcomes.moveCount : 0;
  }

  /** Sets the defaults' `names` and `losses`, and gives their sum. */
  private enterDefaults(seed: number, path: number): number {
    const { defaulters, defaultCount } = this.outcomes;
    if (this.stamp === LAST_STAMP) {
      this.tables.defaultStamps.fill(0);
      this.stamp = 0;
    }
    this.names.set(defaulters.subarray(0, defaultCount));
    const total = this.kernel.sumDefaults(defaultCount, ++this.stamp);
    return Number.isNaN(total) ? this.enterVaryingLosses(seed, path) : total;
  }

  private enterVaryingLosses(seed: number, path: number): number {
    const { losses, defaultStamps } = this.tables;
    const { firstRow, rows, rowWidth, ratingStep, recoveries } = this.table;
    const { defaulters, defaultTimes, lastRatings, defaultCount } = this.outcomes;
    if (recoveries) this.random.restart(seed, path, STREAM.recoveries);
    let total = 0;
    for (let entry = 0; entry < defaultCount; entry++) {
      if (!Number.isNaN(losses[entry])) {
        total += losses[entry];
        continue;
      }
      const name = defaulters[entry];
      const column = lastRatings[entry] * ratingStep;
      const normal = recoveries ? this.recoveryNormal(recoveries, name) : 0;
      let own = 0;
      for (let row = firstRow[name], end = firstRow[name + 1]; row < end; row++) {
        const at = row * rowWidth;
        if (defaultTimes[entry] > rows[at + AT_RISK_UNTIL]) continue;
        let loss = rows[at + LOSSES + column];
        if (recoveries) {
          const cell = row * (rowWidth - LOSSES) + column;
          loss +=
            recoveries.unsecured[row] *
            (recoveries.means[cell] - recoveryAt(recoveries, recoveries.places[cell], normal));
        }
        const isCovered = loss > 0 && defaultStamps[rows[at + GUARANTOR] | 0] !== this.stamp;
        own += isCovered ? loss * (1 - rows[at + SHARE]) : loss;
      }
      losses[entry] = own;
      total += own;
    }
    return total;
  }

  private recoveryNormal({ correlation }: RandomRecoveries, name: number): number {
    const own = normalQuantile(uniformOf(this.random.step(name, 0)));
    return Math.sqrt(correlation) * this.simulation.commonFactorOf(name) + Math.sqrt(1 - correlation) * own;
  }
}
