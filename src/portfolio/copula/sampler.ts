import { range } from "../../common/lists.ts";
import { normalCdf, normalQuantile } from "../../numerics/normal.ts";
import { Random } from "../../numerics/random.ts";
import { STREAM } from "../../simulation/streams.ts";
import { SAMPLER_BASE64 } from "./generated/sampler.ts";
import type { Ladders } from "./ladders.ts";

interface SamplerExports {
  locate(addresses: number, bandCount: number): void;
  draw(own: number): number;
}

// Node's type declarations leave WebAssembly out.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: SamplerExports };
};

const PAGE_BYTES = 65_536;
/** The module's scratch space comes first, then the addresses of the tables. */
const ADDRESSES_AT = 64;
const TABLES_AT = 128;
/** Four words for each of four generators, and the key of the hash. */
const SEED_WORDS = 17;

let compiled: { module: object; byteCounts: Uint16Array; quantiles: Float32Array } | undefined;

function compile() {
  return {
    module: new WebAssembly.Module(Buffer.from(SAMPLER_BASE64, "base64")),
    // Cells of 1/256 from −8. No normal drawn from 32 bits is below −6.4.
    byteCounts: Uint16Array.from(range(4096), (cell) => (cell ? Math.ceil(256 * normalCdf((cell + 1) / 256 - 8)) : 0)),
    // From a probability of 2^−33 to ½. A straight line between two entries is within 2e-6 of the quantile.
    quantiles: Float32Array.from(range(32 * 256 + 2), (step) =>
      normalQuantile((1 + (step & 255) / 256) * 2 ** ((step >> 8) - 33)),
    ),
  };
}

/** Draws the names' own parts of their asset returns, in WebAssembly SIMD. */
export class Sampler {
  /** Per sector, the common part of the return. Set them before `draw`. */
  readonly shifts: Float32Array;
  /** After `draw`: the outcome of every name that moved, and of some that stayed. */
  readonly outcomes: Int32Array;
  private readonly seeds: Int32Array;
  private readonly exports: SamplerExports;
  private readonly random = new Random();

  constructor({ bands, slots, thresholds, bandCount, nameCount }: Ladders, sectorCount: number) {
    const { module, byteCounts, quantiles } = (compiled ??= compile());
    const [shifts, seeds, outcomes] = [sectorCount, SEED_WORDS, nameCount].map((length) => new Int32Array(length));
    const tables = [bands, slots, thresholds, shifts, seeds, outcomes, byteCounts, quantiles];
    const addresses = [TABLES_AT];
    tables.forEach(({ byteLength }, at) => addresses.push(addresses[at] + 16 * Math.ceil(byteLength / 16)));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(addresses[tables.length] / PAGE_BYTES) });
    const bytes = new Uint8Array(memory.buffer);
    tables.forEach((table, at) => bytes.set(new Uint8Array(table.buffer), addresses[at]));
    new Int32Array(memory.buffer, ADDRESSES_AT).set(addresses);
    this.shifts = new Float32Array(memory.buffer, addresses[tables.indexOf(shifts)], sectorCount);
    this.seeds = new Int32Array(memory.buffer, addresses[tables.indexOf(seeds)], SEED_WORDS);
    this.outcomes = new Int32Array(memory.buffer, addresses[tables.indexOf(outcomes)], nameCount);
    this.exports = new WebAssembly.Instance(module, { env: { memory } }).exports;
    this.exports.locate(ADDRESSES_AT, bandCount);
  }

  /** A name's return is its sector's shift plus `own` times a standard normal. Gives the count of `outcomes`. */
  draw(seed: number, path: number, own: number): number {
    this.random.restart(seed, path, STREAM.names);
    for (let word = 0; word < SEED_WORDS; word++) this.seeds[word] = this.random.bits();
    return this.exports.draw(own);
  }
}
