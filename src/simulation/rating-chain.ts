import { Agenda } from "./agenda.ts";
import { LARGEST_MULTIPLIER, type ChainPlan } from "./chain-plan.ts";
import { FactorPath } from "./factor-path.ts";
import { KeyedRandom } from "./keyed-random.ts";
import { destination } from "./move-table.ts";
import { NameWalks } from "./name-walks.ts";
import { ADDED_HAZARD, SectorStrikes } from "./sector-strikes.ts";

/** Hears of every change of rating after time 0, in order of time. Returning true ends the path there. */
export type MoveListener = (time: number, name: number, from: number, to: number) => boolean | void;

/** Hears of a name that ends a path in default, or in another rating than it began in. */
export interface OutcomeListener {
  recordDefault(name: number, time: number, lastLiveRating: number): void;
  recordMove(name: number, rating: number): void;
}

/**
 * Simulates a network's ratings, one path at a time, under every effect. Beyond one hash per name, a path costs only
 * as much as happens on it. Each name has random numbers of its own, so two plans over the same names differ on a path
 * only where their rates make them.
 */
export class RatingChain {
  /** Of the last path. */
  readonly factors: FactorPath;
  private readonly agenda = new Agenda();
  private readonly random: KeyedRandom;
  private readonly walks: NameWalks;
  private readonly strikes: SectorStrikes;
  /** Per name, its rate of leaving its starting rating, per unit of its clock shape. */
  private readonly startingRates: Float64Array;
  private readonly candidates: Int32Array;
  /** Per slot: the product of the active links' multipliers, and the last of them that has a generator, or −1. */
  private readonly linkMultiplier: Float64Array;
  private readonly generatorLink: Int32Array;
  /** Per slot, 1 once effects have reached it on this path. */
  private readonly linked: Uint8Array;
  /** The affine row of a constant 1. */
  private readonly unitRate: Float64Array;
  private readonly inDefault: number;

  constructor(
    private readonly plan: ChainPlan,
    private readonly listener?: MoveListener,
  ) {
    const { names, moves, sectors } = plan;
    const size = names.rating.length;
    this.inDefault = moves.ratingCount - 1;
    this.factors = new FactorPath(plan.grid);
    this.random = new KeyedRandom(size + 2 * sectors.multiplier.length);
    this.walks = new NameWalks(plan, this.factors, this.random, this.agenda, listener !== undefined);
    this.strikes = new SectorStrikes(plan, this.factors, this.random, this.agenda);
    this.startingRates = names.clockScale.map(
      (scale, name) => scale * (moves.upRates[names.rating[name]] + moves.downRates[names.rating[name]]),
    );
    this.candidates = new Int32Array(size);
    this.linkMultiplier = new Float64Array(size);
    this.generatorLink = new Int32Array(size);
    this.linked = new Uint8Array(size);
    this.unitRate = new Float64Array(this.factors.width).fill(1, 0, 1);
  }

  /** Simulates one path. The name at the place `defaulter`, if one is given, defaults at time 0. */
  run(seed: number, path: number, defaulter = -1): void {
    const { agenda, walks, strikes, factors } = this;
    this.begin(seed, path, defaulter);
    while (agenda.size > 0) {
      const time = agenda.nextTime;
      const entry = agenda.take();
      // An entry whose time has changed since was overtaken by an effect.
      const due = entry < 0 ? strikes.time[~entry] === time : walks.time[entry] === time && this.isLive(entry);
      if (!due) continue;
      factors.seek(time);
      if (entry < 0 ? this.strike(~entry) : this.move(entry, walks.reachPlannedMove(entry))) return;
    }
  }

  /** After a path that ran to the horizon. Names that began in default count too, at time 0. */
  reportOutcomes(listener: OutcomeListener): void {
    const { names, finalRating, time, lastLiveRating, count } = this.walks;
    for (let slot = 0; slot < count; slot++) {
      const name = names[slot];
      const rating = finalRating[slot];
      if (rating === this.inDefault) listener.recordDefault(name, time[slot], lastLiveRating[slot]);
      else if (rating !== this.plan.names.rating[name]) listener.recordMove(name, rating);
    }
  }

