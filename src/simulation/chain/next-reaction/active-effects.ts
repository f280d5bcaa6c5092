import { LARGEST_MULTIPLIER } from "../../../model/effects.ts";
import { mixBits } from "../../../numerics/random.ts";
import { exponentialOf, uniformOf, type KeyedRandom } from "../../keyed-random.ts";
import type { Cumulative } from "./clocks.ts";
import type { NextReactionPlan } from "./plan.ts";

/** What effects need of the chain that they act on. */
export interface Names {
  readonly now: number;
  isLive(name: number): boolean;
  /** Its multiplier or generator may have changed. */
  replan(name: number): void;
  moveToDefault(name: number): void;
  /** Does nothing if `time` is beyond the horizon. */
  schedule(time: number, action: () => void): void;
}

/**
 * Opens and closes the windows in which influences act. Rates add, so a window's added hazard and its transfer are
 * Poisson processes of their own: each target draws its first arrival as the window opens.
 */
export class ActiveEffects {
  /** Set by `gather`. The generator is a place in the move table. */
  multiplier = 1;
  generator = 0;
  /** Per influence: how many times it acts now, and a count of its changes, by which a window knows that it was replaced. */
  private readonly times: Int32Array;
  private readonly changes: Int32Array;

  constructor(
    private readonly plan: NextReactionPlan,
    private readonly names: Names,
    private readonly stressedTime: Cumulative,
    private readonly random: KeyedRandom,
  ) {
    this.times = new Int32Array(plan.influences.effect.length);
    this.changes = new Int32Array(this.times.length);
  }

  reset(): void {
    this.times.fill(0);
    this.changes.fill(0);
  }

  /** Combines the effects on a name, as model/effects.ts lays down. */
  gather(name: number): void {
    const { effects, influences } = this.plan;
    const { starts, items } = influences.byTarget;
    this.multiplier = 1;
    this.generator = 0;
    for (let at = starts[name]; at < starts[name + 1]; at++) {
      const times = this.times[items[at]];
      if (times === 0) continue;
      const { multiplier, generator } = effects[influences.effect[items[at]]];
      const power = times === 1 ? multiplier : Math.min(LARGEST_MULTIPLIER, multiplier ** times);
      this.multiplier = Math.min(LARGEST_MULTIPLIER, this.multiplier * power);
      if (generator >= 0) this.generator = generator;
    }
  }

  /** `source` has come to hold `rating`, or starts in it. */
  recordRating(source: number, rating: number, lastLiveRating: number): void {
    const { influences, conditions } = this.plan;
    const { starts, items } = influences.bySource;
    for (let at = starts[source]; at < starts[source + 1]; at++) {
      const influence = items[at];
      const when = conditions[influences.when[influence]];
      if (when[rating] && this.names.now <= influences.until[influence]) this.open(influence, source, lastLiveRating);
      else if (this.times[influence] > 0 && when.indexOf(true) < when.length - 1) {
        this.changes[influence]++;
        this.setTimes(influence, 0);
      }
    }
  }

  /** Unless the influence compounds, the new window replaces the one that is open. */
  private open(influence: number, source: number, lastLiveRating: number): void {
    const { names, stressedTime } = this;
    const { influences, effects, rates, kindOf } = this.plan;
    const { duration, addHazard, transfer } = effects[influences.effect[influence]];
    const compounds = influences.compounds[influence] === 1;
    const change = ++this.changes[influence];
    const stands = () => compounds || this.changes[influence] === change;
    const { now } = names;
    this.setTimes(influence, compounds ? this.times[influence] + 1 : 1);
    names.schedule(now + duration, () => stands() && this.setTimes(influence, this.times[influence] - 1));

    const transferred = transfer * rates[lastLiveRating][rates.length - 1];
    if (addHazard === 0 && transferred === 0) return;
    const level = stressedTime.at(kindOf[source], now);
    // A link on a live rating opens again with each move of its source. Any other opens once for each source.
    const { starts, items } = influences.targets;
    const opening = starts[influence + 1] - starts[influence] === 1 ? change : 0;
    const draw = mixBits(mixBits(mixBits(source + 1) + influences.tag[influence]) + opening) | (1 << 31);
    for (let at = starts[influence]; at < starts[influence + 1]; at++) {
      const target = items[at];
      if (!names.isLive(target)) continue;
      const added = addHazard > 0 ? now + this.wait(target, draw) / addHazard : Infinity;
      const passedOn =
        transferred > 0
          ? stressedTime.timeToPass(kindOf[source], level + this.wait(target, draw ^ 1) / transferred, now)
          : Infinity;
      const time = Math.min(added, passedOn);
      if (time < now + duration) names.schedule(time, () => stands() && names.moveToDefault(target));
    }
  }

  private wait(name: number, draw: number): number {
    return exponentialOf(uniformOf(this.random.step(name, draw)));
  }

  private setTimes(influence: number, times: number): void {
    if (this.times[influence] === times) return;
    this.times[influence] = times;
    const { influences, effects } = this.plan;
    const { multiplier, generator } = effects[influences.effect[influence]];
    if (multiplier === 1 && generator < 0) return;
    const { starts, items } = influences.targets;
    for (let at = starts[influence]; at < starts[influence + 1]; at++) this.names.replan(items[at]);
  }
}
