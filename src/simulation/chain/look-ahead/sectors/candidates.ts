import type { EventQueue } from "../event-queue.ts";
import type { LookAheadPlan } from "../plan.ts";
import type { FactorPath } from "../../../factor-path.ts";
import { uniformOf, type KeyedRandom } from "../../../keyed-random.ts";

/** What a candidate does to the member that it falls on: default, or perhaps a move down. */
export const ADDED_HAZARD = 0;
export const EXTRA_DOWNGRADE = 1;

/** A candidate's random numbers. */
export const DRAW = { wait: 0, member: 1, mark: 2 } as const;
const DRAWS_PER_CANDIDATE = 3;

/** What the parts of one `LookAheadChain` share. */
export interface ChainParts {
  plan: LookAheadPlan;
  factors: FactorPath;
  random: KeyedRandom;
  queue: EventQueue;
}

/**
 * Sector effects without a visit to every member at every default: what they add to the members' rates arrives as a
 * Poisson process of candidates. This is one such process per sector. It stands on the event queue as the bitwise complement of
 * 2 · sector + kind.
 */
export class Candidates {
  /** Per sector, its next candidate. */
  readonly time: Float64Array;
  private readonly count: Int32Array;

  constructor(
    private readonly parts: ChainParts,
    private readonly kind: typeof ADDED_HAZARD | typeof EXTRA_DOWNGRADE,
  ) {
    this.time = new Float64Array(parts.plan.sectors.multiplier.length);
    this.count = new Int32Array(this.time.length);
  }

  reset(): void {
    this.time.fill(Infinity);
    this.count.fill(0);
  }

  /** Goes on to fresh random numbers, and gives the first: a wait of mean 1. */
  nextWait(sector: number): number {
    this.count[sector]++;
    return -Math.log(this.uniform(sector, DRAW.wait));
  }

  uniform(sector: number, draw: number): number {
    const owner = this.parts.plan.kindOf.length + 2 * sector + this.kind;
    return uniformOf(this.parts.random.step(owner, DRAWS_PER_CANDIDATE * this.count[sector] + draw));
  }

  /** Puts the next candidate at the time when the integral of the sector's affine row passes `barrier`. */
  schedule(sector: number, rows: Float64Array, barrier: number): void {
    const { factors, queue } = this.parts;
    const time = Math.max(factors.timeToPass(rows, sector * factors.width, barrier), factors.integrals[0]);
    this.time[sector] = time;
    if (time < Infinity) queue.add(time, ~(2 * sector + this.kind));
  }
}
