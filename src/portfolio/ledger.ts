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
    private readonly simulation: Simulation,
  ) {
    const size = table.firstRow.length - 1;
    this.outcomes = simulation.outcomes;
    this.names = new Int32Array(size);
    this.losses = new Float64Array(size);
    this.hasDefaulted = new Uint8Array(size);
  }

  /** The path's loss. `seed` and `path` are those that it was run with. */
  total(seed: number, path: number): number {
    const { fixedLosses, moveLosses, liveRatings } = this.table;
    const { defaulters, defaultCount, movers, newRatings } = this.outcomes;
    let total = fixedLosses ? 0 : this.enterDefaults(seed, path);
    if (fixedLosses) for (let at = 0; at < defaultCount; at++) total += fixedLosses[defaulters[at]];
    for (let at = 0, end = this.moveCount; at < end; at++)
      total += moveLosses[movers[at] * liveRatings + newRatings[at]];
    return total;
  }

  itemise(seed: number, path: number): void {
    const { moveLosses, liveRatings } = this.table;
    const { movers, newRatings } = this.outcomes;
    this.enterDefaults(seed, path);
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

  /** A guarantor pays unless it is in default at the horizon. Gives the sum. */
  private enterDefaults(seed: number, path: number): number {
    const { hasDefaulted, names, losses } = this;
    const { firstRow, rows, rowWidth, ratingStep, recoveries } = this.table;
    const { defaulters, defaultTimes, lastRatings, defaultCount } = this.outcomes;
    if (recoveries) this.random.restart(seed, path, STREAM.recoveries);
    for (let at = 0; at < defaultCount; at++) hasDefaulted[defaulters[at]] = 1;
    let total = 0;
    for (let entry = 0; entry < defaultCount; entry++) {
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
        // Who has a guarantor cannot be predicted. Without a branch on that, the reads for many defaults overlap.
        own += loss > 0 ? loss * (1 - rows[at + SHARE] * (1 - hasDefaulted[rows[at + GUARANTOR] | 0])) : loss;
      }
      names[entry] = name;
      losses[entry] = own;
      total += own;
    }
    for (let at = 0; at < defaultCount; at++) hasDefaulted[defaulters[at]] = 0;
    this.count = defaultCount;
    return total;
  }

  private recoveryNormal({ correlation }: RandomRecoveries, name: number): number {
    const own = normalQuantile(uniformOf(this.random.step(name, 0)));
    return Math.sqrt(correlation) * this.simulation.commonFactorOf(name) + Math.sqrt(1 - correlation) * own;
  }
}
