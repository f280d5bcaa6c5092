import { exponentialOf, uniformOf, type KeyedRandom } from "../../keyed-random.ts";
import type { Cumulative } from "./clocks.ts";

/** A firing's random numbers: the wait before it, and a mark that decides what it does. */
const DRAWS_PER_FIRING = 2;
const CHANNELS = 2;

/** For each name, a Poisson process whose intensity is the name's `rate` times the slope of its kind's curve. */
export class Channel {
  readonly firings: Int32Array;
  private readonly rates: Float64Array;
  /** As of the name's last change: the curve's level, and the intensity integrated since its last firing. */
  private readonly levels: Float64Array;
  private readonly accrued: Float64Array;

  constructor(
    private readonly place: 0 | 1,
    private readonly curve: Cumulative,
    private readonly kindOf: Int32Array,
    private readonly random: KeyedRandom,
  ) {
    this.firings = new Int32Array(kindOf.length);
    this.rates = new Float64Array(kindOf.length);
    this.levels = new Float64Array(kindOf.length);
    this.accrued = new Float64Array(kindOf.length);
  }

  /** Puts a name back at time 0. */
  reset(name: number): void {
    this.firings[name] = this.levels[name] = this.accrued[name] = 0;
  }

  /** Gives the name's next firing if it goes on at `rate` from `now`, or Infinity if that is beyond the horizon. */
  nextFiring(name: number, rate: number, now: number): number {
    const kind = this.kindOf[name];
    if (now > 0) this.advance(name, now);
    this.rates[name] = rate;
    const uniform = this.uniform(name, this.firings[name], 0);
    if (rate === 0 || uniform >= this.accrued[name] + rate * (this.curve.totals[kind] - this.levels[name]))
      return Infinity;
    return this.curve.timeToPass(kind, this.levels[name] + (exponentialOf(uniform) - this.accrued[name]) / rate, now);
  }

  /** Starts a fresh wait, and gives the firing's mark: a uniform number. */
  fire(name: number, now: number): number {
    this.advance(name, now);
    this.accrued[name] = 0;
    return this.uniform(name, this.firings[name]++, 1);
  }

  /** The quantile of the wait before the name's first firing. */
  firstUniform(name: number): number {
    return this.uniform(name, 0, 0);
  }

  private advance(name: number, now: number): void {
    const level = this.curve.at(this.kindOf[name], now);
    this.accrued[name] += this.rates[name] * (level - this.levels[name]);
    this.levels[name] = level;
  }

  private uniform(name: number, firing: number, draw: number): number {
    return uniformOf(this.random.step(name, (firing * CHANNELS + this.place) * DRAWS_PER_FIRING + draw));
  }
}
