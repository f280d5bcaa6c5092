import { Chart, type ChartOption } from "../../charts/chart.tsx";
import { COLOURS, FRAME, line, marks, pointTooltip, xAxis, yAxis, type Mark } from "../../charts/style.ts";
import { estimateColumn, numberColumn } from "../../components/columns.tsx";
import { Folded, Table } from "../../components/table.tsx";
import { format, PERCENT } from "../../format.ts";
import { hasContagion, lossUnit } from "./measures.ts";
import type { Risk } from "./queries.ts";

type Bin = Risk["contagion"]["histogram"][number];

const [WITH, WITHOUT] = ["With contagion", "Without contagion"];
/** The charts end where a larger loss is this many times rarer than one above the value at risk. */
const TAIL_DEPTH = 20;

function binsInSight({ contagion: { histogram, expectedShortfall } }: Risk, level: number): Bin[] {
  const shortfall = Math.max(expectedShortfall.subject.value, expectedShortfall.baseline.value);
  const isFar = (bin: Bin) =>
    bin.from > shortfall && Math.max(bin.probabilityAbove, bin.baselineProbabilityAbove) < (1 - level) / TAIL_DEPTH;
  const end = histogram.findIndex(isFar);
  return end < 0 ? histogram : histogram.slice(0, end + 1);
}

function tailMarks(risk: Risk, side: "subject" | "baseline", row = 0): Mark[] {
  const unit = lossUnit(risk);
  const colour = side === "subject" ? COLOURS.main : COLOURS.muted;
  const mark = (name: string, value: number) => ({
    at: value * unit.factor,
    text: `${name} ${format(value, { ...unit, currency: undefined })}`,
    colour,
    row,
  });
  return [
    { ...mark("VaR", risk.contagion.valueAtRisk[side].value), side: "left" },
    mark("ES", risk.contagion.expectedShortfall[side].value),
  ];
}

function chartsOf(risk: Risk, bins: Bin[], level: number): Record<"body" | "tail", ChartOption> {
  const unit = lossUnit(risk);
  const compared = hasContagion(risk);
  const frame = {
    ...FRAME,
    legend: { ...FRAME.legend, show: compared },
    xAxis: { ...xAxis(`Loss (${unit.name})`), type: "value" },
  } as const;
  const describe = (heading: string, subject: number, baseline: number) =>
    compared
      ? [heading, `${WITH}: ${format(subject, PERCENT)}`, `${WITHOUT}: ${format(baseline, PERCENT)}`]
      : [heading, format(subject, PERCENT)];

  // A point in the middle of each bin, and one at either end, or the outer bins would be drawn half as wide.
  const steps = [
    { loss: bins[0].from, bin: bins[0] },
    ...bins.map((bin) => ({ loss: (bin.from + bin.to) / 2, bin })),
    { loss: bins[bins.length - 1].to, bin: bins[bins.length - 1] },
  ];
  const area = (name: string, colour: string, field: "probability" | "baselineProbability") => ({
    ...line(
      name,
      colour,
      steps.map(({ loss, bin }) => [loss * unit.factor, 100 * bin[field]]),
    ),
    step: "middle" as const,
    lineStyle: { width: 1.5 },
    areaStyle: { opacity: 0.18 },
  });
  const tail = (name: string, colour: string, field: "probabilityAbove" | "baselineProbabilityAbove") =>
    line(
      name,
      colour,
      bins.map((bin) => [bin.to * unit.factor, 100 * bin[field] || null]),
    );
  const markLine = marks(tailMarks(risk, "subject", compared ? 1 : 0));

  return {
    body: {
      ...frame,
      yAxis: { ...yAxis(`Probability per ${format(bins[0].to - bins[0].from, unit)} of loss`, "%"), type: "value" },
      tooltip: pointTooltip((place) => {
        const { from, to, probability, baselineProbability } = steps[place].bin;
        return describe(`Loss of ${format(from, unit)} to ${format(to, unit)}`, probability, baselineProbability);
      }),
      series: [
        { ...area(WITH, COLOURS.main, "probability"), markLine: marks(tailMarks(risk, "subject")), z: 3 },
        ...(compared ? [area(WITHOUT, COLOURS.baseline, "baselineProbability")] : []),
      ],
    },
    tail: {
      ...frame,
      yAxis: {
        ...yAxis("Probability of a larger loss", "%"),
        type: "log",
        min: 10 ** Math.floor(Math.log10((100 * (1 - level)) / TAIL_DEPTH)),
        max: 100,
      },
      tooltip: pointTooltip((place) => {
        const { to, probabilityAbove, baselineProbabilityAbove } = bins[place];
        return describe(`Loss above ${format(to, unit)}`, probabilityAbove, baselineProbabilityAbove);
      }),
      series: [
        { ...tail(WITH, COLOURS.main, "probabilityAbove"), markLine, z: 3 },
        ...(compared
          ? [
              {
                ...tail(WITHOUT, COLOURS.baseline, "baselineProbabilityAbove"),
                markLine: marks(tailMarks(risk, "baseline")),
              },
            ]
          : []),
      ],
    },
  };
}

export function Distribution({ risk, level }: { risk: Risk; level: number }) {
  const { histogram } = risk.contagion;
  const unit = lossUnit(risk);
  if (histogram.length === 1) return <p>The loss is {format(histogram[0].to, unit)} on every path.</p>;
  const { body, tail } = chartsOf(risk, binsInSight(risk, level), level);
  const compared = hasContagion(risk);
  return (
    <>
      <div className="columns">
        <Chart label="Histogram of the loss, with value at risk and expected shortfall marked" option={body} />
        <Chart label="Probability of exceeding each loss, on a logarithmic scale" option={tail} />
      </div>
      <Folded>
        <Table<Bin>
          label="Loss distribution"
          rows={histogram}
          columns={[
            numberColumn("Loss from", (bin) => bin.from, unit),
            numberColumn("To", (bin) => bin.to, unit),
            estimateColumn("Probability", (bin) => ({ ...bin, value: bin.probability }), PERCENT),
            numberColumn("Of a larger loss", (bin) => bin.probabilityAbove, PERCENT),
            compared && numberColumn(WITHOUT, (bin) => bin.baselineProbability, PERCENT),
            compared && numberColumn("Of a larger loss without it", (bin) => bin.baselineProbabilityAbove, PERCENT),
          ]}
        />
      </Folded>
    </>
  );
}
