// Every measure is, to first order, a mean over the paths of its influence function. That gives its standard error,
// and that of any difference or ratio of two measures on the same paths.
import { simulated, type Estimate } from "../../numerics/estimate.ts";
import { checkLevel } from "../inputs.ts";
import {
  countBelow,
  countUpTo,
  errorOf,
  lossAtTail,
  meanOf,
  probabilityAbove,
  tailOf,
  type LossDistribution,
} from "./distribution.ts";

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
  influence(loss: number): number;
}

export function checkMeasure(measure: Measure): Measure {
  if ("level" in measure) checkLevel("level", measure.level);
  return measure;
}

export function measureRisk({ distribution, measure }: { distribution: LossDistribution; measure: Measure }): Estimate {
  const statistic = statisticOf(distribution, measure);
  const error = errorOf(distribution, (path) => statistic.influence(distribution.losses[path]));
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
  const errorAt = (ratio: number) =>
    errorOf(subject, (path) => ours.influence(subject.losses[path]) - ratio * theirs.influence(baseline.losses[path]));
  const difference = ours.value - theirs.value;
  // With r = ours / theirs, the influence on r is (ours' − r · theirs') / theirs, and that on 1 − 1/r is this over r².
  const ratioError = theirs.value === 0 ? 0 : errorAt(ours.value / theirs.value) / Math.abs(theirs.value);
  const shareError = ratioError * (theirs.value / ours.value) ** 2;
  return {
    subject: measureRisk({ distribution: subject, measure }),
    baseline: measureRisk({ distribution: baseline, measure }),
    difference: simulated(difference, errorAt(1)),
    share: ours.value === 0 ? undefined : simulated(difference / ours.value, shareError),
    relativeChange: theirs.value === 0 ? undefined : simulated(difference / theirs.value, ratioError),
  };
}

function statisticOf(distribution: LossDistribution, measure: Measure): Statistic {
  switch (measure.kind) {
    case "expectedLoss": {
      const value = meanLoss(distribution);
      return { value, influence: (loss) => loss - value };
    }
    case "standardDeviation": {
      const mean = meanLoss(distribution);
      const variance = meanOf(distribution, (loss) => (loss - mean) ** 2);
      const value = Math.sqrt(variance);
      return { value, influence: (loss) => (value > 0 ? ((loss - mean) ** 2 - variance) / (2 * value) : 0) };
    }
    case "probabilityOfLossAbove": {
      const value = probabilityAbove(distribution, measure.loss);
      return { value, influence: (loss) => (loss > measure.loss ? 1 : 0) - value };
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
  return median + meanOf(distribution, (loss) => loss - median);
}

function valueAtRisk(distribution: LossDistribution, level: number): Statistic {
  const tail = tailOf(distribution, level);
  const { losses, sorted } = distribution;
  // The error of the tail's probability, were there no atoms, carried over to losses by the quantiles nearby.
  const levelError = errorOf(distribution, (path) => {
    const share = tail.shareOf(losses[path]);
    return Math.sqrt(share * level ** 2 + (1 - share) * tail.mass ** 2);
  });
  const onePath = probabilityAbove(distribution, sorted[Math.max(0, sorted.length - 2)]);
  const reach = QUANTILE_WINDOW * Math.max(levelError, onePath);
  const spread = lossAtTail(distribution, tail.mass - reach) - lossAtTail(distribution, tail.mass + reach);
  const deviation = (loss: number) => tail.shareOf(loss) - tail.mass;
  const deviationError = errorOf(distribution, (path) => deviation(losses[path]));
  const slope = deviationError > 0 ? spread / (2 * QUANTILE_WINDOW) / deviationError : 0;
  return { value: tail.valueAtRisk, influence: (loss) => slope * deviation(loss) };
}

/** VaR + E[(L − VaR)⁺] / (1 − level), which splits an atom at the value at risk. */
function expectedShortfall(distribution: LossDistribution, level: number): Statistic {
  const { mass, valueAtRisk } = tailOf(distribution, level);
  const excess = (loss: number) => Math.max(0, loss - valueAtRisk) / mass;
  const meanExcess = meanOf(distribution, excess);
  return { value: valueAtRisk + meanExcess, influence: (loss) => excess(loss) - meanExcess };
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
  return [...new Set(warnings)];
}

/** With weights, the number of equal paths that would be as informative: (Σw)² / Σw². */
function pathsInTail(distribution: LossDistribution, level: number): number {
  const { losses, weights, totalWeight } = distribution;
  const tail = tailOf(distribution, level);
  let squares = 0;
  losses.forEach((loss, path) => (squares += tail.shareOf(loss) * (weights ? weights[path] : 1) ** 2));
  return Math.round((tail.mass * totalWeight) ** 2 / squares);
}
