import { range } from "../common/lists.ts";
import type { Matrix } from "../numerics/matrix.ts";
import { discountFactorsOf, forwardRate, interRatingSpread, type Curves } from "./curves.ts";

/** One period of one initial curve. */
export interface CurveRow {
  /** Absent on the default-free curve. */
  rating?: string;
  start: number;
  end: number;
  discountFactor: number;
  forwardRate: number;
  /** Over the default-free forward rate. */
  spread: number;
  interRatingSpread: number;
  defaultIntensity: number;
}

/** The default-free curve, then each class's. `intensities` are those of `impliedIntensities`. */
export function curveRows(curves: Curves, intensities: Matrix): CurveRow[] {
  return [undefined, ...range(curves.classes.length)].flatMap((place) =>
    intensities.map((ofPeriod, period) => ({
      rating: place === undefined ? undefined : curves.classes[place].rating,
      start: curves.dates[period],
      end: curves.dates[period + 1],
      discountFactor: discountFactorsOf(curves, place)[period + 1],
      forwardRate: forwardRate(curves, period, place),
      spread: forwardRate(curves, period, place) - forwardRate(curves, period),
      interRatingSpread: place === undefined ? 0 : interRatingSpread(curves, period, place),
      defaultIntensity: place === undefined ? 0 : ofPeriod[place],
    })),
  );
}
