import { range } from "../common/lists.ts";
import { floorOf } from "./curves.ts";
import { periodCount, type LiborModel } from "./model.ts";

/**
 * The classes' curves on one path. Lists are flat: by period, then by class. The periods before the current one are
 * stale, and so are the current period's spreads.
 */
export class PriceRatios {
  /** The price of the class's bond that matures at the period's end, over the default-free price. */
  readonly ratios: Float64Array;
  /** Accrual times the inter-rating spread. */
  readonly spreads: Float64Array;
  /** By class. */
  readonly floors: Float64Array;
  /** By class: the most that the last `liftToFloors` added to one of its ratios. */
  readonly lifts: Float64Array;

  private readonly initialRatios: Float64Array;
  private readonly initialSpreads: Float64Array;

  constructor(model: LiborModel) {
    const atDate = (date: number) => model.classes.map((of) => of.discountFactors[date] / model.discountFactors[date]);
    this.ratios = Float64Array.from(range(periodCount(model)).flatMap((period) => atDate(period + 1)));
    this.spreads = new Float64Array(this.ratios.length);
    this.floors = Float64Array.from(model.classes, ({ recovery }) => floorOf(recovery));
    this.lifts = new Float64Array(model.classes.length);
    this.readSpreads(0);
    this.initialRatios = this.ratios.slice();
    this.initialSpreads = this.spreads.slice();
  }

  restart(): void {
    this.ratios.set(this.initialRatios);
    this.spreads.set(this.initialSpreads);
  }

  /** Sets the spreads from the ratios: the product of 1 + spread down to a class is its ratio's fall over the period. */
  readSpreads(current: number): void {
    const { ratios, spreads } = this;
    const classes = this.floors.length;
    for (let start = (current + 1) * classes; start < ratios.length; start += classes) {
      let better = 1;
      for (let at = start; at < start + classes; at++) {
        const fall = ratios[at - classes] / ratios[at];
        spreads[at] = fall / better - 1;
        better = fall;
      }
    }
  }

  /** Sets the later ratios from the spreads and the current period's ratios. */
  readRatios(current: number): void {
    const { ratios, spreads } = this;
    const classes = this.floors.length;
    for (let start = (current + 1) * classes; start < ratios.length; start += classes) {
      let fall = 1;
      for (let at = start; at < start + classes; at++) {
        fall *= 1 + spreads[at];
        ratios[at] = ratios[at - classes] / fall;
      }
    }
  }

  /** Raises each ratio that is below its floor, and says whether there was one. */
  liftToFloors(current: number): boolean {
    const { ratios, floors, lifts } = this;
    let lifted = false;
    for (let i = 0; i < floors.length; i++) {
      lifts[i] = 0;
      for (let at = current * floors.length + i; at < ratios.length; at += floors.length) {
        if (ratios[at] >= floors[i]) continue;
        lifts[i] = Math.max(lifts[i], floors[i] - ratios[at]);
        ratios[at] = floors[i];
        lifted = true;
      }
    }
    return lifted;
  }

  /** Whether a spread that began at zero or more is now below `bound`. */
  hasCrossed(current: number, bound: number): boolean {
    const { spreads, initialSpreads } = this;
    for (let at = (current + 1) * this.floors.length; at < spreads.length; at++) {
      if (spreads[at] < bound && initialSpreads[at] >= bound) return true;
    }
    return false;
  }
}
