import { MOST_MOVES, tooManyMoves } from "../move-limit.ts";
import type { EventQueue } from "./event-queue.ts";
import type { LookAheadPlan } from "./plan.ts";
import type { FactorPath } from "../../factor-path.ts";
import { exponentialOf, uniformOf, type KeyedRandom } from "../../keyed-random.ts";
import { drawMove, exitRate } from "../../move-table.ts";

/** A name's draw 2k is the wait before its move k, and 2k + 1 where that leads. This one is for its added hazard. */
const ADDED_HAZARD_DRAW = -1;
/** In `plannedDraw`: the planned move is a default from added hazard. */
const FROM_ADDED_HAZARD = -1;

/**
 * The state of the names that something has happened to on this path, each in a slot.
 *
 * A name moves when the hazard it has accrued passes its next exponential draw. A move is loud if anyone else needs to
 * know of it in time: default, or any move of a name that links watch. `plan` walks a name ahead through its quiet
 * moves and puts only its first loud one on the event queue. If an effect reaches it earlier, `catchUp` repeats the walk as
 * far as that moment, on the same draws, and it is planned anew at its new rates.
 */
export class NameWalks {
  count = 0;
  /** Per name, its slot. For one that has none, the bitwise complement of its kind: one read from memory tells both. */
  readonly slots: Int32Array;
  readonly names: Int32Array;
  readonly kind: Int32Array;
  /** As of the last `catchUp`. */
  readonly rating: Uint8Array;
  readonly lastLiveRating: Uint8Array;
  /** At the end of the planned walk: before the loud move, or at the horizon. */
  readonly finalRating: Uint8Array;
  /** Of the planned loud move, or Infinity. After default, the time of that. */
  readonly time: Float64Array;
  /** What scales the moves down, and the generator in force. Change them only between `catchUp` and `plan`. */
  readonly multiplier: Float64Array;
  readonly generator: Int32Array;
  /** The highest rate down on the planned walk, before `multiplier` and per unit of the clock. */
  readonly peakDownRate: Float64Array;
  /** Each clock shape's integral to the horizon. */
  readonly shapeTotals: Float64Array;

  /** The elapsed time on the name's clock shape at the last `catchUp`, the hazard accrued since its last move, and its draw. */
  private readonly elapsed: Float64Array;
  private readonly accrued: Float64Array;
  private readonly draw: Int32Array;
  private readonly plannedRating: Uint8Array;
  private readonly plannedDraw: Int32Array;
  /** An affine row per slot. Its integral less `addedOffset`, which is NaN while unused, is what has accrued. */
  private readonly addedHazard: Float64Array;
  private readonly addedOffset: Float64Array;
  private readonly inDefault: number;

  constructor(
    private readonly chain: LookAheadPlan,
    private readonly factors: FactorPath,
    private readonly random: KeyedRandom,
    private readonly queue: EventQueue,
    private readonly allLoud: boolean,
  ) {
    const size = chain.kindOf.length;
    this.inDefault = chain.moves.ratingCount - 1;
    this.slots = chain.kindOf.map((kind) => ~kind);
    this.names = new Int32Array(size);
    this.kind = new Int32Array(size);
    this.rating = new Uint8Array(size);
    this.lastLiveRating = new Uint8Array(size);
    this.finalRating = new Uint8Array(size);
    this.time = new Float64Array(size);
    this.multiplier = new Float64Array(size);
    this.generator = new Int32Array(size);
    this.peakDownRate = new Float64Array(size);
    this.shapeTotals = new Float64Array(chain.clockShapes.length / factors.width);
    this.elapsed = new Float64Array(size);
    this.accrued = new Float64Array(size);
    this.draw = new Int32Array(size);
    this.plannedRating = new Uint8Array(size);
    this.plannedDraw = new Int32Array(size);
    this.addedHazard = new Float64Array(size * factors.width);
    this.addedOffset = new Float64Array(size);
  }

  /** Forgets the last path. The factors must be drawn for the next. */
  reset(): void {
    const { shapeTotals, factors } = this;
    for (let slot = 0; slot < this.count; slot++) this.slots[this.names[slot]] = ~this.kind[slot];
    this.count = 0;
    for (let shape = 0; shape < shapeTotals.length; shape++) {
      shapeTotals[shape] = factors.integralToHorizon(this.chain.clockShapes, shape * factors.width);
    }
  }

  kindOf(name: number): number {
    const slot = this.slots[name];
    return slot < 0 ? ~slot : this.kind[slot];
  }

  /** Gives a slot to a name that has none, in its state at time 0. */
  open(name: number): number {
    const slot = this.count++;
    this.kind[slot] = ~this.slots[name];
    this.slots[name] = slot;
    this.names[slot] = name;
    this.rating[slot] = this.finalRating[slot] = this.chain.kinds.rating[this.kind[slot]];
    this.time[slot] = Infinity;
    this.multiplier[slot] = 1;
    this.generator[slot] = 0;
    this.elapsed[slot] = 0;
    this.accrued[slot] = 0;
    this.draw[slot] = 0;
    this.addedOffset[slot] = NaN;
    return slot;
  }

  /** Brings a name to the time of the factors' last `seek`. Gives its slot, or −1 if it is in default. */
  catchUp(name: number): number {
    const slot = this.slots[name] < 0 ? this.open(name) : this.slots[name];
    if (this.rating[slot] === this.inDefault) return -1;
    this.walk(slot, true);
    return slot;
  }

