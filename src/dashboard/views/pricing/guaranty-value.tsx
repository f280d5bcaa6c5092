import { Chart, type ChartOption } from "../../charts/chart.tsx";
import { COLOURS, FRAME, line, marks, pointTooltip, xAxis, yAxis } from "../../charts/style.ts";
import { estimateColumn } from "../../components/columns.tsx";
import { Estimated, Figure, Figures } from "../../components/figures.tsx";
import { Folded, Table } from "../../components/table.tsx";
import { brief, format, formatEstimate, PLAIN, unitFor, type Unit } from "../../format.ts";
import type { Estimate } from "../../requests/graphql.ts";

const PARTS = [
  { field: "value", name: "Value", colour: COLOURS.main },
  { field: "mitigation", name: "Losses saved", colour: COLOURS.good },
  { field: "contagionCost", name: "Cost of contagion", colour: COLOURS.baseline },
] as const;

type Point = Record<(typeof PARTS)[number]["field"], Estimate> & { multiplier: number };

interface ValueProps {
  assumed: Point;
  curve: Point[];
  /** The multiplier at which the value is zero. */
  breakEven: Estimate | null;
}

const TIMES: Unit = { ...PLAIN, suffix: "×" };

function chartOf({ assumed, curve, breakEven }: ValueProps, unit: Unit): ChartOption {
  const [value, ...others] = PARTS.map(({ field, name, colour }) =>
    line(
      name,
      colour,
      curve.map((point) => [point.multiplier, point[field].value * unit.factor]),
      field !== "value",
    ),
  );
  // Texts point to the middle, so that the edge of a narrow chart does not cut them off.
  const middle = (1 + curve[curve.length - 1].multiplier) / 2;
  const markAt = (at: number) => ({ at, side: at > middle ? "left" : "right" }) as const;
  const markLine = marks([
    { ...markAt(assumed.multiplier), text: "Assumed", colour: COLOURS.muted },
    ...(breakEven
      ? [
          {
            ...markAt(breakEven.value),
            text: `Break-even ${format(breakEven.value, TIMES)}`,
            colour: COLOURS.accent,
            row: 1,
          },
        ]
      : []),
  ]);
  return {
    ...FRAME,
    xAxis: { ...xAxis("Contagion multiplier", "×"), type: "value", min: 1, max: "dataMax" },
    yAxis: { ...yAxis(`Present value (${unit.name})`), type: "value" },
    tooltip: pointTooltip((place) => [
      `Multiplier ${brief(curve[place].multiplier)}×`,
      ...PARTS.map(({ field, name }) => `${name}: ${formatEstimate(curve[place][field], unit)}`),
    ]),
    series: [{ ...value, markLine }, ...others],
  };
}

export function GuarantyValue(props: ValueProps) {
  const { assumed, curve, breakEven } = props;
  const unit = unitFor(Math.max(assumed.mitigation.value, assumed.contagionCost.value));
  const parts = `${format(assumed.mitigation.value, unit)} saved, less ${format(assumed.contagionCost.value, unit)} of contagion`;
  return (
    <>
      <Figures>
        <Figure label={`Value at ${brief(assumed.multiplier)}×`} note={parts}>
          <Estimated estimate={assumed.value} unit={unit} />
        </Figure>
        <Figure
          label="Break-even multiplier"
          note={breakEven ? "Beyond it, the guarantee hurts the lender" : "No multiplier brings the value to zero"}
        >
          {breakEven ? <Estimated estimate={breakEven} unit={TIMES} /> : "None"}
        </Figure>
      </Figures>
      <Chart label="The guaranty’s value against contagion, with the break-even marked" option={chartOf(props, unit)} />
      <Folded>
        <Table
          label="The guaranty’s value against contagion"
          rows={curve}
          columns={[
            { heading: "Multiplier", cell: ({ multiplier }) => `${brief(multiplier)}×` },
            ...PARTS.map(({ field, name }) => estimateColumn(name, (point: Point) => point[field], unit)),
          ]}
        />
      </Folded>
    </>
  );
}
