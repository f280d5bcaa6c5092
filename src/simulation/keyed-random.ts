import { Random } from "../numerics/random.ts";
import { STREAM } from "./streams.ts";

/** Odd constants with well-mixed bits, which step the hash's inputs from one owner or draw to the next. */
const OWNER_STEP = 0x9e3779b9 | 0;
const FIRST_KEY_STEP = 0xc2b2ae35 | 0;
const SECOND_KEY_STEP = 0x85ebca6b | 0;

/** Strictly between 0 and 1. */
export const uniformOf = (step: number) => (step + 0.5) * 2 ** -30;

/** Mean 1, and never below the `uniform` that it comes from, which often saves taking the logarithm. */
export const exponentialOf = (uniform: number) => -Math.log(1 - uniform);

/**
 * The `draw`th random number of any owner (a name or a sector) on one path, in any order. An owner's numbers stay the
 * same whatever happens to the others, which is what keeps two scenarios on common random numbers.
 */
export class KeyedRandom {
  readonly keys = new Int32Array(2);
  private readonly random = new Random();

  restart(seed: number, path: number, purpose: number = STREAM.names): void {
    this.random.restart(seed, path, purpose);
    this.keys[0] = this.random.bits();
    this.keys[1] = this.random.bits();
  }

  /** A whole number from 0 up to 2^30. Unlike a fraction, V8 passes it on without allocating. */
  step(owner: number, draw: number): number {
    const first = (this.keys[0] + Math.imul(draw, FIRST_KEY_STEP)) | 0;
    const second = (this.keys[1] + Math.imul(draw, SECOND_KEY_STEP)) | 0;
    // The rounds of `mixBits`, with a key before each.
    let word = Math.imul(owner, OWNER_STEP) ^ first;
    word = (Math.imul(word ^ (word >>> 16), 0x7feb352d) + second) | 0;
    return Math.imul(word ^ (word >>> 15), 0x846ca68b) >>> 2;
  }
}
