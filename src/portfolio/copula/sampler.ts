import { range } from "../../common/lists.ts";
import { normalCdf, normalQuantile } from "../../numerics/normal.ts";
import { Random } from "../../numerics/random.ts";
import { startKernel } from "../../numerics/web-assembly.ts";
import { STREAM } from "../../simulation/streams.ts";
import { KERNEL_BASE64 } from "./generated/sampler.ts";
import type { Ladders } from "./ladders.ts";

interface Kernel {
  draw(bandCount: number, own: number): number;
}

/** Four words for each of four generators, and the key of the hash. */
const SEED_WORDS = 17;
/** The kernel reads and writes up to a band past the end of its lists. */
const SPARE = 64;

let normalTables: { byteCounts: Uint16Array; quantiles: Float32Array } | undefined;

function tabulateNormal() {
  return {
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
  /** After `draw`, one entry: the sum of their losses, without guarantees. */
  readonly loss: Float64Array;
  private readonly seeds: Int32Array;
  private readonly kernel: Kernel;
  private readonly bandCount: number;
  private readonly random = new Random();

  constructor({ bands, slots, thresholds, outcomes, bandCount, nameCount }: Ladders, sectorCount: number) {
    // In the order in which the kernel's `locate` reads them.
    const { exports, tables } = startKernel(KERNEL_BASE64, {
      bands,
      slots,
      thresholds,
      shifts: new Float32Array(sectorCount),
      seeds: new Int32Array(SEED_WORDS),
      outcomes: new Int32Array(nameCount + SPARE),
      // The kernel's own: per slot, and per listed name.
      firstBytes: new Uint8Array(nameCount + SPARE),
      returns: new Float32Array(nameCount + SPARE),
      ...(normalTables ??= tabulateNormal()),
      losses: outcomes.loss,
      loss: new Float64Array(1),
    });
    this.kernel = exports as Kernel;
    this.bandCount = bandCount;
    this.shifts = tables.shifts;
    this.loss = tables.loss;
    this.seeds = tables.seeds;
    this.outcomes = tables.outcomes;
  }

  /** A name's return is its sector's shift plus `own` times a standard normal. Gives the count of `outcomes`. */
  draw(seed: number, path: number, own: number): number {
    this.random.restart(seed, path, STREAM.names);
    for (let word = 0; word < SEED_WORDS; word++) this.seeds[word] = this.random.bits();
    return this.kernel.draw(this.bandCount, own);
  }
}
