import { EventQueue } from "./event-queue.ts";
import { LARGEST_MULTIPLIER } from "../../../model/effects.ts";
import type { MoveListener, OutcomeListener } from "../listeners.ts";
import type { LookAheadPlan } from "./plan.ts";
import { FactorPath } from "../../factor-path.ts";
import { FirstMoves } from "./first-moves.ts";
import { KeyedRandom } from "../../keyed-random.ts";
import { destination } from "../../move-table.ts";
import { NameWalks } from "./name-walks.ts";
import { SectorDowngrades } from "./sectors/downgrades.ts";
import { SectorHazards } from "./sectors/hazards.ts";
import { ADDED_HAZARD } from "./sectors/candidates.ts";

/** In a usual book and year, this puts about twenty defaults in a slice of the event queue. */
const NAMES_PER_SLICE = 1000;

/**
 * Simulates a network's ratings, one path at a time, by the next reaction method (Gibson and Bruck, 2000) with
 * look-ahead: a name's moves are queued only if another name needs to know of them. Sector effects arrive by thinning
 * (Lewis and Shedler, 1979). Beyond one hash per name, a path costs only
 * as much as happens on it. Each name has random numbers of its own, so two plans over the same names differ on a path
 * only where their rates make them.
 */
export class LookAheadChain {
  /** Of the last path. */
  readonly factors: FactorPath;
  private readonly queue: EventQueue;
  private readonly random = new KeyedRandom();
  private readonly walks: NameWalks;
  private readonly hazards: SectorHazards;
  private readonly downgrades: SectorDowngrades;
  private readonly hasSectors: boolean;
  private readonly firstMoves: FirstMoves;
  /** Per slot: the product of the active links' multipliers, and the last of them that has a generator, or −1. */
  private readonly linkMultiplier: Float64Array;
  private readonly generatorLink: Int32Array;
  /** Per slot, 1 once effects have reached it on this path. */
  private readonly linked: Uint8Array;
  /** The affine row of a constant 1. */
  private readonly unitRate: Float64Array;
  /** Keeps the compiler from dropping the reads of `prefetchLinks`. */
  private readonly prefetched = new Int32Array(1);
  private readonly inDefault: number;

  constructor(
    private readonly plan: LookAheadPlan,
    private readonly listener?: MoveListener,
  ) {
    const size = plan.kindOf.length;
    this.inDefault = plan.moves.ratingCount - 1;
    this.factors = new FactorPath(plan.grid);
    this.queue = new EventQueue(this.factors.horizon, Math.ceil(size / NAMES_PER_SLICE));
    this.walks = new NameWalks(plan, this.factors, this.random, this.queue, listener !== undefined);
    const parts = { plan, factors: this.factors, random: this.random, queue: this.queue };
    this.hazards = new SectorHazards(parts);
    this.downgrades = new SectorDowngrades(parts);
    this.hasSectors = plan.sectors.multiplier.length > 0;
    this.firstMoves = new FirstMoves(plan, this.walks.shapeTotals, this.random.keys, listener !== undefined);
    this.linkMultiplier = new Float64Array(size);
    this.generatorLink = new Int32Array(size);
    this.linked = new Uint8Array(size);
    this.unitRate = new Float64Array(this.factors.width).fill(1, 0, 1);
  }

  /** Simulates one path. The name at the place `defaulter`, if one is given, defaults at time 0. */
  run(seed: number, path: number, defaulter = -1): void {
    const { queue, walks, factors } = this;
    const { due } = queue;
    this.begin(seed, path, defaulter);
    do {
      this.prefetchLinks();
      while (due.size > 0) {
        const time = due.nextTime;
        const entry = due.take();
        // An entry whose time has changed since was overtaken by an effect.
        if (time !== this.timeOf(entry)) continue;
        factors.seek(time);
        if (entry < 0 ? this.takeCandidate(~entry) : this.move(entry, walks.reachPlannedMove(entry))) return;
        if (this.hasSectors) this.downgrades.reschedule();
      }
    } while (queue.openNextSlice());
  }

  /** After a path that ran to the horizon. Names that began in default count too, at time 0. */
  reportOutcomes(listener: OutcomeListener): void {
    const { noted, notedCount } = this.firstMoves;
    const { names, kind, slots, finalRating, time, lastLiveRating, count } = this.walks;
    for (let slot = 0; slot < count; slot++) {
      const name = names[slot];
      const rating = finalRating[slot];
      if (rating === this.inDefault) listener.recordDefault(name, time[slot], lastLiveRating[slot]);
      else if (rating !== this.plan.kinds.rating[kind[slot]]) listener.recordMove(name, rating);
    }
    if (listener.defaultsOnly) return;
    for (let at = 0; at < 2 * notedCount; at += 2) {
      if (slots[noted[at]] < 0) listener.recordMove(noted[at], noted[at + 1]);
    }
  }

