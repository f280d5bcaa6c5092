// The memory of the kernel that draws every name's rating. A "slot" is a name's place in the kernel's order.
import type { KernelLayout } from "../../numerics/kernel-layout.ts";

export const LAYOUT = {
  constants: {
    /** Slots whose first bytes are drawn and tested together. */
    BAND_SIZE: 64,
    /** `normalTails` runs from 0 to NORMAL_REACH. */
    NORMAL_REACH: 7,
    STEPS_PER_DEVIATION: 512,
  },
  settings: { nameCount: "i32", runCount: "i32", liveRatings: "i32" },
  records: {
    /** Consecutive slots of one sector, one starting rating and one ladder, which begins at `firstRung`. */
    Run: { firstSlot: "i32", endSlot: "i32", sector: "i32", rating: "i32", firstRung: "i32" },
  },
  tables: {
    // Set for each path.
    /** Four words for each of four generators, and the key of the hash. */
    seeds: "i32",
    /** Per sector, slope and offset: a name is below a threshold if its own normal is below threshold · slope + offset. */
    sectors: "f64",

    // The path's outcomes. `counts` has those of the moves and of the defaults.
    counts: "i32",
    movers: "i32",
    newRatings: "u8",
    defaulters: "i32",
    /** Φ of each defaulter's own normal. */
    defaultUniforms: "f64",

    runs: "Run",
    /** Per slot, its place among the network's names. */
    places: "i32",
    /** Ascending: below the first a name defaults, and each further one is a rating better. */
    rungs: "f64",
    /** Φ(−z). */
    normalTails: "f64",

    // The kernel's own: per slot, per listed name, and per rung.
    firstBytes: "u8",
    listedSlots: "i32",
    listedUniforms: "i32",
    limits: "i32",
  },
} as const satisfies KernelLayout;
