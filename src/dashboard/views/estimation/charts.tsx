// The two pictures of an estimate: a path with its band, and intervals against the value of no effect.
import { Chart, type ChartOption } from "../../charts/chart.tsx";
import { COLOURS, FRAME, line, marks, pointTooltip, xAxis, yAxis } from "../../charts/style.ts";
import { format, PLAIN, type Unit } from "../../format.ts";
import type { Interval } from "./queries.ts";

export function describeEnds({ lower, upper }: Interval, unit: Unit): string {
  if (lower === null) return upper === null ? "not bounded" : `up to ${format(upper, unit)}`;
  return upper === null ? `${format(lower, unit)} or more` : `${format(lower, unit)} to ${format(upper, unit)}`;
}

export const formatPValue = (pValue: number) => (pValue < 0.001 ? "below 0.001" : pValue.toFixed(3));

/** Periods along the foot of a chart. */
export const periodAxis = (name: string, data: string[]) =>
  ({
    ...xAxis(name),
    type: "category",
    data,
    axisLabel: { color: COLOURS.muted, hideOverlap: true },
    axisLine: { onZero: false, lineStyle: { color: COLOURS.baseline } },
  }) as const;

interface BandChartProps {
  label: string;
  /** Of the vertical axis. */
  name: string;
  points: { period: string; value: number; standardDeviation: number }[];
  /** The value in an ordinary year. */
  ordinary: number;
  least?: number;
}

/** The band is two standard deviations either way. */
export function BandChart({ label, name, points, ordinary, least = -Infinity }: BandChartProps) {
  const ends = points.map(({ value, standardDeviation }) => ({
    value,
    lower: Math.max(least, value - 2 * standardDeviation),
    upper: value + 2 * standardDeviation,
  }));
  const along = (valueOf: (end: (typeof ends)[number]) => number) => ends.map((end, place) => [place, valueOf(end)]);
  const band = { stack: "band", stackStrategy: "all", lineStyle: { width: 0 } } as const;
  const option: ChartOption = {
    grid: { ...FRAME.grid, top: 16 },
    xAxis: periodAxis(
      "Period",
      points.map(({ period }) => period),
    ),
    yAxis: { ...yAxis(name), type: "value" },
    tooltip: pointTooltip((place) => [
      points[place].period,
      `${format(ends[place].value, PLAIN)} (${describeEnds(ends[place], PLAIN)})`,
    ]),
    series: [
      {
        ...line(
          "Lower end",
          COLOURS.main,
          along(({ lower }) => lower),
        ),
        ...band,
      },
      {
        ...line(
          "Band",
          COLOURS.main,
          along(({ lower, upper }) => upper - lower),
        ),
        ...band,
        areaStyle: { opacity: 0.16 },
      },
      line(
        "Ordinary",
        COLOURS.baseline,
        along(() => ordinary),
        true,
      ),
      line(
        name,
        COLOURS.main,
        along(({ value }) => value),
      ),
    ],
  };
  return <Chart label={label} option={option} height={300} />;
}

interface IntervalChartProps {
  label: string;
  /** Of the horizontal axis. */
  name: string;
  rows: { name: string; interval: Interval }[];
  unit: Unit;
  mark: { at: number; text: string };
}

/** An interval with no upper end is dashed, and runs off the chart. */
export function IntervalChart({ label, name, rows, unit, mark }: IntervalChartProps) {
  const largest = Math.max(mark.at, ...rows.map(({ interval: { value, upper } }) => upper ?? value));
  const at = (value: number, place: number) => [value * unit.factor, place];
  const option: ChartOption = {
    grid: { ...FRAME.grid, left: 90, top: 24 },
    xAxis: { ...xAxis(name), type: "value", min: 0 },
    yAxis: {
      ...periodAxis(
        "",
        rows.map((row) => row.name),
      ),
      inverse: true,
    },
    series: [
      ...rows.map(({ name: row, interval: { lower, upper } }, place) =>
        line(row, COLOURS.main, [at(lower ?? 0, place), at(upper ?? 1.2 * largest, place)], upper === null),
      ),
      {
        ...line(
          "Estimate",
          COLOURS.main,
          rows.map(({ interval }, place) => at(interval.value, place)),
        ),
        symbol: "circle",
        symbolSize: 10,
        lineStyle: { width: 0 },
        markLine: marks([{ at: mark.at * unit.factor, text: mark.text, colour: COLOURS.muted }], {
          onInvertedAxis: true,
        }),
      },
      // Keeps the mark on the axis.
      line("", COLOURS.muted, [at(mark.at, 0)]),
    ],
  };
  return <Chart label={label} option={option} height={80 + 40 * rows.length} />;
}
