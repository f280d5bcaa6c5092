// Default times with contagion, at a cost that follows the defaults and not the book.
//
// Given the common factors, names without effects are independent, so their defaults are drawn directly. Effects add
// further streams of events, by superposition and thinning (Lewis and Shedler, 1979), and only the few names that
// those can change are followed event by event. The kernel is in assembly/, and layout.ts describes its memory.
import { limitExceeded } from "../../common/errors.ts";
import { startKernel, type KernelViews } from "../../numerics/kernel.ts";
import { Random } from "../../numerics/random.ts";
import { CommonFactors } from "../copula/common-factors.ts";
import { emptyOutcomes, type Outcomes, type Simulation } from "../outcomes.ts";
import { STREAM } from "../streams.ts";
import { PathClocks } from "./clocks.ts";
import { KERNEL_BASE64 } from "./generated/kernel.ts";
import { LAYOUT } from "./layout.ts";
import type { FastPlan } from "./plan.ts";

interface Kernel {
  setClocks(steps: number): void;
  setThresholds(): void;
  simulatePath(defaulter: number, given: number): number;
}

function refuseTooManyMoves(): never {
  throw limitExceeded(
    "A name changed its rating too many times on one path. Check the size of the clocks, the generator's rates and " +
      "the multipliers.",
    { reason: "TOO_MANY_MOVES", path: "model" },
  );
}

export class FastSimulation implements Simulation {
  readonly outcomes: Outcomes;
  private readonly kernel: Kernel;
  private readonly tables: KernelViews<typeof LAYOUT>;
  private readonly linkWords: Int32Array;
  private readonly clocks: PathClocks;
  private readonly hasFactors: boolean;
  private readonly common?: CommonFactors;
  private readonly random = new Random();

  constructor(private readonly plan: FastPlan) {
    const { exports, tables } = startKernel(KERNEL_BASE64, LAYOUT, plan, { refuseTooManyMoves });
    const { nodes, defaulters, defaultTimes, lastRatings } = tables;
    this.kernel = exports as Kernel;
    this.tables = tables;
    this.linkWords = new Int32Array(tables.links.buffer, tables.links.byteOffset, tables.links.length / 4);
    this.outcomes = { ...emptyOutcomes(0, 0), defaulters, defaultTimes, lastRatings };
    this.clocks = new PathClocks(plan.clocks, new Float64Array(nodes.buffer, nodes.byteOffset, nodes.length / 8));
    this.hasFactors = plan.clocks.grid.factors.length > 0;
    if (!this.hasFactors) this.kernel.setClocks(this.clocks.draw(0, 0));
    if (!plan.copula) return;
    this.common = new CommonFactors(plan.copula);
    this.kernel.setThresholds();
  }

  run(seed: number, path: number, defaulter = -1): void {
    if (this.common) this.outcomes.weight = this.drawCommonFactors(seed, path).weight;
    if (this.hasFactors) this.kernel.setClocks(this.clocks.draw(seed, path));
    this.simulate(seed, path, defaulter, -1);
  }

  /** The last path again, as if the link at this place in the network were not there. */
  rerunWithoutLink(seed: number, path: number, link: number): void {
    const { lanes, off } = this.plan.linkSwitches;
    if (lanes[link] < 0) return this.simulate(seed, path, -1, -1);
    // A Link is its target, then its effect.
    const at = 2 * lanes[link] + 1;
    const effect = this.linkWords[at];
    this.linkWords[at] = off;
    try {
      this.simulate(seed, path, -1, -1);
    } finally {
      this.linkWords[at] = effect;
    }
  }

  /** After `drawCommonFactors`, with own defaults that were drawn elsewhere: `count` names and Φ of their own normals. */
  runGiven(
    seed: number,
    path: number,
    defaulter: number,
    names: Int32Array,
    uniforms: Float64Array,
    count: number,
  ): void {
    const { givenSlots, givenUniforms } = this.tables;
    for (let at = 0; at < count; at++) {
      givenSlots[at] = this.plan.slotOf[names[at]];
      givenUniforms[at] = uniforms[at];
    }
    this.simulate(seed, path, defaulter, count);
  }

  drawCommonFactors(seed: number, path: number): CommonFactors {
    const common = this.common!;
    const { copulaSectors } = this.tables;
    common.draw(seed, path);
    for (let at = 0; at < copulaSectors.length; at++) copulaSectors[at] = common.conditions[at];
    return common;
  }

  commonFactorOf(name: number): number {
    return this.common ? this.common.factors[this.plan.copula!.sectorOf[name]] : 0;
  }

  private simulate(seed: number, path: number, defaulter: number, given: number): void {
    const { keys } = this.tables;
    this.random.restart(seed, path, STREAM.names);
    keys[0] = this.random.bits();
    keys[1] = this.random.bits();
    this.outcomes.defaultCount = this.kernel.simulatePath(defaulter < 0 ? -1 : this.plan.slotOf[defaulter], given);
  }
}
