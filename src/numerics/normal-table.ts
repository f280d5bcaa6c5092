// Φ for hot loops, where `normalCdf` would take most of the time: Taylor's series from the nearest point of a table.
import { normalCdf, normalDensity } from "./normal.ts";

/** Deviations beyond which Φ is within 1e-17 of 0 or 1. */
const REACH = 8.5;
const POINTS_PER_UNIT = 128;

const pointAt = (place: number) => place / POINTS_PER_UNIT - REACH;
const tableOf = (f: (x: number) => number) =>
  Float64Array.from({ length: 2 * REACH * POINTS_PER_UNIT + 1 }, (_, place) => f(pointAt(place)));
const [VALUES, SLOPES] = [tableOf(normalCdf), tableOf(normalDensity)];

/** Right to 1e-14, and in the lower tail to nine digits. */
export function tabulatedNormalCdf(x: number): number {
  if (x <= -REACH) return 0;
  if (x >= REACH) return 1;
  const place = ((x + REACH) * POINTS_PER_UNIT + 0.5) | 0;
  const point = pointAt(place);
  const gap = x - point;
  const square = point * point;
  const series = 1 - gap * (point / 2 - gap * ((square - 1) / 6 - (gap * point * (square - 3)) / 24));
  return VALUES[place] + SLOPES[place] * gap * series;
}
