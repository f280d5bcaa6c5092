/** A binary heap of (time, entry), earliest first. */
export class TimeHeap {
  size = 0;
  /** The first `size` are in the heap. */
  entries = new Int32Array(64);
  private times = new Float64Array(64);

  get nextTime(): number {
    return this.times[0];
  }

  add(time: number, entry: number): void {
    if (this.size === this.times.length) this.grow();
    const { times, entries } = this;
    let place = this.size++;
    while (place > 0 && times[(place - 1) >> 1] > time) {
      const parent = (place - 1) >> 1;
      times[place] = times[parent];
      entries[place] = entries[parent];
      place = parent;
    }
    times[place] = time;
    entries[place] = entry;
  }

  /** Removes the earliest entry. */
  take(): number {
    const { times, entries } = this;
    const earliest = entries[0];
    const size = --this.size;
    const time = times[size];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      // The place past the end still holds `time`, at which the next line stops.
      child += Number(times[child + 1] < times[child]);
      if (times[child] >= time) break;
      times[place] = times[child];
      entries[place] = entries[child];
      place = child;
    }
    times[place] = time;
    entries[place] = entries[size];
    return earliest;
  }

  private grow(): void {
    const { times, entries } = this;
    this.times = new Float64Array(2 * times.length);
    this.entries = new Int32Array(2 * times.length);
    this.times.set(times);
    this.entries.set(entries);
  }
}
