import { LARGEST_MULTIPLIER } from "../../../../model/effects.ts";
import { DRAW, EXTRA_DOWNGRADE, Candidates, type ChainParts } from "./candidates.ts";
import { WeightTree } from "./weight-tree.ts";

/** A multiplier below 1 is applied ahead for this many times the defaults so far, but at most to half of itself. */
const DEFAULTS_AHEAD = 4;
const MOST_AHEAD = 2;

/**
 * A sector's multiplier and generator. Part of the multiplier is applied, which means that it is in the members' own
 * rates. The excess on top of that arrives as candidates, each on a member drawn by its weight: a bound on its rate down,
 * per unit of the sector's fastest clock. A candidate is rejected as far as the member's rate is below its bound.
 */
export class SectorDowngrades {
  readonly candidates: Candidates;
  /** Per sector. The generator is −1 until it is applied. */
  readonly appliedMultiplier: Float64Array;
  readonly appliedGenerator: Int32Array;
  /** For the last candidate, a rate drawn evenly up to the member's bound, per unit of the member's own clock. */
  mark = NaN;
  private readonly excess: Float64Array;
  private readonly defaults: Int32Array;
  private readonly rejections: Int32Array;
  /** Empty for a sector without a multiplier. */
  private readonly weights: WeightTree[];
  /** The sectors whose rate of candidates has changed since `reschedule`, as a list and as a flag for each. */
  private readonly changed: number[] = [];
  private readonly hasChanged: Uint8Array;

  constructor(private readonly parts: ChainParts) {
    const { sectors, kinds, kindOf, moves } = parts.plan;
    const { starts, items } = sectors.members;
    const count = sectors.multiplier.length;
    this.candidates = new Candidates(parts, EXTRA_DOWNGRADE);
    this.appliedMultiplier = new Float64Array(count);
    this.appliedGenerator = new Int32Array(count);
    this.excess = new Float64Array(count);
    this.defaults = new Int32Array(count);
    this.rejections = new Int32Array(count);
    this.hasChanged = new Uint8Array(count);
    const atStart = (name: number) => kinds.clockShare[kindOf[name]] * moves.downRates[kinds.rating[kindOf[name]]];
    this.weights = Array.from(sectors.multiplier, (multiplier, sector) => {
      const members = multiplier === 1 ? [] : items.subarray(starts[sector], starts[sector + 1]);
      return new WeightTree(Float64Array.from(members, atStart));
    });
  }

  reset(): void {
    this.candidates.reset();
    this.appliedMultiplier.fill(1);
    this.appliedGenerator.fill(-1);
    this.excess.fill(1);
    this.defaults.fill(0);
    this.rejections.fill(0);
    this.hasChanged.fill(0);
    this.changed.length = 0;
    for (const weights of this.weights) weights.reset();
  }

  /** Applies the sector's effect once more. */
  recordDefault(sector: number): void {
    const multiplier = this.parts.plan.sectors.multiplier[sector];
    this.defaults[sector]++;
    this.excess[sector] = Math.min(LARGEST_MULTIPLIER, this.excess[sector] * multiplier);
    if (multiplier !== 1) this.noteChange(sector);
  }

  /** Until it is told again, the name's rate down is at most `downRate` per unit of its own clock. */
  bound(name: number, kind: number, downRate: number): void {
    const { kinds, sectors } = this.parts.plan;
    const sector = kinds.sector[kind];
    if (sector < 0 || sectors.multiplier[sector] === 1) return;
    this.weights[sector].set(sectors.placeOf[name], kinds.clockShare[kind] * downRate);
    if (this.excess[sector] > 1) this.noteChange(sector);
  }

  /** Takes the next candidate, sets its `mark`, and gives the name that it falls on. */
  takeCandidate(sector: number): number {
    const { plan, factors } = this.parts;
    const { sectors, kinds, kindOf, clockShapes } = plan;
    const member = this.weights[sector].draw(this.candidates.uniform(sector, DRAW.member));
    const name = sectors.members.items[sectors.members.starts[sector] + member];
    const kind = kindOf[name];
    const fastest = factors.rateNow(sectors.fastestClocks, sector * factors.width);
    const own = kinds.clockScale[kind] * factors.rateNow(clockShapes, kinds.clockShape[kind] * factors.width);
    this.mark = (this.candidates.uniform(sector, DRAW.mark) * this.weights[sector].get(member) * fastest) / own;
    this.noteChange(sector);
    return name;
  }

  recordRejection(sector: number): void {
    this.rejections[sector]++;
  }

  /** Whether the members' own rates must take over: candidates can only add moves, and too many of them may be rejected. */
  needsApplying(sector: number): boolean {
    return (
      (this.excess[sector] < 1 && this.appliedMultiplier[sector] > 0) ||
      this.appliedGenerator[sector] !== this.parts.plan.sectors.generator[sector] ||
      this.rejections[sector] > this.weights[sector].size
    );
  }

  /** The caller must then renew every member's rates. */
  applyToMembers(sector: number): void {
    const { multiplier, generator } = this.parts.plan.sectors;
    const whole = Math.min(LARGEST_MULTIPLIER, this.appliedMultiplier[sector] * this.excess[sector]);
    const ahead = multiplier[sector] ** (-DEFAULTS_AHEAD * this.defaults[sector]);
    this.excess[sector] = this.excess[sector] < 1 ? Math.min(MOST_AHEAD, ahead) : 1;
    this.appliedMultiplier[sector] = whole / this.excess[sector];
    this.appliedGenerator[sector] = generator[sector];
    this.rejections[sector] = 0;
    this.noteChange(sector);
  }

  /** Call it after each event. The process has no memory, so a change of rate starts a fresh wait. */
  reschedule(): void {
    const { plan, factors } = this.parts;
    const { fastestClocks } = plan.sectors;
    while (this.changed.length > 0) {
      const sector = this.changed.pop()!;
      this.hasChanged[sector] = 0;
      const rate = Math.max(0, this.excess[sector] - 1) * this.weights[sector].total;
      const elapsed = factors.integralNow(fastestClocks, sector * factors.width);
      this.candidates.schedule(sector, fastestClocks, elapsed + this.candidates.nextWait(sector) / rate);
    }
  }

  private noteChange(sector: number): void {
    if (this.hasChanged[sector] === 0) this.changed.push(sector);
    this.hasChanged[sector] = 1;
  }
}