  private begin(seed: number, path: number, defaulter: number): void {
    const { walks, factors } = this;
    const { activeAtStart } = this.plan;
    factors.draw(seed, path);
    factors.seek(0);
    this.random.restart(seed, path);
    this.queue.clear();
    for (let slot = 0; slot < walks.count; slot++) this.linked[slot] = 0;
    walks.reset();
    if (this.hasSectors) {
      this.hazards.reset();
      this.downgrades.reset();
    }
    if (defaulter >= 0 && this.plan.names.rating[defaulter] !== this.inDefault) this.defaultAtStart(defaulter);
    for (let at = 0; at < activeAtStart.length; at++) {
      const name = activeAtStart[at];
      if (this.plan.names.rating[name] === this.inDefault) this.defaultAtStart(name);
      else if (name !== defaulter) this.switchLinks(name, -1, this.plan.names.rating[name]);
    }
    this.firstMoves.find();
    const { walkers, walkerCount } = this.firstMoves;
    for (let at = 0; at < walkerCount; at++) if (walks.slots[walkers[at]] < 0) this.planWalk(walks.open(walkers[at]));
    if (this.hasSectors) this.boundQuietMoves();
  }

  /** A name that is only noted has no walk, and holds two ratings on this path. */
  private boundQuietMoves(): void {
    const { noted, notedCount } = this.firstMoves;
    const { kinds, moves } = this.plan;
    for (let at = 0; at < 2 * notedCount; at += 2) {
      const name = noted[at];
      if (this.walks.slots[name] >= 0) continue;
      const kind = this.walks.kindOf(name);
      this.downgrades.bound(name, kind, Math.max(moves.downRates[kinds.rating[kind]], moves.downRates[noted[at + 1]]));
    }
    this.downgrades.reschedule();
  }

  private timeOf(entry: number): number {
    if (entry >= 0) return this.isLive(entry) ? this.walks.time[entry] : Infinity;
    return ((~entry & 1) === ADDED_HAZARD ? this.hazards : this.downgrades).candidates.time[~entry >> 1];
  }

  private planWalk(slot: number): void {
    const { walks } = this;
    walks.plan(slot);
    if (!this.hasSectors) return;
    this.downgrades.bound(walks.names[slot], walks.kind[slot], walks.multiplier[slot] * walks.peakDownRate[slot]);
  }
  /**
   * Reads what the moves that are due will need. A large book does not fit in the processor's cache, and these reads
   * overlap, whereas the moves would wait for them one by one.
   */
  private prefetchLinks(): void {
    const { names, slots } = this.walks;
    const { firstOf, targetAndKind } = this.plan.links;
    const { entries, size } = this.queue.due;
    let checksum = 0;
    for (let at = 0; at < size; at++) {
      if (entries[at] < 0) continue;
      const name = names[entries[at]];
      for (let link = firstOf[name]; link < firstOf[name + 1]; link++) checksum ^= slots[targetAndKind[2 * link]];
    }
    this.prefetched[0] = checksum;
  }

  private defaultAtStart(name: number): void {
    const { walks } = this;
    const slot = walks.slots[name] < 0 ? walks.open(name) : walks.slots[name];
    walks.move(slot, this.inDefault);
    this.spreadDefault(slot, -1);
  }

  private isLive(slot: number): boolean {
    return this.walks.rating[slot] !== this.inDefault;
  }

  /** Moves a name that is caught up, and passes the news on. True if the listener has heard enough. */
  private move(slot: number, to: number): boolean {
    const name = this.walks.names[slot];
    const from = this.walks.rating[slot];
    this.walks.move(slot, to);
    if (to === this.inDefault) this.spreadDefault(slot, from);
    else {
      this.planWalk(slot);
      this.switchLinks(name, from, to);
    }
    return this.listener?.(this.factors.integrals[0], name, from, to) === true;
  }

  private takeCandidate(process: number): boolean {
    const { walks, downgrades } = this;
    const { moves } = this.plan;
    const sector = process >> 1;
    if ((process & 1) === ADDED_HAZARD) {
      const slot = walks.catchUp(this.hazards.takeCandidate(sector));
      return slot >= 0 && this.move(slot, this.inDefault);
    }
    const slot = walks.catchUp(downgrades.takeCandidate(sector));
    const row = walks.generator[slot] * moves.ratingCount + walks.rating[slot];
    const mark = downgrades.mark / walks.multiplier[slot];
    if (mark < moves.downRates[row]) return this.move(slot, destination(moves, row, false, mark));
    this.planWalk(slot);
    downgrades.recordRejection(sector);
    if (downgrades.needsApplying(sector)) this.applyToMembers(sector);
    return false;
  }

  private spreadDefault(slot: number, from: number): void {
    const { kinds } = this.plan;
    const name = this.walks.names[slot];
    const kind = this.walks.kind[slot];
    const sector = kinds.sector[kind];
    this.switchLinks(name, from, this.inDefault);
    if (sector < 0) return;
    this.hazards.recordDefault(sector, kinds.clockShape[kind], this.transferRate(name));
    this.downgrades.bound(name, kind, 0);
    this.downgrades.recordDefault(sector);
    if (this.downgrades.needsApplying(sector)) this.applyToMembers(sector);
  }

