import studentQuantile from "@stdlib/stats-base-dists-t-quantile";
import { range } from "../../../common/lists.ts";
import { clamp } from "../../../common/numbers.ts";
import { fastestExit } from "../../../model/generator.ts";
import { addScaled, multiply, scale, type Matrix } from "../../../numerics/matrix.ts";
import { normalQuantile } from "../../../numerics/normal.ts";

/** Per doubling of the time on a clock. Interpolation then moves a threshold by about 1e-5. */
const POINTS = 32;
/** The table starts where no rating has been left with more than this probability. */
const LEAST_PROBABILITY = 2 ** -50;

/** The asset return below which a name has an event of this probability. */
export function returnQuantile(probability: number, degreesOfFreedom?: number): number {
  if (probability <= 0) return -Infinity;
  if (probability >= 1) return Infinity;
  return degreesOfFreedom === undefined ? normalQuantile(probability) : studentQuantile(probability, degreesOfFreedom);
}

/** The asset return below which a name has defaulted, by its starting rating and the time elapsed on its clock. */
export class DefaultThresholds {
  private readonly shortest: number;
  /** Per point and rating, the default probability, and the asinh of its quantile, which is NaN until it is needed. */
  private readonly probabilities: number[][] = [];
  private readonly quantiles: number[][];

  constructor(
    rates: Matrix,
    longest: number,
    private readonly degreesOfFreedom?: number,
  ) {
    this.shortest = LEAST_PROBABILITY / Math.max(1e-100, fastestExit(rates));
    const doublings = Math.ceil(Math.log2(Math.max(1, longest / this.shortest))) + 1;
    // Each is exp(time · rates) − I, which keeps the digits of small probabilities. Doubling the time takes D to 2D + D².
    let changes = range(POINTS).map((point) => scale(rates, this.shortest * 2 ** (point / POINTS)));
    for (let doubling = 0; doubling <= doublings; doubling++) {
      this.probabilities.push(...changes.map((change) => change.map((row) => row[row.length - 1])));
      changes = changes.map((change) => addScaled(multiply(change, change), change, 2));
    }
    this.quantiles = this.probabilities.map((row) => row.map(() => NaN));
  }

  at(rating: number, elapsed: number): number {
    if (!(elapsed > this.shortest)) return -Infinity;
    const place = POINTS * Math.log2(elapsed / this.shortest);
    const point = Math.floor(place);
    if (this.probabilities[point][rating] <= 0) return -Infinity;
    const low = this.quantileAt(point, rating);
    return Math.sinh(low + (place - point) * (this.quantileAt(point + 1, rating) - low));
  }

  private quantileAt(point: number, rating: number): number {
    if (Number.isNaN(this.quantiles[point][rating])) {
      const probability = clamp(this.probabilities[point][rating], 1e-40, 1 - 1e-15);
      this.quantiles[point][rating] = Math.asinh(returnQuantile(probability, this.degreesOfFreedom));
    }
    return this.quantiles[point][rating];
  }
}
