// The likelihood of cohorts as a function of the correlation alone. At a fixed correlation it is concave in the
// thresholds, so Newton's method finds them.
import { range, sum } from "../../../common/lists.ts";
import { dot } from "../../../numerics/matrix.ts";
import { normalQuantile } from "../../../numerics/normal.ts";
import { damped, solvePositive } from "../../fits/quadratic.ts";
import type { Cohorts } from "../cohorts.ts";
import { cohortLikelihood, type CohortLikelihood, type Grade } from "./cohort-likelihood.ts";

export interface ProfilePoint extends CohortLikelihood {
  /** √(ρ / (1 − ρ)). */
  loading: number;
  thresholds: number[];
}

/** Newton's method stops when its step would gain less log-likelihood than this. */
const NO_GAIN = 1e-12;
/** A step that promises less is taken unchecked, since rounding could hide its gain. */
const SURE_GAIN = 1e-4;
const MOST_STEPS = 200;

export class CorrelationProfile {
  /** For each rating, the outcomes that its members reached in any year. The others are left out. */
  private readonly reached: number[][];
  private readonly firstThresholds: number[] = [];
  private readonly years: Grade[][];
  /** Each maximum that has been found, to start the next search from the nearest. */
  private readonly points: ProfilePoint[] = [];
  /** The thresholds without correlation: the normal quantiles of the pooled shares. */
  private readonly pooled: number[] = [];

  constructor(private readonly cohorts: Cohorts) {
    const { ratings, counts } = cohorts;
    const totals = ratings.map((_, rating) =>
      counts[0][rating].map((_, outcome) => sum(counts.map((year) => year[rating][outcome]))),
    );
    this.reached = totals.map((row) => range(row.length).filter((outcome) => row[outcome] > 0));
    this.reached.forEach((outcomes, rating) => {
      const row = totals[rating];
      this.firstThresholds.push(this.pooled.length);
      for (const outcome of outcomes.slice(1)) this.pooled.push(normalQuantile(sum(row.slice(outcome)) / sum(row)));
    });
    this.years = counts.map((year) =>
      this.reached
        .map((outcomes, rating) => ({
          counts: outcomes.map((outcome) => year[rating][outcome]),
          firstThreshold: this.firstThresholds[rating],
        }))
        .filter((grade) => grade.counts.length > 1 && sum(grade.counts) > 0),
    );
  }

  get thresholdCount(): number {
    return this.pooled.length;
  }

  at(loading: number): ProfilePoint {
    const distance = (point: ProfilePoint) => Math.abs(point.loading - loading);
    const nearest = this.points.toSorted((a, b) => distance(a) - distance(b)).at(0);
    if (nearest?.loading === loading) return nearest;
    // Long-run probabilities hardly move with the correlation, and thresholds grow as √(1 + loading²) to keep them.
    const growth = Math.hypot(1, loading) / Math.hypot(1, nearest?.loading ?? 0);
    const start = (nearest?.thresholds ?? this.pooled).map((threshold) => threshold * growth);
    const point = this.climb(this.evaluate(start, loading));
    this.points.push(point);
    return point;
  }

  /** For each rating. It is −Infinity without defaults, and Infinity without survivors. */
  defaultThresholds({ thresholds }: ProfilePoint): number[] {
    const defaulted = this.cohorts.counts[0][0].length - 1;
    return this.reached.map((outcomes, rating) => {
      if (outcomes.at(-1) !== defaulted) return -Infinity;
      return outcomes.length === 1 ? Infinity : thresholds[this.firstThresholds[rating] + outcomes.length - 2];
    });
  }

  private evaluate(thresholds: number[], loading: number): ProfilePoint {
    return { ...cohortLikelihood(this.years, thresholds, loading), thresholds, loading };
  }

  private climb(start: ProfilePoint): ProfilePoint {
    let point = start;
    let damping = 0;
    for (let round = 0; round < MOST_STEPS; round++) {
      const step = solvePositive(damped(point.information, damping, 1), point.gradient);
      const gain = step ? dot(step, point.gradient) / 2 : Infinity;
      if (gain < NO_GAIN) return point;
      const thresholds = step && point.thresholds.map((threshold, k) => threshold + step[k]);
      const next = thresholds && this.descends(thresholds) ? this.evaluate(thresholds, point.loading) : undefined;
      const isBetter = next && (gain < SURE_GAIN || next.value > point.value);
      if (isBetter) point = next;
      damping = isBetter ? damping / 100 : Math.max(1e-3, 10 * damping);
    }
    throw new RangeError(`The thresholds did not converge at a loading of ${start.loading}.`);
  }

  private descends(thresholds: number[]): boolean {
    return thresholds.every((threshold, k) => this.firstThresholds.includes(k) || threshold < thresholds[k - 1]);
  }
}