  private applyToMembers(sector: number): void {
    const { starts, items } = this.plan.sectors.members;
    this.downgrades.applyToMembers(sector);
    for (let at = starts[sector]; at < starts[sector + 1]; at++) {
      const slot = this.reach(items[at]);
      if (slot >= 0) this.renewRates(slot);
    }
  }

  /** Follows the links from `source`, which has moved. `from` is −1 at time 0. */
  private switchLinks(source: number, from: number, to: number): void {
    const { links, linkKinds, kinds } = this.plan;
    for (let link = links.firstOf[source]; link < links.firstOf[source + 1]; link++) {
      if (this.factors.integrals[0] > links.until[link]) continue;
      const was = from >= 0 && this.actsIn(link, from);
      const is = this.actsIn(link, to);
      if (was === is && !(is && linkKinds.transfer[links.targetAndKind[2 * link + 1]] > 0)) continue;
      const slot = this.reach(links.targetAndKind[2 * link]);
      if (slot < 0) continue;
      if (kinds.watched[this.walks.kindOf(source)] === 1) this.gatherLinks(slot);
      else this.applyLink(slot, link, source);
      this.renewRates(slot);
    }
  }

  private actsIn(link: number, sourceRating: number): boolean {
    const { links, linkKinds, moves } = this.plan;
    return linkKinds.when[links.targetAndKind[2 * link + 1] * moves.ratingCount + sourceRating] === 1;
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
    const { links } = this.plan;
    const { walks } = this;
    const { starts, items } = links.byTarget;
    this.linkMultiplier[slot] = 1;
    this.generatorLink[slot] = -1;
    walks.clearAddedHazard(slot);
    for (let at = starts[walks.names[slot]]; at < starts[walks.names[slot] + 1]; at++) {
      const link = items[at];
      const source = links.source[link];
      const rating = walks.slots[source] < 0 ? this.plan.names.rating[source] : walks.rating[walks.slots[source]];
      // A source that begins in default applies its links when its turn comes.
      const waiting = rating === this.inDefault && !this.hasDefaulted(source);
      const expired = rating === this.inDefault && !waiting && walks.time[walks.slots[source]] > links.until[link];
      if (!waiting && !expired && this.actsIn(link, rating)) this.applyLink(slot, link, source);
    }
  }

  private hasDefaulted(name: number): boolean {
    const slot = this.walks.slots[name];
    return slot >= 0 && !this.isLive(slot) && this.walks.time[slot] < Infinity;
  }

  private applyLink(slot: number, link: number, source: number): void {
    const { links, linkKinds, kinds, clockShapes } = this.plan;
    const kind = links.targetAndKind[2 * link + 1];
    const rival = this.generatorLink[slot];
    this.linkMultiplier[slot] = Math.min(LARGEST_MULTIPLIER, this.linkMultiplier[slot] * linkKinds.multiplier[kind]);
    if (linkKinds.generator[kind] >= 0 && (rival < 0 || links.rank[link] > links.rank[rival])) {
      this.generatorLink[slot] = link;
    }
    if (linkKinds.addHazard[kind] > 0) this.walks.addHazard(slot, this.unitRate, 0, linkKinds.addHazard[kind]);
    if (linkKinds.transfer[kind] > 0) {
      const shapeAt = kinds.clockShape[this.walks.kindOf(source)] * this.factors.width;
      this.walks.addHazard(slot, clockShapes, shapeAt, linkKinds.transfer[kind] * this.transferRate(source));
    }
  }

  /** The model's rate of default in a name's last live rating, per unit of its clock shape. */
  private transferRate(name: number): number {
    const { kinds, defaultRates } = this.plan;
    const slot = this.walks.slots[name];
    const held = slot < 0 ? this.plan.names.rating[name] : this.walks.rating[slot];
    const lastLive = held === this.inDefault ? this.walks.lastLiveRating[slot] : held;
    return kinds.clockScale[this.walks.kindOf(name)] * defaultRates[lastLive];
  }

  private renewRates(slot: number): void {
    const { walks } = this;
    const { appliedMultiplier, appliedGenerator } = this.downgrades;
    const { kinds, links, linkKinds } = this.plan;
    const sector = kinds.sector[walks.kind[slot]];
    const link = this.generatorLink[slot];
    walks.multiplier[slot] = this.linkMultiplier[slot];
    walks.generator[slot] = link < 0 ? 0 : linkKinds.generator[links.targetAndKind[2 * link + 1]];
    if (sector >= 0) {
      walks.multiplier[slot] = Math.min(LARGEST_MULTIPLIER, walks.multiplier[slot] * appliedMultiplier[sector]);
      if (appliedGenerator[sector] >= 0) walks.generator[slot] = appliedGenerator[sector];
    }
    this.planWalk(slot);
  }
}
