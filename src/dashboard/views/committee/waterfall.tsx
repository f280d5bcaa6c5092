import { Chart, type ChartOption } from "../../charts/chart.tsx";
import { COLOURS, FRAME, pointTooltip, yAxis } from "../../charts/style.ts";
import { format, formatChange, type Unit } from "../../format.ts";

export interface WaterfallStep {
  name: string;
  value: number;
  /** A level stands on zero. Anything else is a change from the step before. */
  isLevel: boolean;
}

/** Where each bar starts and ends. */
function spansOf(steps: WaterfallStep[]) {
  let reached = 0;
  return steps.map(({ value, isLevel }) => {
    const from = isLevel ? 0 : reached;
    reached = from + value;
    return { low: Math.min(from, reached), high: Math.max(from, reached) };
  });
}

const NARROW_PIXELS = 560;

const labelling = (isNarrow: boolean) => ({
  grid: { bottom: isNarrow ? 66 : 30 },
  xAxis: { axisLabel: { rotate: isNarrow ? 60 : 0 } },
  series: [{}, { label: { show: !isNarrow } }],
});

export function Waterfall({ measure, steps, unit }: { measure: string; steps: WaterfallStep[]; unit: Unit }) {
  const spans = spansOf(steps);
  const textOf = ({ value, isLevel }: WaterfallStep, inUnit: Unit) => (isLevel ? format : formatChange)(value, inUnit);
  const colourOf = ({ value, isLevel }: WaterfallStep) =>
    isLevel ? COLOURS.main : value > 0 ? COLOURS.bad : COLOURS.good;
  const stacked = { type: "bar", stack: "steps", stackStrategy: "all", barMaxWidth: 64 } as const;
  const option: ChartOption = {
    grid: { ...FRAME.grid, top: 24 },
    xAxis: {
      type: "category",
      data: steps.map(({ name }) => name),
      axisTick: { show: false },
      axisLine: { lineStyle: { color: COLOURS.baseline } },
      axisLabel: { color: COLOURS.muted, interval: 0 },
    },
    yAxis: { ...yAxis(`${measure} (${unit.name})`), type: "value" },
    tooltip: pointTooltip((place) => [steps[place].name, textOf(steps[place], unit)]),
    series: [
      { ...stacked, color: "transparent", silent: true, data: spans.map(({ low }) => low * unit.factor) },
      {
        ...stacked,
        label: {
          show: true,
          position: "top",
          color: COLOURS.ink,
          formatter: ({ dataIndex }) =>
            textOf(steps[dataIndex], { ...unit, currency: undefined, isFixed: unit.factor < 1 }),
        },
        labelLayout: { hideOverlap: true },
        data: spans.map(({ low, high }, place) => ({
          value: (high - low) * unit.factor,
          itemStyle: { color: colourOf(steps[place]) },
        })),
      },
    ],
    // A phone has no room for the figures, which the table below has too.
    media: [{ query: { maxWidth: NARROW_PIXELS }, option: labelling(true) }, { option: labelling(false) }],
  };
  return <Chart label={`${measure}, from the earlier version to this one, cause by cause`} option={option} />;
}
