import { startKernel, type KernelViews } from "../../../numerics/kernel.ts";
import { KERNEL_BASE64 } from "./generated/kernel.ts";
import { LAYOUT } from "./layout.ts";
import type { LookAheadPlan } from "./plan.ts";

interface Kernel {
  find(nameCount: number, kindCount: number, ratingCount: number, firstKey: number, secondKey: number): void;
}

const tablesOf = ({ kindOf, kinds, moves }: LookAheadPlan, shapeCount: number, allLoud: boolean) => ({
  kindOf,
  kindRatings: kinds.rating,
  kindShapes: kinds.clockShape,
  kindScales: kinds.clockScale,
  kindLoud: kinds.watched.map((watched) => (allLoud ? 1 : watched)),
  downRates: moves.downRates,
  upRates: moves.upRates,
  destinations: moves.destinations,
  reach: moves.reach,
  shapeTotals: shapeCount,
  bounds: kinds.rating.length,
  limits: 2 * kinds.rating.length,
  noted: 2 * kindOf.length,
  walkers: kindOf.length,
  counts: 2,
});

/**
 * Finds the names that move on a path if no effect reaches them, in WebAssembly SIMD. Most of those make one quiet move
 * and no more, and are only noted. The rest need a walk. A noted name that an effect reaches gets one then, on the same
 * draws.
 */
export class FirstMoves {
  /** Pairs of a name and the rating that it moves to. */
  readonly noted: Int32Array;
  notedCount = 0;
  readonly walkers: Int32Array;
  walkerCount = 0;
  private readonly kernel: Kernel;
  private readonly tables: KernelViews<typeof LAYOUT>;

  /** `shapeTotals` and `keys` are those of `NameWalks` and `KeyedRandom`, and are read anew on every path. */
  constructor(
    private readonly plan: LookAheadPlan,
    private readonly shapeTotals: Float64Array,
    private readonly keys: Int32Array,
    allLoud: boolean,
  ) {
    const { exports, tables } = startKernel(KERNEL_BASE64, LAYOUT, {
      settings: {},
      tables: tablesOf(plan, shapeTotals.length, allLoud),
    });
    this.kernel = exports as Kernel;
    this.tables = tables;
    this.noted = tables.noted;
    this.walkers = tables.walkers;
  }

  find(): void {
    const { tables, shapeTotals, keys } = this;
    const { kindOf, kinds, moves } = this.plan;
    for (let shape = 0; shape < shapeTotals.length; shape++) tables.shapeTotals[shape] = shapeTotals[shape];
    this.kernel.find(kindOf.length, kinds.rating.length, moves.ratingCount, keys[0], keys[1]);
    this.notedCount = tables.counts[0];
    this.walkerCount = tables.counts[1];
  }
}
