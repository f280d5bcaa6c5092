import { Chart, type ChartOption } from "../../charts/chart.tsx";
import { FRAME, line, orderedColour, pointTooltip, xAxis, yAxis } from "../../charts/style.ts";
import { brief, formatEstimate, type Unit } from "../../format.ts";
import type { Row } from "./queries.ts";
import { axisTitle } from "./shocks.tsx";

const MOST_LINES = 8;

const sizesOn = (rows: Row[], axis: number) => [...new Set(rows.map(({ gridValues }) => gridValues[axis]))];

/** Whether the rows are one for each point of a small grid with one or two axes. */
export function isChartable(axes: string[], rows: Row[]): boolean {
  const points = new Set(rows.map(({ gridValues }) => gridValues.join()));
  return [1, 2].includes(axes.length) && points.size === rows.length && sizesOn(rows, 1).length <= MOST_LINES;
}

interface GridChartProps {
  axes: string[];
  rows: Row[];
  measure: string;
  unit: Unit;
}

/** The measure against the first axis, with a line for each size on the second. */
export function GridChart({ axes, rows, measure, unit }: GridChartProps) {
  const sizes = sizesOn(rows, 0).sort((a, b) => a - b);
  const lines = sizesOn(rows, 1).map((second) => ({
    name: axes.length === 1 ? measure : brief(second),
    rows: sizes.map((size) => rows.find(({ gridValues }) => gridValues[0] === size && gridValues[1] === second)),
  }));
  const option: ChartOption = {
    grid: { ...FRAME.grid, top: 32 },
    legend: { ...FRAME.legend, show: axes.length > 1 },
    xAxis: { ...xAxis(axisTitle(axes[0])), type: "value", min: "dataMin", max: "dataMax" },
    yAxis: { ...yAxis(`${measure} (${unit.name})`), type: "value" },
    tooltip: pointTooltip((place) => [
      `${axisTitle(axes[0])}: ${brief(sizes[place])}`,
      ...lines.flatMap(({ name, rows: { [place]: row } }) => (row ? `${name}: ${formatEstimate(row, unit)}` : [])),
    ]),
    series: lines.map((drawn, place) => {
      const points = drawn.rows.map((row, step) => [sizes[step], row ? row.value * unit.factor : null]);
      return { ...line(drawn.name, orderedColour(place, lines.length), points), symbol: "circle", symbolSize: 6 };
    }),
  };
  return (
    <div>
      {axes.length > 1 && <p className="hint legend-title">{axisTitle(axes[1])}</p>}
      <Chart label={`${measure} against ${axisTitle(axes[0])}`} option={option} height={400} />
    </div>
  );
}
