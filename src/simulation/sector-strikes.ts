import type { Agenda } from "./agenda.ts";
import { LARGEST_MULTIPLIER, type ChainPlan } from "./chain-plan.ts";
import type { FactorPath } from "./factor-path.ts";
import { uniformOf, type KeyedRandom } from "./keyed-random.ts";

/** What a strike does to the member that it falls on: default, or perhaps a move down. */
export const ADDED_HAZARD = 0;
const EXTRA_DOWNGRADE = 1;
const DRAWS_PER_STRIKE = 3;

/**
 * Sector effects without a visit to every member at every default. What they add to the members' rates arrives as
 * two Poisson processes of strikes per sector, each on a member drawn at random. Process 2s + kind belongs to sector s,
 * and stands on the agenda as its bitwise complement.
 */
export class SectorStrikes {
  /** Per process, its next strike. */
  readonly time: Float64Array;
  /** Per sector: the multiplier and generator (or −1) that are part of its members' own rates. */
  readonly settledMultiplier: Float64Array;
  readonly settledGenerator: Int32Array;
  /** Per sector, the multiplier on top of those, which strikes stand in for. */
  private readonly excess: Float64Array;
  /** Per sector, a bound on any member's own multiplier. */
  private readonly topMultiplier: Float64Array;
  private readonly alive: Int32Array;
  private readonly strikesUnsettled: Int32Array;
  /** Per process: its rate as an affine row, the integral of that at which it strikes, and its strikes so far. */
  private readonly rates: Float64Array;
  private readonly barrier: Float64Array;
  private readonly strikes: Int32Array;
  private readonly topDownRate: number;

  constructor(
    private readonly chain: ChainPlan,
    private readonly factors: FactorPath,
    private readonly random: KeyedRandom,
    private readonly agenda: Agenda,
  ) {
    const count = chain.sectors.multiplier.length;
    this.time = new Float64Array(2 * count);
    this.settledMultiplier = new Float64Array(count);
    this.settledGenerator = new Int32Array(count);
    this.excess = new Float64Array(count);
    this.topMultiplier = new Float64Array(count);
    this.alive = new Int32Array(count);
    this.strikesUnsettled = new Int32Array(count);
    this.rates = new Float64Array(2 * count * factors.width);
    this.barrier = new Float64Array(2 * count);
    this.strikes = new Int32Array(2 * count);
    this.topDownRate = chain.moves.downRates.reduce((top, rate) => Math.max(top, rate));
  }

  reset(): void {
    if (this.alive.length === 0) return;
    this.time.fill(Infinity);
    this.settledMultiplier.fill(1);
    this.settledGenerator.fill(-1);
    this.excess.fill(1);
    this.topMultiplier.fill(1);
    this.strikesUnsettled.fill(0);
    this.rates.fill(0);
    this.strikes.fill(0);
    for (let sector = 0; sector < this.alive.length; sector++) this.alive[sector] = this.size(sector);
    for (let process = 0; process < this.time.length; process++) this.barrier[process] = this.wait(process);
  }

  /** Applies the sector's effect once more. `transferRate` is the defaulter's, per unit of its clock shape at `shape`. */
  recordDefault(sector: number, shape: number, transferRate: number): void {
    const { sectors, clockShapes } = this.chain;
    const { width } = this.factors;
    this.alive[sector]--;
    const process = 2 * sector + ADDED_HAZARD;
    if (sectors.addHazard[sector] > 0 || sectors.transfer[sector] > 0) {
      const size = this.size(sector);
      for (let k = 0; k < width; k++) {
        const transferred = sectors.transfer[sector] * transferRate * clockShapes[shape * width + k];
        const added = size * (transferred + (k === 0 ? sectors.addHazard[sector] : 0));
        this.setRate(process, k, this.rates[process * width + k] + added);
      }
      this.schedule(process);
    }
    if (sectors.multiplier[sector] === 1) return;
    this.excess[sector] = Math.min(LARGEST_MULTIPLIER, this.excess[sector] * sectors.multiplier[sector]);
    this.boundDowngrades(sector);
  }

