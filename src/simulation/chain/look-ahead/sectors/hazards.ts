import { ADDED_HAZARD, DRAW, Candidates, type ChainParts } from "./candidates.ts";

/** The hazard that a sector's defaults add to its members. It is the same for all, so a candidate falls on any alike. */
export class SectorHazards {
  readonly candidates: Candidates;
  private readonly alive: Int32Array;
  /** Per sector: the rate of candidates as an affine row, and the integral of that at which the next one falls. */
  private readonly rates: Float64Array;
  private readonly barrier: Float64Array;

  constructor(private readonly parts: ChainParts) {
    const count = parts.plan.sectors.multiplier.length;
    this.candidates = new Candidates(parts, ADDED_HAZARD);
    this.alive = new Int32Array(count);
    this.rates = new Float64Array(count * parts.factors.width);
    this.barrier = new Float64Array(count);
  }

  reset(): void {
    this.candidates.reset();
    this.rates.fill(0);
    for (let sector = 0; sector < this.alive.length; sector++) {
      this.alive[sector] = this.size(sector);
      this.barrier[sector] = this.candidates.nextWait(sector);
    }
  }

  /** Applies the sector's effect once more. `transferRate` is the defaulter's, per unit of its clock shape at `shape`. */
  recordDefault(sector: number, shape: number, transferRate: number): void {
    const { sectors, clockShapes } = this.parts.plan;
    const { width, integrals } = this.parts.factors;
    if (sectors.addHazard[sector] === 0 && sectors.transfer[sector] === 0) return;
    this.alive[sector]--;
    for (let k = 0; k < width; k++) {
      const transferred = sectors.transfer[sector] * transferRate * clockShapes[shape * width + k];
      const added = this.size(sector) * (transferred + (k === 0 ? sectors.addHazard[sector] : 0));
      this.rates[sector * width + k] += added;
      this.barrier[sector] += added * integrals[k];
    }
    this.schedule(sector);
  }

  /** Takes the next candidate, and gives the name that it falls on. */
  takeCandidate(sector: number): number {
    const { starts, items } = this.parts.plan.sectors.members;
    const member = Math.floor(this.candidates.uniform(sector, DRAW.member) * this.size(sector));
    this.barrier[sector] += this.candidates.nextWait(sector);
    this.schedule(sector);
    return items[starts[sector] + member];
  }

  private schedule(sector: number): void {
    this.candidates.schedule(sector, this.rates, this.alive[sector] > 0 ? this.barrier[sector] : Infinity);
  }

  private size(sector: number): number {
    const { starts } = this.parts.plan.sectors.members;
    return starts[sector + 1] - starts[sector];
  }
}
