// The searches of a joint fit. Each takes and returns plain data, so they can run on different threads.
import { range, sum } from "../../../common/lists.ts";
import { clamp } from "../../../common/numbers.ts";
import { WORK_PER } from "../../../common/work.ts";
import { findRoot } from "../../../numerics/roots.ts";
import { criticalValue, likelihoodRatioTest, rootDeviance, type LikelihoodRatioTest } from "../inference.ts";
import type { JointEvidence } from "./evidence.ts";
import { JointLikelihood } from "./likelihood.ts";
import { maximise, type Box, type Summit } from "./maximise.ts";

export interface BestFit {
  evidence: JointEvidence;
  best: Summit;
  /** Only if the test of the cycle gave at least `LEAST_STATISTIC`. */
  hasCycle: boolean;
  cycleTest?: LikelihoodRatioTest;
}

const LEAST_STATISTIC = 1;
const LIMITS = { multiplier: [1e-3, 1e3], meanReversion: [0.05, 10], shape: [1 / 9, 1e4] };
/** The likelihood can have a peak for a slow cycle and another for a fast one. */
const MEAN_REVERSION_STARTS = [0.25, 1, 4];
/** Two searches that end this close in log-likelihood have found the same peak. */
const SAME_PEAK = 1e-6;

/** Of any one of the searches here: about a hundred evaluations, each of every cell and of the cycle's filter. */
export function searchWork({ falls, regimes, ratings, settings }: JointEvidence): number {
  return 100 * falls.length * (regimes.length * ratings.length + (settings.cycle ? WORK_PER.filteredPeriod : 0));
}

/** The limits of the search, for a point of `length` parameters. */
export function boxOf({ firstEffect, firstOfCycle }: JointLikelihood, length: number): Box {
  const limits = [
    ...range(firstEffect).map(() => [0, Infinity]),
    ...range(firstOfCycle - firstEffect).map(() => LIMITS.multiplier),
    LIMITS.meanReversion,
    LIMITS.shape,
  ].slice(0, length);
  return { low: limits.map(([low]) => Math.log(low)), high: limits.map(([, high]) => Math.log(high)) };
}

const holding = ({ low, high }: Box, place: number, value: number): Box => ({
  low: low.with(place, value),
  high: high.with(place, value),
});

const highest = (summits: Summit[]) => summits.reduce((best, summit) => (summit.value > best.value ? summit : best));

/** The highest peak: the one that is reached from `start`, or one from there with another speed of the cycle. */
function climbAtEachSpeed(likelihood: JointLikelihood, start: number[], box: Box, curvature?: Float64Array[]): Summit {
  const { firstOfCycle, evaluate } = likelihood;
  const first = maximise(evaluate, start, box, { curvature });
  const known = [first];
  for (const speed of start.length > firstOfCycle ? MEAN_REVERSION_STARTS : []) {
    const point = first.point.with(firstOfCycle, Math.log(speed));
    known.push(maximise(evaluate, point, box, { curvature: first.curvature, known }));
  }
  return highest(known);
}

export function findBestFit(evidence: JointEvidence): BestFit {
  const likelihood = new JointLikelihood(evidence);
  const { plain, evaluate } = likelihood;
  const steady = maximise(evaluate, plain, boxOf(likelihood, plain.length));
  if (!evidence.settings.cycle) return { evidence, best: steady, hasCycle: false };
  // A Poisson count of mean Λ X has the variance Λ + Λ² Var X.
  const { expected } = evaluate(steady.point);
  const excess = sum(expected.map((mean, k) => (evidence.falls[k] - mean) ** 2 - mean));
  const variance = clamp(excess / sum(expected.map((mean) => mean ** 2)), 0.003, 2);
  const start = [...steady.point, 0, -Math.log(variance)];
  const cyclical = climbAtEachSpeed(likelihood, start, boxOf(likelihood, start.length));
  const cycleTest = likelihoodRatioTest(cyclical.value, steady.value);
  const hasCycle = cycleTest.statistic >= LEAST_STATISTIC;
  return { evidence, best: hasCycle ? cyclical : steady, hasCycle, cycleTest };
}

/** Fits again with the multiplier of one effect, by its place, held at 1. */
export function testEffect({ evidence, best, effect }: BestFit & { effect: number }): LikelihoodRatioTest {
  const likelihood = new JointLikelihood(evidence);
  const box = holding(boxOf(likelihood, best.point.length), likelihood.firstEffect + effect, 0);
  return likelihoodRatioTest(best.value, climbAtEachSpeed(likelihood, best.point, box, best.curvature).value);
}

/** One end of the profile interval of the cycle's standard deviation, which is shape^(−1/2). */
export function cycleSizeBound({ evidence, best, cycleTest, end }: BestFit & { end: "lower" | "upper" }): number {
  const critical = criticalValue(evidence.settings.level);
  if (end === "lower" && (cycleTest?.statistic ?? 0) < critical ** 2) return 0;
  const likelihood = new JointLikelihood(evidence);
  const place = likelihood.firstOfCycle + 1;
  const box = boxOf(likelihood, place + 1);
  const [outward, limit] = end === "lower" ? [1, box.high[place]] : [-1, box.low[place]];
  let known = [best];
  const profile = (logShape: number): Summit => {
    const [nearest] = known.sort((a, b) => Math.abs(a.point[place] - logShape) - Math.abs(b.point[place] - logShape));
    if (nearest.point[place] === logShape) return nearest;
    const summit = maximise(likelihood.evaluate, nearest.point, holding(box, place, logShape), {
      curvature: nearest.curvature,
    });
    known.push(summit);
    return summit;
  };
  const excess = (logShape: number) => rootDeviance(best.value, profile(logShape).value) - critical;
  for (let inside = best.point[place]; inside !== limit;) {
    const next = clamp(inside + outward * 0.75, box.low[place], box.high[place]);
    if (excess(next) < 0) {
      inside = next;
      continue;
    }
    const edge = profile(findRoot(excess, inside, next, 1e-4));
    // The profile has followed one peak. Another may be higher here, and then the interval goes on.
    const rival = climbAtEachSpeed(likelihood, edge.point, holding(box, place, edge.point[place]), edge.curvature);
    const isWithin = rootDeviance(best.value, rival.value) < critical;
    if (rival.value < edge.value + SAME_PEAK || !isWithin) return Math.exp(-edge.point[place] / 2);
    [known, inside] = [[rival], rival.point[place]];
  }
  return Math.exp(-limit / 2);
}
