import { mixBits, Random } from "../../src/numerics/random.ts";
import { normalCdf, normalQuantile } from "../../src/numerics/normal.ts";
import { STREAM } from "../../src/simulation/streams.ts";

const rotate = (word, bits) => (word << bits) | (word >>> (32 - bits));

/**
 * The WebAssembly sampler in plain JavaScript, on the same random bits and with the exact normal quantile. `visit` gets
 * the outcome of every name, or with `sieve` only of those whose first byte leaves a move possible.
 */
export function plainDraw({ bands, slots, thresholds, bandCount }, { seed, path, shifts, own, sieve }, visit) {
  const random = new Random(seed, path, STREAM.names);
  const state = new Int32Array(16).map(() => random.bits());
  const key = random.bits();
  const words = new Int32Array(16);
  const bytes = new Uint8Array(words.buffer);
  const bounds = new Float32Array(bands.buffer);
  for (let band = 0; band < bandCount; band++) {
    for (let word = 0; word < 16; word++) words[word] = nextWord(state, word & 3);
    const shift = shifts[bands[5 * band + 2]];
    const lowest = sieve ? 256 * normalCdf((bounds[5 * band + 3] - shift) / own) : 256;
    const highest = 256 * normalCdf((bounds[5 * band + 4] - shift) / own) - 1;
    for (let lane = 0; lane < bands[5 * band + 1]; lane++) {
      if (bytes[lane] >= lowest && bytes[lane] <= highest) continue;
      const slot = bands[5 * band] + lane;
      const uniform = bytes[lane] * 2 ** 24 + (mixBits((key + Math.imul(slot, 0x9e3779b9)) | 0) >>> 8);
      const assetReturn = shift + own * normalQuantile((uniform + 0.5) * 2 ** -32);
      let rung = slots[3 * slot];
      while (rung < slots[3 * slot + 1] && thresholds[rung] <= assetReturn) rung++;
      visit(slots[3 * slot + 2] + rung - slots[3 * slot]);
    }
  }
}

/** xoshiro128++, for one of four interleaved streams. */
function nextWord(state, stream) {
  const a = state[stream];
  const b = state[4 + stream];
  const c = state[8 + stream] ^ a;
  const d = state[12 + stream];
  state[stream] = a ^ d ^ b;
  state[4 + stream] = b ^ c;
  state[8 + stream] = c ^ (b << 9);
  state[12 + stream] = rotate(d ^ b, 11);
  return rotate((a + d) | 0, 7) + a;
}
