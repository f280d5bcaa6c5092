/** A bijection of 32-bit words in which every input bit flips about half of the output bits (Wellons' lowbias32). */
export function mixBits(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  word = Math.imul(word ^ (word >>> 15), 0x846ca68b);
  return word ^ (word >>> 16);
}

/**
 * xoshiro128** (Blackman and Vigna). A stream depends on (seed, path, purpose) alone, so a path gives the same bits
 * wherever it runs and whatever ran before.
 */
export class Random {
  // A typed array, because V8 may box 32-bit integers that are kept in fields.
  private readonly state = new Int32Array(4);
  private spareNormal = NaN;

  constructor(seed = 0, path = 0, purpose = 0) {
    this.restart(seed, path, purpose);
  }

  /** Begins another stream without allocating. Distinct arguments give distinct states. */
  restart(seed: number, path: number, purpose = 0): void {
    let a = mixBits(seed ^ 0x243f6a88);
    let b = mixBits(path + a);
    let c = mixBits(purpose + b);
    a = mixBits(a + c);
    b = mixBits(b + a);
    c = mixBits(c + b);
    const state = this.state;
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = mixBits(a ^ c ^ 0x13198a2e) | 1;
    this.spareNormal = NaN;
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const state = this.state;
    const a = state[0];
    const b = state[1];
    const c = state[2] ^ a;
    const d = state[3] ^ b;
    state[0] = a ^ d;
    state[1] = b ^ c;
    state[2] = c ^ (b << 9);
    state[3] = (d << 11) | (d >>> 21);
    const scrambled = Math.imul(b, 5);
    return Math.imul((scrambled << 7) | (scrambled >>> 25), 9);
  }

  /** Strictly between 0 and 1, in steps of 2^-32. */
  uniform(): number {
    return ((this.bits() >>> 0) + 0.5) * 2 ** -32;
  }

  /** Mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const stretch = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = y * stretch;
      return x * stretch;
    }
  }

  /** Scale 1, by Marsaglia and Tsang's method. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const centre = shape - 1 / 3;
    const spread = 1 / Math.sqrt(9 * centre);
    for (;;) {
      const x = this.normal();
      const cube = (1 + spread * x) ** 3;
      if (cube > 0 && Math.log(this.uniform()) < 0.5 * x * x + centre * (1 - cube + Math.log(cube))) {
        return centre * cube;
      }
    }
  }
}
