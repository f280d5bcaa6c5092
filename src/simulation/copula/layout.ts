// The memory of the kernel that draws every name's asset return. A "slot" is a name's place in the kernel's order.
import type { KernelLayout } from "../../numerics/kernel-layout.ts";

export const LAYOUT = {
  constants: { BAND_SIZE: 64, RUNGS_AT_ONCE: 8 },
  settings: { bandCount: "i32", liveRatings: "i32" },
  records: {
    /** Names of one sector. All of them keep their ratings while their returns lie between `low` and `high`. */
    Band: { firstSlot: "i32", size: "i32", sector: "i32", low: "f32", high: "f32" },
    /** `firstRung` is where its thresholds begin, and `place` is among the network's names. */
    Name: { firstRung: "i32", place: "i32" },
  },
  tables: {
    // Set for each path.
    /** Four words for each of four generators, and the key of the hash. */
    seeds: "i32",
    /** Per sector: the common part of a return, and the weight of a name's own part. */
    sectors: "f32",

    // The path's outcomes. `counts` has those of the moves and of the defaults.
    counts: "i32",
    movers: "i32",
    newRatings: "u8",
    defaulters: "i32",
    defaultReturns: "f32",

    bands: "Band",
    names: "Name",
    /** Ascending: below the first a name defaults, and each further one is a rating better. Padded with Infinity. */
    rungs: "f32",
    /** How many values of a uniform's first byte can give a normal below −8 + cell / 256. */
    byteCounts: "u16",
    /** Normal quantiles from a probability of 2^−33 to ½, at 256 steps to the octave. */
    quantiles: "f32",

    // The kernel's own: per slot, and per listed name.
    firstBytes: "u8",
    listedSlots: "i32",
    listedReturns: "f32",
    listedWeights: "f32",
  },
} as const satisfies KernelLayout;
