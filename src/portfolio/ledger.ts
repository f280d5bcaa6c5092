import type { OutcomeListener } from "../simulation/chain/rating-chain.ts";
import { defaultLoss, type LossTable } from "./loss-table.ts";

/** In `times`: the entry is a move between live ratings. */
const ALIVE = -1;

/** One path's losses by name. Outcomes are recorded first, because what guarantors pay depends on all of them. */
export class Ledger implements OutcomeListener {
  count = 0;
  readonly defaultsOnly: boolean;
  readonly names: Int32Array;
  /** Complete after `close`. */
  readonly losses: Float64Array;
  private readonly times: Float64Array;
  private readonly ratings: Uint8Array;
  private readonly fallen: Uint8Array;

  constructor(private readonly table: LossTable) {
    const size = table.firstRow.length - 1;
    this.defaultsOnly = table.moveLosses.length === 0;
    this.names = new Int32Array(size);
    this.losses = new Float64Array(size);
    this.times = new Float64Array(size);
    this.ratings = new Uint8Array(size);
    this.fallen = new Uint8Array(size);
  }

  open(): void {
    for (let entry = 0; entry < this.count; entry++) this.fallen[this.names[entry]] = 0;
    this.count = 0;
  }

  recordDefault(name: number, time: number, lastLiveRating: number): void {
    this.fallen[name] = 1;
    this.names[this.count] = name;
    this.times[this.count] = time;
    this.ratings[this.count++] = lastLiveRating;
  }

  recordMove(name: number, rating: number): void {
    const { moveLosses, liveRatings } = this.table;
    if (this.defaultsOnly) return;
    this.names[this.count] = name;
    this.times[this.count] = ALIVE;
    this.losses[this.count++] = moveLosses[name * liveRatings + rating];
  }

  /** Gives the path's loss. */
  close(): number {
    const { names, times, ratings, losses } = this;
    let total = 0;
    for (let entry = 0; entry < this.count; entry++) {
      if (times[entry] !== ALIVE) {
        losses[entry] = defaultLoss(this.table, names[entry], times[entry], ratings[entry], this.fallen);
      }
      total += losses[entry];
    }
    return total;
  }

  /** The loss on all names but one. */
  lossWithout(name: number): number {
    let total = 0;
    for (let entry = 0; entry < this.count; entry++) if (this.names[entry] !== name) total += this.losses[entry];
    return total;
  }
}
