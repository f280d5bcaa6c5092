import { normalQuantile } from "../numerics/normal.ts";
import { KeyedRandom, uniformOf } from "../simulation/keyed-random.ts";
import type { Outcomes, Simulation } from "../simulation/outcomes.ts";
import { STREAM } from "../simulation/streams.ts";
import { AT_RISK_UNTIL, GUARANTOR, LOSSES, SHARE, type LossTable } from "./loss-table.ts";
import { recoveryAt, type RandomRecoveries } from "./random-recoveries.ts";

/** Turns the outcomes of a simulation's last path into losses. */
export class Ledger {
  /** After `itemise`: the path's losses by name. */
  count = 0;
  readonly names: Int32Array;
  readonly losses: Float64Array;
  private readonly hasDefaulted: Uint8Array;
  private readonly outcomes: Outcomes;
  private readonly random = new KeyedRandom();

  constructor(
    private readonly table: LossTable,
    private readonly simulation: Pick<Simulation, "outcomes" | "commonFactorOf">,
  ) {
    const size = table.firstRow.length - 1;
    this.outcomes = simulation.outcomes;
    this.names = new Int32Array(size);
    this.losses = new Float64Array(size);
    this.hasDefaulted = new Uint8Array(size);
  }

  /** The path's loss. `seed` and `path` are those that it was run with. */
  total(seed: number, path: number): number {
    const { moveLosses, liveRatings } = this.table;
    const { movers, newRatings } = this.outcomes;
    let total = this.enterDefaults(seed, path);
    for (let at = 0, end = this.moveCount; at < end; at++)
      total += moveLosses[movers[at] * liveRatings + newRatings[at]];
    return total;
  }

  itemise(seed: number, path: number): void {
    const { moveLosses, liveRatings } = this.table;
    const { movers, newRatings } = this.outcomes;
    this.enterDefaults(seed, path);
    this.count = this.outcomes.defaultCount;
    this.names.set(this.outcomes.defaulters.subarray(0, this.count));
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

  /** Sets the defaults' `losses`, and gives their sum. A guarantor pays unless it is in default at the horizon. */
  private enterDefaults(seed: number, path: number): number {
    const { losses, hasDefaulted } = this;
    const { fixedLosses, guaranteed } = this.table;
    const { defaulters, defaultCount } = this.outcomes;
    let total = 0;
    if (guaranteed) {
      for (let entry = 0; entry < defaultCount; entry++) hasDefaulted[defaulters[entry]] = 1;
      for (let entry = 0; entry < defaultCount; entry++) {
        const at = 3 * defaulters[entry];
        // Who has a guarantor cannot be predicted. Without a branch on that, the reads for many defaults overlap.
        total += losses[entry] = fixedLosses[at] - fixedLosses[at + 1] * (1 - hasDefaulted[fixedLosses[at + 2] | 0]);
      }
    } else for (let entry = 0; entry < defaultCount; entry++) total += losses[entry] = fixedLosses[defaulters[entry]];
    if (Number.isNaN(total)) total = this.enterVaryingLosses(seed, path);
    if (guaranteed) for (let entry = 0; entry < defaultCount; entry++) hasDefaulted[defaulters[entry]] = 0;
    return total;
  }

  private enterVaryingLosses(seed: number, path: number): number {
    const { hasDefaulted, losses } = this;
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
        const isCovered = loss > 0 && hasDefaulted[rows[at + GUARANTOR] | 0] === 0;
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