  /** Whether the members' own rates must take over: strikes can only add moves, and too many of them miss. */
  needsSettling(sector: number): boolean {
    return (
      this.excess[sector] < 1 ||
      this.settledGenerator[sector] !== this.chain.sectors.generator[sector] ||
      this.strikesUnsettled[sector] > this.size(sector)
    );
  }

  /** The caller must then renew every member's rates. */
  settle(sector: number): void {
    this.settledMultiplier[sector] = Math.min(LARGEST_MULTIPLIER, this.settledMultiplier[sector] * this.excess[sector]);
    this.settledGenerator[sector] = this.chain.sectors.generator[sector];
    this.excess[sector] = 1;
    this.topMultiplier[sector] = 0;
    this.strikesUnsettled[sector] = 0;
    this.boundDowngrades(sector);
  }

  noteMultiplier(sector: number, multiplier: number): void {
    if (multiplier <= this.topMultiplier[sector]) return;
    this.topMultiplier[sector] = multiplier;
    if (this.excess[sector] > 1) this.boundDowngrades(sector);
  }

  /** Makes the process's next strike, and gives the name that it falls on. */
  strike(process: number): number {
    const sector = process >> 1;
    const { starts, items } = this.chain.sectors.members;
    this.strikes[process]++;
    if ((process & 1) === EXTRA_DOWNGRADE) this.strikesUnsettled[sector]++;
    this.barrier[process] += this.wait(process);
    this.schedule(process);
    return items[starts[sector] + Math.floor(this.uniform(process, 1) * this.size(sector))];
  }

  /**
   * For the last strike of extra downgrades, a rate drawn evenly up to their bound, per unit of the name's clock. It
   * moves the name if it is below the name's own rate down.
   */
  mark(process: number, name: number): number {
    const { factors } = this;
    const { sectors, kinds, kindOf, clockShapes } = this.chain;
    const sector = process >> 1;
    const fastest = factors.rateNow(sectors.fastestClocks, sector * factors.width);
    const kind = kindOf[name];
    const own = kinds.clockScale[kind] * factors.rateNow(clockShapes, kinds.clockShape[kind] * factors.width);
    return (this.uniform(process, 2) * this.topMultiplier[sector] * this.topDownRate * fastest) / own;
  }

  /** Whether a mark is too high for any name with this multiplier. Most are, which saves catching the name up. */
  misses(mark: number, multiplier: number): boolean {
    return !(mark < multiplier * this.topDownRate);
  }

  private boundDowngrades(sector: number): void {
    const { width } = this.factors;
    const process = 2 * sector + EXTRA_DOWNGRADE;
    const perClock = Math.max(0, this.excess[sector] - 1) * this.topMultiplier[sector] * this.topDownRate;
    for (let k = 0; k < width; k++) {
      this.setRate(process, k, this.size(sector) * perClock * this.chain.sectors.fastestClocks[sector * width + k]);
    }
    // The process has no memory, and a fresh wait loses no digits to a rate that was huge a moment ago.
    this.strikes[process]++;
    this.barrier[process] = this.factors.integralNow(this.rates, process * width) + this.wait(process);
    this.schedule(process);
  }

  private setRate(process: number, k: number, rate: number): void {
    const at = process * this.factors.width + k;
    this.barrier[process] += (rate - this.rates[at]) * this.factors.integrals[k];
    this.rates[at] = rate;
  }

  private schedule(process: number): void {
    const { factors } = this;
    const next = factors.timeToPass(this.rates, process * factors.width, this.barrier[process]);
    const time = this.alive[process >> 1] > 0 ? Math.max(next, factors.integrals[0]) : Infinity;
    this.time[process] = time;
    if (time < Infinity) this.agenda.add(time, ~process);
  }

  private size(sector: number): number {
    const { starts } = this.chain.sectors.members;
    return starts[sector + 1] - starts[sector];
  }

  private wait(process: number): number {
    return -Math.log(this.uniform(process, 0));
  }

  private uniform(process: number, draw: number): number {
    const owner = this.chain.kindOf.length + process;
    return uniformOf(this.random.step(owner, DRAWS_PER_STRIKE * this.strikes[process] + draw));
  }
}
