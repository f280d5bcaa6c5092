// What the safeguards did. None of them is in the paper, whose spreads can turn negative or run through the recovery.
import { caution, serious, type Notice } from "../common/notices.ts";
import { toDigits } from "../common/numbers.ts";
import { rowProduct } from "./flat-matrix.ts";
import type { Migration } from "./migration.ts";
import { periodCount, type LiborModel } from "./model.ts";

/** Beyond these, prices move by about as much as the usual sampling error. */
const WARNING_LEVELS = { scale: 0.99, lift: 1e-5, share: 0.01, effectiveShare: 0.1 };

export interface ClassSafeguards {
  rating: string;
  /** Mean scale on the spread's loadings. 1 is untouched. */
  damping: number;
  /** Mean scale on the migration rates out of the class. 1 is untouched. */
  slowing: number;
  /** What lifts to the floor added to a bond of the class, at most, as a share of the default-free price. */
  lift: number;
}

export interface Safeguards {
  classes: ClassSafeguards[];
  flooredShare: number;
  unorderedShare: number;
  negativeIntensityShare: number;
  /** The paths' effective number over their count, under the forward measure that weights them most unevenly. */
  effectivePathShare: number;
}

const FLAGS = 3;

/** One path's record. */
export class SafeguardLog {
  unordered = false;
  private floored = false;
  private negativeIntensity = false;
  /** Three blocks by class: the sums over steps of 1 − damping, of 1 − speed, and of lifts. */
  private readonly sums: Float64Array;

  static width = (classes: number) => 3 * classes + FLAGS;

  constructor(private readonly classes: number) {
    this.sums = new Float64Array(3 * classes);
  }

  restart(): void {
    this.unordered = this.floored = this.negativeIntensity = false;
    this.sums.fill(0);
  }

  /** `damping` is absent in the last period, when no spread is left to move. */
  noteStep(migration: Migration, damping?: Float64Array): void {
    const { classes, sums } = this;
    for (let i = 0; i < classes; i++) {
      if (damping) sums[i] += 1 - damping[i];
      sums[classes + i] += 1 - migration.speeds[i];
      if (migration.fails(i)) this.negativeIntensity = true;
    }
  }

  noteLift(live: Float64Array, lifts: Float64Array): void {
    const { classes, sums } = this;
    for (let start = 0; start < classes; start++)
      sums[2 * classes + start] += rowProduct(live, start, lifts, 0, classes);
    this.floored = true;
  }

  /** Adds this path to `width` totals. */
  addTo(totals: Float64Array): void {
    const { sums } = this;
    for (let at = 0; at < sums.length; at++) totals[at] += sums[at];
    totals[sums.length] += Number(this.floored);
    totals[sums.length + 1] += Number(this.unordered);
    totals[sums.length + 2] += Number(this.negativeIntensity);
  }
}

/** `means` are the totals of `SafeguardLog.addTo` over the number of paths. */
export function readSafeguards(model: LiborModel, means: number[], effectivePathShare: number): Safeguards {
  const classes = model.classes.length;
  const steps = periodCount(model) * model.stepsPerPeriod;
  const [flooredShare, unorderedShare, negativeIntensityShare] = means.slice(-FLAGS);
  return {
    classes: model.classes.map(({ rating }, i) => ({
      rating,
      damping: 1 - means[i] / Math.max(1, steps - model.stepsPerPeriod),
      slowing: 1 - means[classes + i] / steps,
      lift: means[2 * classes + i],
    })),
    flooredShare,
    unorderedShare,
    negativeIntensityShare,
    effectivePathShare,
  };
}

const percent = (share: number) => `${toDigits(100 * share, 3)}%`;

export function safeguardWarnings(safeguards: Safeguards): Notice[] {
  const { classes, flooredShare, unorderedShare, negativeIntensityShare, effectivePathShare } = safeguards;
  const scaled = (field: "damping" | "slowing") =>
    classes
      .flatMap((of) => (of[field] < WARNING_LEVELS.scale ? `${of.rating} to ${percent(of[field])}` : []))
      .join(", ");
  const [damped, slowed] = [scaled("damping"), scaled("slowing")];
  const lift = Math.max(...classes.map((of) => of.lift));
  const least = (field: "damping" | "slowing") => Math.min(...classes.map((of) => of[field]));
  return [
    damped &&
      caution(
        `Spread volatility was damped to keep prices above recovery, on average: ${damped}. ` +
          "Options on these classes are priced at that lower volatility. More stepsPerPeriod need less damping.",
        { reason: "VOLATILITY_DAMPED", values: { damping: least("damping") } },
      ),
    slowed &&
      caution(
        `Migration was slowed to keep intensities and spreads positive, on average: ${slowed}. ` +
          "The spreads of these classes are thin for their migration rates and volatility.",
        { reason: "MIGRATION_SLOWED", values: { slowing: least("slowing") } },
      ),
    lift > WARNING_LEVELS.lift &&
      caution(
        `On ${percent(flooredShare)} of paths a price was lifted to its recovery floor, which overstates bonds by up to ` +
          `${toDigits(1e4 * lift, 2)} basis points. Lower spreadVolatility or raise stepsPerPeriod.`,
        { reason: "PRICES_FLOORED", values: { flooredShare, lift } },
      ),
    unorderedShare > WARNING_LEVELS.share &&
      caution(
        `On ${percent(unorderedShare)} of paths the forward rates lost their order by rating. ` +
          "Make spreadVolatility more alike from class to class.",
        { reason: "RATES_OUT_OF_ORDER", values: { unorderedShare } },
      ),
    negativeIntensityShare > WARNING_LEVELS.share &&
      serious(
        `On ${percent(negativeIntensityShare)} of paths a default intensity was negative, so survival and CDS premiums ` +
          "are unreliable. Widen the spreads of the best classes or lower their volatility.",
        { reason: "NEGATIVE_INTENSITY", values: { negativeIntensityShare } },
      ),
    effectivePathShare < WARNING_LEVELS.effectiveShare &&
      serious(
        `A few paths carry most of the weight (the effective share is ${percent(effectivePathShare)}), so values may be ` +
          "off by more than their standard errors. Shorten the tenor to the last date needed, or lower the volatility.",
        { reason: "FEW_EFFECTIVE_PATHS", values: { effectivePathShare } },
      ),
  ].filter((warning): warning is Notice => Boolean(warning));
}
