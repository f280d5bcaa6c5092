// Every measure is, to first order, a mean over the paths of its influence function. That gives its standard error,
// and that of any difference or ratio of two measures on the same paths.
import { simulated, type Estimate } from "../../numerics/estimate.ts";
import { allowForRareEvents } from "../../numerics/rare-events.ts";
import { checkLevel } from "../inputs.ts";
import { lossAtTail, probabilityAbove, tailOf, type LossDistribution } from "./distribution.ts";
import { divide, errorOf, excessOver, meanOf, minus, square, stepAt, subtract } from "./path-values.ts";
import type { Stake } from "./stakes.ts";
import { largestSeen, swingOfMean, swingOfProbability } from "./swings.ts";

/** The slope of the quantiles is read over this many standard errors of the level, each way. */
const QUANTILE_WINDOW = 2;

export type Measure =
  | { kind: "expectedLoss" | "standardDeviation" }
  | { kind: "valueAtRisk" | "expectedShortfall" | "economicCapital"; level: number }
  | { kind: "probabilityOfLossAbove"; loss: number };

/** One measure of two risks on the same random numbers. */
export interface Change {
  subject: Estimate;
  baseline: Estimate;
  /** subject − baseline */
  difference: Estimate;
  /** difference / subject, unless that is zero. */
  share?: Estimate;
  /** difference / baseline, unless that is zero. */
  relativeChange?: Estimate;
}

interface Statistic {
  value: number;
  /** One for each path. */
  influences: Float64Array;
  /** How far the value would move if one more path showed a default with this stake. */
  swing: (stake: Stake) => number;
  /** The same for a difference on shared paths, where the value's own error does not cover it. `swing` if omitted. */
  swingOfChange?: (stake: Stake) => number;
}

export function checkMeasure(measure: Measure): Measure {
  if ("level" in measure) checkLevel("level", measure.level);
  return measure;
}

/** With a `stake`, the error of an estimate that few paths decide is widened, and the estimate says so. */
export function measureRisk(input: { distribution: LossDistribution; measure: Measure; stake?: Stake }): Estimate {
  const { distribution, measure, stake } = input;
  return estimateOf(distribution, measure, statisticOf(distribution, measure), stake);
}

function estimateOf(distribution: LossDistribution, measure: Measure, statistic: Statistic, stake?: Stake): Estimate {
  let error = errorOf(distribution, statistic.influences);
  if (measure.kind === "expectedShortfall" && error === 0) {
    // No path lies beyond the value at risk, so the shortfall is that, and as uncertain.
    error = measureRisk({ distribution, measure: { ...measure, kind: "valueAtRisk" } }).standardError;
  }
  const estimate = allowForRareEvents(simulated(statistic.value, error), stake ? statistic.swing(stake) : 0);
  return measure.kind === "expectedShortfall" ? allowForGap(distribution, measure.level, estimate) : estimate;
}

/**
 * If the value at risk stands just above a gap in the losses, another seed may put it below. The shortfall then varies
 * far more than this sample's tail shows: about half as much as it would with the value at risk well below the gap.
 */
function allowForGap(distribution: LossDistribution, level: number, shortfall: Estimate): Estimate {
  const { mass, valueAtRisk } = tailOf(distribution, level);
  const { losses } = distribution;
  const inTail = stepAt(losses, valueAtRisk, (loss) => (loss >= valueAtRisk ? 1 : 0));
  const reach = QUANTILE_WINDOW * errorOf(distribution, minus(inTail, meanOf(distribution, inTail)));
  const excess = divide(excessOver(losses, lossAtTail(distribution, mass + reach)), mass);
  const standardError = errorOf(distribution, minus(excess, meanOf(distribution, excess))) / 2;
  if (standardError <= shortfall.standardError) return shortfall;
  const warning =
    "The value at risk is near a gap in the losses, so the shortfall's standardError is widened. Ask for more paths.";
  return { ...shortfall, standardError, warning };
}

/** Two variants of one `RiskInputs`. */
export interface Compared {
  subject: LossDistribution;
  baseline: LossDistribution;
  /** Of any default, and of one that makes the two differ. */
  stakes?: { loss: Stake; difference?: Stake };
}

