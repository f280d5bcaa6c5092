// Every measure is, to first order, a mean over the paths of its influence function. That gives its standard error,
// and that of any difference or ratio of two measures on the same paths.
import { unnamed } from "../../common/notices.ts";
import { simulated, type Estimate } from "../../numerics/estimate.ts";
import { checkLevel } from "../inputs.ts";
import { countBelow, countUpTo, lossAtTail, probabilityAbove, tailOf, type LossDistribution } from "./distribution.ts";
import { divide, errorOf, excessOver, meanOf, minus, square, stepAt } from "./path-values.ts";

/** With fewer paths in the tail, a measure of it is rough and its standard error is no safe guide. */
const ENOUGH_IN_TAIL = 100;
/** The slope of the quantiles is read over this many standard errors of the level, each way. */
const QUANTILE_WINDOW = 2;

export type Measure =
  | { kind: "expectedLoss" | "standardDeviation" }
  | { kind: "valueAtRisk" | "expectedShortfall"; level: number }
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
}

export function checkMeasure(measure: Measure): Measure {
  if ("level" in measure) checkLevel("level", measure.level);
  return measure;
}

export function measureRisk({ distribution, measure }: { distribution: LossDistribution; measure: Measure }): Estimate {
  return estimateOf(distribution, measure, statisticOf(distribution, measure));
}

function estimateOf(distribution: LossDistribution, measure: Measure, statistic: Statistic): Estimate {
  const error = errorOf(distribution, statistic.influences);
  if (measure.kind !== "expectedShortfall" || error > 0) return simulated(statistic.value, error);
  // No path lies beyond the value at risk, so the shortfall is that, and as uncertain.
  const { standardError } = measureRisk({ distribution, measure: { ...measure, kind: "valueAtRisk" } });
  return simulated(statistic.value, standardError);
}

/** The two distributions must come from variants of one `RiskInputs`. */
export function measureChange(input: {
  subject: LossDistribution;
  baseline: LossDistribution;
  measure: Measure;
}): Change {
  const { subject, baseline, measure } = input;
  const [ours, theirs] = [statisticOf(subject, measure), statisticOf(baseline, measure)];
  const errorAt = (ratio: number) => errorOf(subject, ours.influences, ratio, theirs.influences);
  const difference = ours.value - theirs.value;
  // With r = ours / theirs, the influence on r is (ours' − r · theirs') / theirs, and that on 1 − 1/r is this over r².
  const ratioError = theirs.value === 0 ? 0 : errorAt(ours.value / theirs.value) / Math.abs(theirs.value);
  const shareError = ratioError * (theirs.value / ours.value) ** 2;
  return {
    subject: estimateOf(subject, measure, ours),
    baseline: estimateOf(baseline, measure, theirs),
    difference: simulated(difference, errorAt(1)),
    share: ours.value === 0 ? undefined : simulated(difference / ours.value, shareError),
    relativeChange: theirs.value === 0 ? undefined : simulated(difference / theirs.value, ratioError),
  };
}

function statisticOf(distribution: LossDistribution, measure: Measure): Statistic {
  const { losses } = distribution;
  switch (measure.kind) {
    case "expectedLoss": {
      const value = meanLoss(distribution);
      return { value, influences: minus(losses, value) };
    }
    case "standardDeviation": {
      const squares = square(minus(losses, meanLoss(distribution)));
      const variance = meanOf(distribution, squares);
      const value = Math.sqrt(variance);
      return { value, influences: value > 0 ? divide(minus(squares, variance), 2 * value) : squares.fill(0) };
    }
    case "probabilityOfLossAbove": {
      const value = probabilityAbove(distribution, measure.loss);
      return { value, influences: stepAt(losses, measure.loss, (loss) => (loss > measure.loss ? 1 : 0) - value) };
    }
    case "valueAtRisk":
      return valueAtRisk(distribution, measure.level);
    case "expectedShortfall":
      return expectedShortfall(distribution, measure.level);
  }
}

/** Summed from the median, so that a certain loss comes out exactly. */
function meanLoss(distribution: LossDistribution): number {
  const median = lossAtTail(distribution, 0.5);
  return median + meanOf(distribution, minus(distribution.losses, median));
}

function valueAtRisk(distribution: LossDistribution, level: number): Statistic {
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
  return { value: tail.valueAtRisk, influences: byShare((share) => slope * (share - tail.mass)) };
}

/** VaR + E[(L − VaR)⁺] / (1 − level), which splits an atom at the value at risk. */
function expectedShortfall(distribution: LossDistribution, level: number): Statistic {
  const { mass, valueAtRisk } = tailOf(distribution, level);
  const excess = divide(excessOver(distribution.losses, valueAtRisk), mass);
  const meanExcess = meanOf(distribution, excess);
  return { value: valueAtRisk + meanExcess, influences: minus(excess, meanExcess) };
}

/** Says which of `measures` rest on too few paths. */
export function tailWarnings({ distribution, measures }: { distribution: LossDistribution; measures: Measure[] }) {
  const { sorted } = distribution;
  const advice = `Ask for more paths${distribution.weights ? "" : ", or under a copula set copula.importanceLevel"}.`;
  const fewOf = (count: number) => `Only ${count} of ${sorted.length} paths`;
  const warnings = measures.flatMap((measure) => {
    if ("level" in measure) {
      const count = pathsInTail(distribution, measure.level);
      const where = `lie in the tail at the level ${measure.level}, so its measures and their errors are rough`;
      return count < ENOUGH_IN_TAIL ? [`${fewOf(count)} ${where}. ${advice}`] : [];
    }
    const loss = "loss" in measure ? measure.loss : 0;
    const count = sorted.length - countUpTo(sorted, loss) + ("loss" in measure ? 0 : countBelow(sorted, 0));
    const what = "loss" in measure ? `lose more than ${loss}, so that probability is` : "have a loss, so measures are";
    return count < ENOUGH_IN_TAIL / 10 ? [`${fewOf(count)} ${what} rough. ${advice}`] : [];
  });
  return [...new Set(warnings)].map(unnamed);
}

/** With weights, the number of equal paths that would be as informative: (Σw)² / Σw². */
function pathsInTail(distribution: LossDistribution, level: number): number {
  const { losses, weights, totalWeight } = distribution;
  const tail = tailOf(distribution, level);
  const shares = stepAt(losses, tail.valueAtRisk, (loss) => tail.shareOf(loss));
  let squares = 0;
  for (let path = 0; path < shares.length; path++)
    squares += shares[path] * (weights ? weights[path] * weights[path] : 1);
  return Math.round((tail.mass * totalWeight) ** 2 / squares);
}