  private begin(seed: number, path: number, defaulter: number): void {
    const { walks, factors, candidates } = this;
    const { names, activeAtStart } = this.plan;
    factors.draw(seed, path);
    factors.seek(0);
    this.random.restart(seed, path);
    this.agenda.size = 0;
    for (let slot = 0; slot < walks.count; slot++) this.linked[slot] = 0;
    walks.reset();
    this.strikes.reset();
    if (defaulter >= 0 && names.rating[defaulter] !== this.inDefault) this.defaultAtStart(defaulter);
    for (let at = 0; at < activeAtStart.length; at++) {
      const name = activeAtStart[at];
      if (names.rating[name] === this.inDefault) this.defaultAtStart(name);
      else if (name !== defaulter) this.switchLinks(name, -1, names.rating[name]);
    }
    const count = this.random.listBelow(this.startingRates, names.clockShape, walks.shapeTotals, candidates);
    for (let at = 0; at < count; at++) if (walks.slots[candidates[at]] < 0) walks.plan(walks.open(candidates[at]));
  }

  private defaultAtStart(name: number): void {
    const { walks } = this;
    const slot = walks.slots[name] < 0 ? walks.open(name) : walks.slots[name];
    walks.move(slot, this.inDefault);
    this.spreadDefault(name, -1);
  }

  private isLive(slot: number): boolean {
    return this.walks.rating[slot] !== this.inDefault;
  }

  /** Moves a name that is caught up, and passes the news on. True if the listener has heard enough. */
  private move(slot: number, to: number): boolean {
    const name = this.walks.names[slot];
    const from = this.walks.rating[slot];
    this.walks.move(slot, to);
    if (to === this.inDefault) this.spreadDefault(name, from);
    else this.switchLinks(name, from, to);
    return this.listener?.(this.factors.integrals[0], name, from, to) === true;
  }

  private strike(process: number): boolean {
    const { walks, strikes } = this;
    const { moves } = this.plan;
    const sector = process >> 1;
    const name = strikes.strike(process);
    if ((process & 1) === ADDED_HAZARD) {
      const slot = walks.catchUp(name);
      return slot >= 0 && this.move(slot, this.inDefault);
    }
    const mark = strikes.mark(process, name);
    const multiplier = walks.slots[name] < 0 ? 1 : walks.multiplier[walks.slots[name]];
    const slot = strikes.misses(mark, multiplier) ? -1 : walks.catchUp(name);
    if (slot >= 0) {
      const row = walks.generator[slot] * moves.ratingCount + walks.rating[slot];
      const hit = mark / multiplier < moves.downRates[row];
      if (hit && this.move(slot, destination(moves, row, false, mark / multiplier))) return true;
    }
    if (strikes.needsSettling(sector)) this.settle(sector);
    return false;
  }

  private spreadDefault(name: number, from: number): void {
    const { sector, clockShape } = this.plan.names;
    this.switchLinks(name, from, this.inDefault);
    if (sector[name] < 0) return;
    this.strikes.recordDefault(sector[name], clockShape[name], this.transferRate(name));
    if (this.strikes.needsSettling(sector[name])) this.settle(sector[name]);
  }

  private settle(sector: number): void {
    const { starts, items } = this.plan.sectors.members;
    this.strikes.settle(sector);
    for (let at = starts[sector]; at < starts[sector + 1]; at++) {
      const slot = this.reach(items[at]);
      if (slot >= 0) this.renewRates(slot);
    }
  }

