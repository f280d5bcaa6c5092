import { mixBits, Random } from "../numerics/random.ts";
import { STREAM } from "./streams.ts";

/**
 * The `draw`th random number of any owner (a name or a sector) on one path, in any order. An owner's numbers stay the
 * same whatever happens to the others, which is what keeps two scenarios on common random numbers.
 */
export class KeyedRandom {
  private readonly salts: Int32Array;
  private readonly keys = new Int32Array(2);
  private readonly random = new Random();

  constructor(owners: number) {
    this.salts = new Int32Array(owners).map((_, owner) => mixBits(owner + 1));
  }

  restart(seed: number, path: number): void {
    this.random.restart(seed, path, STREAM.names);
    this.keys[0] = this.random.bits();
    this.keys[1] = this.random.bits();
  }

  /** Strictly between 0 and 1. */
  uniform(owner: number, draw: number): number {
    const first = (this.keys[0] + Math.imul(draw, 0x9e3779b9)) | 0;
    const second = (this.keys[1] + Math.imul(draw, 0x85ebca6b)) | 0;
    return ((keyedBits(this.salts[owner], first, second) >>> 0) + 0.5) * 2 ** -32;
  }

  /** Mean 1, and never below `uniform(owner, draw)`. */
  exponential(owner: number, draw: number): number {
    return -Math.log(1 - this.uniform(owner, draw));
  }

  /** Lists the owners whose draw 0 is below `rates[owner] · totals[kinds[owner]]`, and gives their count. */
  listBelow(rates: Float64Array, kinds: Int32Array, totals: Float64Array, list: Int32Array): number {
    const { salts } = this;
    const first = this.keys[0];
    const second = this.keys[1];
    let count = 0;
    for (let owner = 0; owner < rates.length; owner++) {
      // No branch, since none could be predicted.
      list[count] = owner;
      count += Number((keyedBits(salts[owner], first, second) >>> 0) * 2 ** -32 < rates[owner] * totals[kinds[owner]]);
    }
    return count;
  }
}

/** `mixBits` with a key before each of its two rounds. */
function keyedBits(salt: number, first: number, second: number): number {
  let word = salt ^ first;
  word = (Math.imul(word ^ (word >>> 16), 0x7feb352d) + second) | 0;
  word = Math.imul(word ^ (word >>> 15), 0x846ca68b);
  return word ^ (word >>> 16);
}
