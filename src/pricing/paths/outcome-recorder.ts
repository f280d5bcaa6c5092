import type { ChainPlan } from "../../simulation/chain/chain-plan.ts";
import type { OutcomeListener } from "../../simulation/chain/rating-chain.ts";
import type { Outcome } from "../claims.ts";

/** The `Outcome` of a path, for the first `watched` names. */
export class OutcomeRecorder implements Outcome, OutcomeListener {
  readonly ratings: Uint8Array;
  readonly lastLiveRatings: Uint8Array;
  readonly defaulted: Int32Array;
  defaults = 0;
  private readonly startingRatings: Uint8Array;
  /** Every default of the path, and its time. */
  private readonly fallen: Int32Array;
  private readonly times: Float64Array;
  private count = 0;

  constructor(
    plan: ChainPlan,
    private readonly watched: number,
    private readonly defaultPlace: number,
  ) {
    this.startingRatings = plan.names.rating.subarray(0, watched);
    this.ratings = new Uint8Array(watched);
    this.lastLiveRatings = new Uint8Array(watched);
    this.defaulted = new Int32Array(watched);
    this.fallen = new Int32Array(watched);
    this.times = new Float64Array(watched);
  }

  reset(): void {
    this.ratings.set(this.startingRatings);
    this.count = 0;
  }

  recordDefault(name: number, time: number, lastLiveRating: number): void {
    if (name >= this.watched) return;
    this.lastLiveRatings[name] = lastLiveRating;
    this.times[this.count] = time;
    this.fallen[this.count++] = name;
  }

  recordMove(name: number, rating: number): void {
    if (name < this.watched) this.ratings[name] = rating;
  }

  /** Infinity for a name that did not default. */
  defaultTime(name: number): number {
    for (let index = 0; index < this.count; index++) if (this.fallen[index] === name) return this.times[index];
    return Infinity;
  }

  listDefaultsBy(horizon: number): void {
    this.defaults = 0;
    for (let index = 0; index < this.count; index++) {
      const name = this.fallen[index];
      if (this.times[index] <= horizon) this.defaulted[this.defaults++] = name;
      this.ratings[name] = this.times[index] <= horizon ? this.defaultPlace : this.lastLiveRatings[name];
    }
  }
}