  plan(slot: number): void {
    const { time, factors } = this;
    time[slot] = Infinity;
    this.walk(slot, false);
    if (!Number.isNaN(this.addedOffset[slot])) this.planAddedHazard(slot);
    if (time[slot] === Infinity) return;
    // Rounding may put a move that is due at once just before now.
    time[slot] = Math.max(time[slot], factors.integrals[0]);
    this.queue.add(time[slot], slot);
  }

  /** Brings a name to the moment before its planned loud move, and gives the rating that this leads to. */
  reachPlannedMove(slot: number): number {
    const draw = this.plannedDraw[slot];
    const next = this.plannedRating[slot];
    if (draw === FROM_ADDED_HAZARD) {
      this.walk(slot, true);
      return next;
    }
    this.rating[slot] = this.finalRating[slot];
    if (next !== this.inDefault) {
      this.elapsed[slot] = this.elapsedNow(slot);
      this.draw[slot] = draw;
      this.accrued[slot] = 0;
    }
    return next;
  }

  /** Moves a name that is caught up. Unless that is to default, `plan` it next. */
  move(slot: number, rating: number): void {
    if (rating === this.inDefault) {
      const held = this.rating[slot];
      this.lastLiveRating[slot] = held === rating ? this.chain.kinds.lastLiveRating[this.kind[slot]] : held;
      this.finalRating[slot] = rating;
      this.time[slot] = this.factors.integrals[0];
    }
    this.rating[slot] = rating;
  }

  /** From now on, adds `amount` times an affine row to the name's rate of default. */
  addHazard(slot: number, rows: Float64Array, at: number, amount: number): void {
    const { addedHazard, factors } = this;
    const own = slot * factors.width;
    if (Number.isNaN(this.addedOffset[slot])) {
      this.addedOffset[slot] = 0;
      for (let k = 0; k < factors.width; k++) addedHazard[own + k] = 0;
    }
    this.addedOffset[slot] += amount * factors.integralNow(rows, at);
    for (let k = 0; k < factors.width; k++) addedHazard[own + k] += amount * rows[at + k];
  }

  clearAddedHazard(slot: number): void {
    const own = slot * this.factors.width;
    if (!Number.isNaN(this.addedOffset[slot])) this.addHazard(slot, this.addedHazard, own, -1);
  }

  private planAddedHazard(slot: number): void {
    const { factors, addedHazard } = this;
    const offset = this.addedOffset[slot];
    const uniform = uniformOf(this.random.step(this.names[slot], ADDED_HAZARD_DRAW));
    if (uniform + offset >= factors.integralToHorizon(addedHazard, slot * factors.width)) return;
    const arrival = factors.timeToPass(addedHazard, slot * factors.width, offset + exponentialOf(uniform));
    if (arrival >= this.time[slot]) return;
    this.time[slot] = arrival;
    this.plannedRating[slot] = this.inDefault;
    this.plannedDraw[slot] = FROM_ADDED_HAZARD;
  }

  private elapsedNow(slot: number): number {
    return this.factors.integralNow(
      this.chain.clockShapes,
      this.chain.kinds.clockShape[this.kind[slot]] * this.factors.width,
    );
  }

  /**
   * Walks from the last `catchUp` through quiet moves. With `keep`, as far as now, and the state is kept. Without, to
   * the horizon or the first loud move, which is noted with its time.
   */
  private walk(slot: number, keep: boolean): void {
    const { random, inDefault } = this;
    const { moves, kinds } = this.chain;
    const name = this.names[slot];
    const kind = this.kind[slot];
    const shape = kinds.clockShape[kind];
    const end = keep ? this.elapsedNow(slot) : this.shapeTotals[shape];
    const multiplier = this.multiplier[slot];
    const firstRow = this.generator[slot] * moves.ratingCount;
    let rating = this.rating[slot];
    let elapsed = this.elapsed[slot];
    let accrued = this.accrued[slot];
    let draw = this.draw[slot];
    let next = -1;
    let peakDownRate = 0;
    for (;;) {
      if (moves.downRates[firstRow + rating] > peakDownRate) peakDownRate = moves.downRates[firstRow + rating];
      const rate = exitRate(moves, firstRow + rating, multiplier) * kinds.clockScale[kind];
      const reached = accrued + rate * Math.max(0, end - elapsed);
      const uniform = uniformOf(random.step(name, draw));
      const wait = uniform < reached ? exponentialOf(uniform) : Infinity;
      if (wait >= reached || rate === 0) {
        accrued = reached;
        break;
      }
      elapsed += Math.max(0, wait - accrued) / rate;
      const to = drawMove(moves, firstRow + rating, multiplier, uniformOf(random.step(name, draw + 1)));
      if (draw > 2 * MOST_MOVES) throw tooManyMoves();
      if (to === inDefault || this.allLoud || kinds.watched[kind] === 1) {
        next = to;
        accrued = wait;
        break;
      }
      rating = to;
      draw += 2;
      accrued = 0;
    }
    if (keep) {
      this.rating[slot] = rating;
      this.elapsed[slot] = end;
      this.accrued[slot] = accrued;
      this.draw[slot] = draw;
      return;
    }
    this.finalRating[slot] = rating;
    this.peakDownRate[slot] = peakDownRate;
    if (next < 0) return;
    this.plannedRating[slot] = next;
    this.plannedDraw[slot] = draw + 2;
    this.time[slot] = this.factors.timeToPass(this.chain.clockShapes, shape * this.factors.width, elapsed);
  }
}