export function measureChange({ subject, baseline, stakes, measure }: Compared & { measure: Measure }): Change {
  const [ours, theirs] = [statisticOf(subject, measure), statisticOf(baseline, measure)];
  const errorAt = (ratio: number) => errorOf(subject, ours.influences, ratio, theirs.influences);
  const plain = simulated(ours.value - theirs.value, errorAt(1));
  const stake = stakes?.difference;
  const swings = stake?.largest ? [ours, theirs].map(({ swing, swingOfChange = swing }) => swingOfChange(stake)) : [];
  // A cascade can lose far more than any one default, so what the paths show counts too.
  const swing = swings.length > 0 ? Math.max(...swings, largestSeen(subject, ours.influences, theirs.influences)) : 0;
  const difference = allowForRareEvents(plain, swing);
  const widening = Math.sqrt(difference.standardError ** 2 - plain.standardError ** 2);
  const over = (divisor: number, error: number): Estimate | undefined =>
    divisor === 0
      ? undefined
      : { ...difference, value: plain.value / divisor, standardError: Math.hypot(error, widening / divisor) };
  // With r = ours / theirs, the influence on r is (ours' − r · theirs') / theirs, and that on 1 − 1/r is this over r².
  const ratioError = theirs.value === 0 ? 0 : errorAt(ours.value / theirs.value) / Math.abs(theirs.value);
  return {
    subject: estimateOf(subject, measure, ours, stakes?.loss),
    baseline: estimateOf(baseline, measure, theirs, stakes?.loss),
    difference,
    share: over(ours.value, ratioError * (theirs.value / ours.value) ** 2),
    relativeChange: over(theirs.value, ratioError),
  };
}

export function statisticOf(distribution: LossDistribution, measure: Measure): Statistic {
  const { losses } = distribution;
  switch (measure.kind) {
    case "expectedLoss": {
      const value = meanLoss(distribution);
      return { value, influences: minus(losses, value), swing: (stake) => swingOfMean(distribution, stake) };
    }
    case "standardDeviation": {
      const squares = square(minus(losses, meanLoss(distribution)));
      const variance = meanOf(distribution, squares);
      const value = Math.sqrt(variance);
      const influences = value > 0 ? divide(minus(squares, variance), 2 * value) : squares.fill(0);
      const swing = (stake: Stake) => Math.sqrt(variance + stake.largest * swingOfMean(distribution, stake)) - value;
      return { value, influences, swing };
    }
    case "probabilityOfLossAbove": {
      const value = probabilityAbove(distribution, measure.loss);
      const influences = stepAt(losses, measure.loss, (loss) => (loss > measure.loss ? 1 : 0) - value);
      return { value, influences, swing: (stake) => swingOfProbability(distribution, stake, measure.loss) };
    }
    case "valueAtRisk":
      return valueAtRisk(distribution, measure.level);
    case "expectedShortfall":
      return expectedShortfall(distribution, measure.level);
    case "economicCapital": {
      const [quantile, mean] = [
        valueAtRisk(distribution, measure.level),
        statisticOf(distribution, { kind: "expectedLoss" }),
      ];
      return {
        value: quantile.value - mean.value,
        influences: subtract(quantile.influences, mean.influences),
        swing: mean.swing,
        swingOfChange: (stake) => Math.max(mean.swing(stake), quantile.swingOfChange(stake)),
      };
    }
  }
}

/** Summed from the median, so that a certain loss comes out exactly. */
function meanLoss(distribution: LossDistribution): number {
  const median = lossAtTail(distribution, 0.5);
  return median + meanOf(distribution, minus(distribution.losses, median));
}

function valueAtRisk(distribution: LossDistribution, level: number): Required<Statistic> {
  const tail = tailOf(distribution, level);
  const { losses, sorted } = distribution;
  // The error of the tail's probability, were there no atoms, carried over to losses by the quantiles nearby.
  const byShare = (valueOf: (share: number) => number) =>
    stepAt(losses, tail.valueAtRisk, (loss) => valueOf(tail.shareOf(loss)));
  const levelError = errorOf(
    distribution,
    byShare((share) => Math.sqrt(share * level ** 2 + (1 - share) * tail.mass ** 2)),
  );
  const onePath = probabilityAbove(distribution, sorted[Math.max(0, sorted.length - 2)]);
  const reach = QUANTILE_WINDOW * Math.max(levelError, onePath);
  const spread = lossAtTail(distribution, tail.mass - reach) - lossAtTail(distribution, tail.mass + reach);
  const deviationError = errorOf(
    distribution,
    byShare((share) => share - tail.mass),
  );
  const slope = deviationError > 0 ? spread / (2 * QUANTILE_WINDOW) / deviationError : 0;
  return {
    value: tail.valueAtRisk,
    influences: byShare((share) => slope * (share - tail.mass)),
    // One path moves a quantile by one place at most, which its own error allows for, but that of a change does not.
    swing: () => 0,
    swingOfChange: (stake) =>
      Math.min(stake.largest, slope * swingOfProbability(distribution, stake, tail.valueAtRisk)),
  };
}

/** VaR + E[(L − VaR)⁺] / (1 − level), which splits an atom at the value at risk. */
function expectedShortfall(distribution: LossDistribution, level: number): Statistic {
  const { mass, valueAtRisk } = tailOf(distribution, level);
  const excess = divide(excessOver(distribution.losses, valueAtRisk), mass);
  const meanExcess = meanOf(distribution, excess);
  const swing = (stake: Stake) => swingOfMean(distribution, stake, valueAtRisk) / mass;
  return { value: valueAtRisk + meanExcess, influences: minus(excess, meanExcess), swing };
}
