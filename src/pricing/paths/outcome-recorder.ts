import type { OutcomeListener } from "../../simulation/chain/rating-chain.ts";
import type { Outcome } from "../claims.ts";

/** The `Outcome` of a path, for as many of the first names as there are `startingRatings`. */
export class OutcomeRecorder implements Outcome, OutcomeListener {
  readonly ratings: Uint8Array;
  readonly lastLiveRatings: Uint8Array;
  readonly defaulted: Int32Array;
  defaults = 0;
  private readonly watched: number;
  /** Every default of the path. */
  private readonly fallen: Int32Array;
  /** By name. */
  private readonly times: Float64Array;
  private count = 0;
  private listedBy = NaN;

  constructor(
    private readonly startingRatings: Uint8Array,
    private readonly defaultPlace: number,
  ) {
    const watched = (this.watched = startingRatings.length);
    this.ratings = new Uint8Array(watched);
    this.lastLiveRatings = new Uint8Array(watched);
    this.defaulted = new Int32Array(watched);
    this.fallen = new Int32Array(watched);
    this.times = new Float64Array(watched).fill(Infinity);
  }

  reset(): void {
    this.ratings.set(this.startingRatings);
    for (let index = 0; index < this.count; index++) this.times[this.fallen[index]] = Infinity;
    this.count = 0;
    this.listedBy = NaN;
  }

  recordDefault(name: number, time: number, lastLiveRating: number): void {
    if (name >= this.watched) return;
    this.lastLiveRatings[name] = lastLiveRating;
    this.times[name] = time;
    this.fallen[this.count++] = name;
  }

  recordMove(name: number, rating: number): void {
    if (name < this.watched) this.ratings[name] = rating;
  }

  /** Infinity for a name that did not default. */
  defaultTime(name: number): number {
    return this.times[name];
  }

  listDefaultsBy(horizon: number): void {
    if (horizon === this.listedBy) return;
    this.listedBy = horizon;
    this.defaults = 0;
    for (let index = 0; index < this.count; index++) {
      const name = this.fallen[index];
      if (this.times[name] <= horizon) this.defaulted[this.defaults++] = name;
      this.ratings[name] = this.times[name] <= horizon ? this.defaultPlace : this.lastLiveRatings[name];
    }
  }
}
