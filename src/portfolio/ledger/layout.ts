// The memory of the ledger's kernel.
import type { KernelLayout } from "../../numerics/kernel-layout.ts";

export const LAYOUT = {
  constants: {},
  settings: { liveRatings: "i32", guaranteed: "bool" },
  records: {},
  tables: {
    // As in the LossTable.
    fixedLosses: "f64",
    moveLosses: "f64",
    // As in the path's Outcomes.
    defaulters: "i32",
    movers: "i32",
    newRatings: "u8",
    /** Per default. */
    losses: "f64",
    /** Per name, the stamp of the last path on which it defaulted. Only in a book with guarantees. */
    defaultStamps: "u8",
  },
} as const satisfies KernelLayout;
