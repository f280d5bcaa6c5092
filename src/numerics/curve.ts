// Smooth functions of time as piecewise Chebyshev series, which can be read and integrated anywhere at little cost.
import { range } from "../common/lists.ts";
import { dot, tabulate } from "./matrix.ts";

const DEGREE = 16;
export const PANEL_POINTS = DEGREE + 1;
/** On a panel's last two coefficients, relative to the curve's size. */
const TOLERANCE = 1e-11;
/** No panel is shorter than this share of the time since the last knot, so rounding noise cannot be chased for ever. */
const FINEST_SHARE = 1 / 16;

/** Chebyshev-Lobatto points on [0, 1], ascending. */
const POINTS = range(PANEL_POINTS).map((point) => (1 - Math.cos((Math.PI * point) / DEGREE)) / 2);
const endWeight = (index: number) => (index === 0 || index === DEGREE ? 0.5 : 1);
const TO_SERIES = tabulate(
  PANEL_POINTS,
  PANEL_POINTS,
  (order, point) =>
    (2 / DEGREE) * endWeight(order) * endWeight(point) * Math.cos((Math.PI * order * (DEGREE - point)) / DEGREE),
);

/** Row i times a function's values at a panel's points is its integral up to point i, per unit of panel length. */
export const PANEL_INTEGRALS = tabulate(PANEL_POINTS, PANEL_POINTS, (upTo, point) => {
  const series = TO_SERIES.map((row) => row[point]);
  return sumSeries(integrateSeries(series, 1, 0), 2 * POINTS[upTo] - 1);
});

export const panelTimes = (start: number, end: number) => POINTS.map((point) => start + point * (end - start));

/** A panel's times with the two ends moved a hair inward, for a function that may jump there. */
export function insidePanel(times: number[]): number[] {
  const [start, end] = [times[0], times[DEGREE]];
  const margin = Math.min((end - start) / 2, 1e-13 * end);
  return times.with(0, start + margin).with(DEGREE, end - margin);
}

export class Curve {
  constructor(
    private readonly edges: number[],
    private readonly panels: number[][],
  ) {}

  /** The curves one after another. Each counts its own time from 0, and all but the first begin at `starts`. */
  static joined(curves: Curve[], starts: number[]): Curve {
    const edges = curves.flatMap(({ edges }, place) =>
      edges.slice(0, place < starts.length ? -1 : undefined).map((edge) => edge + (starts[place - 1] ?? 0)),
    );
    return new Curve(
      edges,
      curves.flatMap(({ panels }) => panels),
    );
  }

  at(time: number): number {
    const { edges } = this;
    let low = 0;
    for (let high = edges.length - 1; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (time < edges[middle]) high = middle;
      else low = middle;
    }
    return sumSeries(this.panels[low], (2 * (time - edges[low])) / (edges[low + 1] - edges[low]) - 1);
  }

  /** From time 0. */
  integral(): Curve {
    let before = 0;
    const panels = this.panels.map((series, panel) => {
      const integrated = integrateSeries(series, this.edges[panel + 1] - this.edges[panel], before);
      before = sumSeries(integrated, 1);
      return integrated;
    });
    return new Curve(this.edges, panels);
  }
}

interface CurveSource {
  /** Per curve, a size below which it is only wanted to absolute accuracy. */
  floors: number[];
  /** Per year: the pace of the fastest change, which sets the first panel's length. */
  pace: number;
  /** Ascending times at which a curve may have a kink. */
  knots: readonly number[];
  /** Each curve's values at `times`, the points of a panel that starts where the last accepted one ended. */
  sample(times: number[]): number[][];
  accept?(): void;
  /** If not the usual one. */
  tolerance?: number;
}

/** Curves from 0 to a positive `horizon`, on panels that double in length unless that would cost accuracy. */
export function fitCurves(source: CurveSource, horizon: number): Curve[] {
  const firstLength = Math.min(horizon, 6 / source.pace);
  const { tolerance = TOLERANCE } = source;
  const sizes = [...source.floors];
  const edges = [0];
  const panels = sizes.map((): number[][] => []);
  for (let start = 0, length = firstLength, knot = 0; start < horizon;) {
    while (source.knots[knot] <= start) knot++;
    const end = Math.min(start + length, source.knots[knot] ?? horizon, horizon);
    const series = source.sample(panelTimes(start, end)).map((values) => TO_SERIES.map((row) => dot(row, values)));
    series.forEach((terms, curve) => (sizes[curve] = Math.max(sizes[curve], Math.abs(terms[0]))));
    const rough = series.some(
      (terms, curve) => Math.abs(terms[DEGREE - 1]) + Math.abs(terms[DEGREE]) > tolerance * sizes[curve],
    );
    if (rough && end - start > FINEST_SHARE * Math.max(start - Math.max(0, source.knots[knot - 1] ?? 0), firstLength)) {
      length = (end - start) / 2;
      continue;
    }
    source.accept?.();
    series.forEach((terms, curve) => panels[curve].push(terms));
    edges.push(end);
    length = Math.min(2 * length, Math.max(end, firstLength));
    start = end;
  }
  return panels.map((series) => new Curve(edges, series));
}

/** About how many panels `fitCurves` makes, apart from knots. */
export const panelCount = (pace: number, horizon: number) => 2 + Math.log2(1 + pace * horizon);

/** Clenshaw's recurrence, for x in [−1, 1]. */
function sumSeries(series: number[], x: number): number {
  let next = 0;
  let afterNext = 0;
  for (let order = series.length - 1; order > 0; order--) {
    const current = series[order] - afterNext + 2 * x * next;
    afterNext = next;
    next = current;
  }
  return series[0] + x * next - afterNext;
}

/** The antiderivative over a panel of `length` that starts at the value `before`. */
function integrateSeries(series: number[], length: number, before: number): number[] {
  const integrated = [before];
  for (let order = 1; order <= series.length; order++) {
    const lower = order === 1 ? 2 * series[0] : series[order - 1];
    const higher = order + 1 < series.length ? series[order + 1] : 0;
    const term = (length * (lower - higher)) / (4 * order);
    integrated.push(term);
    integrated[0] += order % 2 === 1 ? term : -term;
  }
  return integrated;
}
