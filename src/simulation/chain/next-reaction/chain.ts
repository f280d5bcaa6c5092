// The modified next reaction method: Anderson (2007), J. Chem. Phys. 127, 214107. Each way in which a name can move is
// a unit Poisson process, run by that way's integrated rate. The earliest arrival happens, and the names whose rates it
// changes are planned anew on the draws that they had.
//
// A name has two channels. On ratings, the first makes the upgrades, by its clock, and the second the downgrades and
// default, by its clock times the stress. Under a copula, the first is the default that its asset return gives, and the
// second the defaults that a multiplier adds.
import { FactorPath } from "../../factor-path.ts";
import { KeyedRandom } from "../../keyed-random.ts";
import { destination } from "../../move-table.ts";
import { TimeHeap } from "../../time-heap.ts";
import type { MoveListener, OutcomeListener } from "../listeners.ts";
import { MOST_MOVES, tooManyMoves } from "../move-limit.ts";
import { ActiveEffects, type Names } from "./active-effects.ts";
import { Channel } from "./channel.ts";
import { ElapsedTime } from "./clocks.ts";
import { CopulaHazards } from "./copula-hazards.ts";
import type { NextReactionPlan } from "./plan.ts";

export class NextReactionChain implements Names {
  readonly factors: FactorPath;
  now = 0;
  private stopped = false;
  private readonly random = new KeyedRandom();
  /** An entry is a name, or the bitwise complement of a place in `actions`. */
  private readonly queue = new TimeHeap();
  private readonly actions: (() => void)[] = [];
  private readonly clocks: ElapsedTime[];
  private readonly copula?: CopulaHazards;
  private readonly effects: ActiveEffects;
  private readonly first: Channel;
  private readonly second: Channel;
  private readonly ratings: Uint8Array;
  private readonly lastLiveRatings: Uint8Array;
  /** Per name, the time of its next firing, or of its default, and 1 if that firing is on the second channel. */
  private readonly times: Float64Array;
  private readonly onSecond: Uint8Array;
  private readonly inDefault: number;

  constructor(
    private readonly plan: NextReactionPlan,
    private readonly listener?: MoveListener,
  ) {
    const { kindOf, assetReturns } = plan;
    this.inDefault = plan.moves.ratingCount - 1;
    this.factors = new FactorPath(plan.grid);
    const [plain, stressed] = (this.clocks = [false, true].map(
      (stress) => new ElapsedTime(plan, this.factors, stress),
    ));
    if (assetReturns) {
      plain.renew();
      this.copula = new CopulaHazards(plan, assetReturns, plain);
    }
    this.first = new Channel(0, this.copula ?? plain, kindOf, this.random);
    this.second = new Channel(1, this.copula ?? stressed, kindOf, this.random);
    this.effects = new ActiveEffects(plan, this, stressed, this.random);
    this.ratings = new Uint8Array(kindOf.length);
    this.lastLiveRatings = new Uint8Array(kindOf.length);
    this.times = new Float64Array(kindOf.length);
    this.onSecond = new Uint8Array(kindOf.length);
  }

  run(seed: number, path: number, defaulter: number): void {
    const { queue } = this;
    this.begin(seed, path, defaulter);
    while (queue.size > 0 && !this.stopped) {
      this.now = queue.nextTime;
      const entry = queue.take();
      if (entry < 0) this.actions[~entry]();
      // A name whose time has changed since was planned anew.
      else if (this.times[entry] === this.now && this.isLive(entry)) this.fire(entry);
    }
  }

  reportOutcomes(listener: OutcomeListener): void {
    const { kindOf, names } = this.plan;
    const byReturn = this.inDefault > 1 ? this.copula : undefined;
    for (let name = 0; name < kindOf.length; name++) {
      if (!this.isLive(name)) listener.recordDefault(name, this.times[name], this.lastLiveRatings[name]);
      else if (!listener.defaultsOnly) {
        const rating = byReturn?.ratingOf(kindOf[name], this.first.firstUniform(name)) ?? this.ratings[name];
        if (rating !== names.rating[name]) listener.recordMove(name, rating);
      }
    }
  }

