// The memory of the kernel that finds the names' first moves.
import type { KernelLayout } from "../../../numerics/kernel-layout.ts";

export const LAYOUT = {
  constants: {},
  settings: {},
  records: {},
  tables: {
    /** Set for each path: each clock shape's integral to the horizon. */
    shapeTotals: "f64",

    // The path's movers. `counts` has those of the noted and of the walkers.
    noted: "i32",
    walkers: "i32",
    counts: "i32",

    kindOf: "i32",
    kindRatings: "u8",
    kindShapes: "i32",
    kindScales: "f64",
    kindLoud: "u8",
    // Those of the MoveTable.
    downRates: "f64",
    upRates: "f64",
    destinations: "u8",
    reach: "f64",

    // The kernel's own, per kind.
    bounds: "i32",
    limits: "f64",
  },
} as const satisfies KernelLayout;
