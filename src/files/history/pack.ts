// Records as the store takes them.
import type { Entry } from "./timeline.ts";

/** All of an obligor's records on one day: the one that counts, and the symbols of the others. */
interface RatingDay extends Entry {
  obligor: string;
  overruled?: string[];
}

const DAYS_PER_BATCH = 5000;

/** Collects lists of `RatingDay` as JSON. */
export class DayPacker {
  overruledCount = 0;
  private readonly full: string[] = [];
  private readonly batch: RatingDay[] = [];

  constructor(private readonly defaulted: string) {}

  /** `entries` are in order of day. On each day a default counts, or else the last. */
  add(obligor: string, entries: Entry[]): void {
    // An obligor's days stay in one batch, so that the store sees the whole span that they cover.
    if (this.batch.length >= DAYS_PER_BATCH) this.full.push(JSON.stringify(this.batch.splice(0)));
    for (let start = 0, end = 0; start < entries.length; start = end) {
      while (end < entries.length && entries[end].day === entries[start].day) end++;
      const sameDay = entries.slice(start, end);
      const winner = sameDay.findLast(({ rating }) => rating === this.defaulted) ?? sameDay[sameDay.length - 1];
      const overruled =
        sameDay.length > 1 ? sameDay.filter((entry) => entry !== winner).map(({ symbol }) => symbol) : undefined;
      this.overruledCount += sameDay.length - 1;
      this.batch.push({ obligor, day: winner.day, rating: winner.rating, symbol: winner.symbol, overruled });
    }
  }

  batches(): string[] {
    return [...this.full, JSON.stringify(this.batch)];
  }
}