  sectorFactor(name: number): number {
    return this.copula?.sectorFactor(this.plan.kindOf[name]) ?? 0;
  }

  isLive(name: number): boolean {
    return this.ratings[name] !== this.inDefault;
  }

  schedule(time: number, action: () => void): void {
    if (time < this.factors.horizon) this.queue.add(time, ~(this.actions.push(action) - 1));
  }

  moveToDefault(name: number): void {
    if (this.isLive(name)) this.move(name, this.inDefault);
  }

  replan(name: number): void {
    if (!this.isLive(name)) return;
    const { upRates, downRates } = this.plan.moves;
    const multiplier = this.multiplierOf(name);
    const row = this.rowOf(name);
    // Under a copula, a name that has outlived its own default goes on by the second channel alone.
    const firstRate = this.copula ? Number(this.first.firings[name] === 0) : upRates[row];
    const secondRate = this.copula ? Math.max(0, multiplier - firstRate) : multiplier * downRates[row];
    const first = this.first.nextFiring(name, firstRate, this.now);
    const second = this.second.nextFiring(name, secondRate, this.now);
    this.onSecond[name] = Number(second < first);
    this.times[name] = Math.min(first, second);
    if (this.times[name] < Infinity) this.queue.add(this.times[name], name);
  }

  private begin(seed: number, path: number, defaulter: number): void {
    const { ratings, lastLiveRatings } = this;
    const { kinds, kindOf } = this.plan;
    this.factors.draw(seed, path);
    for (const clock of this.clocks) clock.renew();
    this.copula?.draw(seed, path);
    this.random.restart(seed, path);
    this.now = this.queue.size = this.actions.length = 0;
    this.stopped = false;
    this.effects.reset();
    for (let name = 0; name < kindOf.length; name++) {
      ratings[name] = name === defaulter ? this.inDefault : kinds[kindOf[name]].rating;
      lastLiveRatings[name] = kinds[kindOf[name]].lastLiveRating;
      this.times[name] = 0;
      this.first.reset(name);
      this.second.reset(name);
    }
    for (let name = 0; name < kindOf.length; name++) {
      this.replan(name);
      this.effects.recordRating(name, ratings[name], lastLiveRatings[name]);
    }
  }

  private fire(name: number): void {
    const { moves } = this.plan;
    const up = this.onSecond[name] === 0;
    const channel = up ? this.first : this.second;
    const mark = channel.fire(name, this.now);
    if (channel.firings[name] > MOST_MOVES) throw tooManyMoves();
    const multiplier = this.multiplierOf(name);
    const row = this.rowOf(name);
    if (!this.copula) this.move(name, destination(moves, row, up, mark * (up ? moves.upRates : moves.downRates)[row]));
    // A multiplier below 1 thins the name's own default.
    else if (channel === this.second || mark < multiplier) this.move(name, this.inDefault);
    else this.replan(name);
  }

  private move(name: number, to: number): void {
    const from = this.ratings[name];
    this.ratings[name] = to;
    this.lastLiveRatings[name] = to === this.inDefault ? from : to;
    this.times[name] = this.now;
    this.replan(name);
    this.effects.recordRating(name, to, this.lastLiveRatings[name]);
    this.stopped = this.listener?.(this.now, name, from, to) === true;
  }

  /** At a correlation of 1 the hazard jumps from 0 to infinity, which no multiplier changes. */
  private multiplierOf(name: number): number {
    this.effects.gather(name);
    return this.copula?.correlations[this.plan.kindOf[name]] === 1 ? 1 : this.effects.multiplier;
  }

  /** In the move table. Call `multiplierOf` first. */
  private rowOf(name: number): number {
    return this.effects.generator * this.plan.moves.ratingCount + this.ratings[name];
  }
}