  /** Follows the links from `source`, which has moved. `from` is −1 at time 0. */
  private switchLinks(source: number, from: number, to: number): void {
    const { links, names } = this.plan;
    const { starts, items } = links.bySource;
    for (let at = starts[source]; at < starts[source + 1]; at++) {
      const link = items[at];
      const was = from >= 0 && links.conditions[links.condition[link] + from] === 1;
      const is = links.conditions[links.condition[link] + to] === 1;
      if (was === is && !(is && links.transfer[link] > 0)) continue;
      const slot = this.reach(links.target[link]);
      if (slot < 0) continue;
      if (names.watched[source] === 1) this.gatherLinks(slot);
      else this.applyLink(slot, link);
      this.renewRates(slot);
    }
  }

  /** Catches a name up for a change to its rates. Gives its slot, or −1 if it is in default. */
  private reach(name: number): number {
    const slot = this.walks.catchUp(name);
    if (slot >= 0 && this.linked[slot] === 0) {
      this.linked[slot] = 1;
      this.linkMultiplier[slot] = 1;
      this.generatorLink[slot] = -1;
    }
    return slot;
  }

  /** Works out a name's active links afresh, since one of them may have switched off. */
  private gatherLinks(slot: number): void {
    const { links, names } = this.plan;
    const { walks } = this;
    const { starts, items } = links.byTarget;
    this.linkMultiplier[slot] = 1;
    this.generatorLink[slot] = -1;
    walks.clearAddedHazard(slot);
    for (let at = starts[walks.names[slot]]; at < starts[walks.names[slot] + 1]; at++) {
      const link = items[at];
      const source = links.source[link];
      const rating = walks.slots[source] < 0 ? names.rating[source] : walks.rating[walks.slots[source]];
      // A source that begins in default applies its links when its turn comes.
      const waiting = rating === this.inDefault && !this.hasDefaulted(source);
      if (!waiting && links.conditions[links.condition[link] + rating] === 1) this.applyLink(slot, link);
    }
  }

  private hasDefaulted(name: number): boolean {
    const slot = this.walks.slots[name];
    return slot >= 0 && !this.isLive(slot) && this.walks.time[slot] < Infinity;
  }

  private applyLink(slot: number, link: number): void {
    const { links, names, clockShapes } = this.plan;
    this.linkMultiplier[slot] = Math.min(LARGEST_MULTIPLIER, this.linkMultiplier[slot] * links.multiplier[link]);
    if (links.generator[link] >= 0) this.generatorLink[slot] = Math.max(this.generatorLink[slot], link);
    if (links.addHazard[link] > 0) this.walks.addHazard(slot, this.unitRate, 0, links.addHazard[link]);
    if (links.transfer[link] > 0) {
      const source = links.source[link];
      const shapeAt = names.clockShape[source] * this.factors.width;
      this.walks.addHazard(slot, clockShapes, shapeAt, links.transfer[link] * this.transferRate(source));
    }
  }

  /** The model's rate of default in a name's last live rating, per unit of its clock shape. */
  private transferRate(name: number): number {
    const { names, defaultRates } = this.plan;
    const slot = this.walks.slots[name];
    const held = slot < 0 ? names.rating[name] : this.walks.rating[slot];
    return names.clockScale[name] * defaultRates[held === this.inDefault ? this.walks.lastLiveRating[slot] : held];
  }

  private renewRates(slot: number): void {
    const { walks, strikes } = this;
    const sector = this.plan.names.sector[walks.names[slot]];
    const link = this.generatorLink[slot];
    walks.multiplier[slot] = this.linkMultiplier[slot];
    walks.generator[slot] = link < 0 ? 0 : this.plan.links.generator[link];
    if (sector >= 0) {
      walks.multiplier[slot] = Math.min(LARGEST_MULTIPLIER, walks.multiplier[slot] * strikes.settledMultiplier[sector]);
      if (strikes.settledGenerator[sector] >= 0) walks.generator[slot] = strikes.settledGenerator[sector];
      strikes.noteMultiplier(sector, walks.multiplier[slot]);
    }
    walks.plan(slot);
  }
}
