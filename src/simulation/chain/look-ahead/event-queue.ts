import { TimeHeap } from "../../time-heap.ts";

const NONE = -1;

/**
 * What is due on a path, in order of time. The horizon is cut into slices. Only the open slice's entries are kept in
 * order and the later ones wait in lists, so an entry costs the same however many there are.
 */
export class EventQueue {
  /** The open slice's entries. */
  readonly due = new TimeHeap();
  private open = 0;
  private readonly slicesPerYear: number;
  /** Per slice, the place of the last entry that waits for it. */
  private readonly lastOf: Int32Array;
  /** Per waiting entry: its time, itself, and the place of the one before it in its slice. */
  private readonly times: number[] = [];
  private readonly entries: number[] = [];
  private readonly before: number[] = [];
  private waiting = 0;

  constructor(horizon: number, slices: number) {
    this.slicesPerYear = slices / horizon;
    this.lastOf = new Int32Array(slices);
  }

  clear(): void {
    this.due.size = this.open = this.waiting = 0;
    for (let slice = 1; slice < this.lastOf.length; slice++) this.lastOf[slice] = NONE;
  }

  add(time: number, entry: number): void {
    const slice = Math.min(this.lastOf.length - 1, (time * this.slicesPerYear) | 0);
    if (slice <= this.open) return this.due.add(time, entry);
    const place = this.waiting++;
    this.times[place] = time;
    this.entries[place] = entry;
    this.before[place] = this.lastOf[slice];
    this.lastOf[slice] = place;
  }

  /** False if there is none. */
  openNextSlice(): boolean {
    if (++this.open === this.lastOf.length) return false;
    for (let place = this.lastOf[this.open]; place !== NONE; place = this.before[place]) {
      this.due.add(this.times[place], this.entries[place]);
    }
    return true;
  }
}
