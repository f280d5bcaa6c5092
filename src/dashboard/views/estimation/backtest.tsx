import { Chart, type ChartOption } from "../../charts/chart.tsx";
import { COLOURS, FRAME, line, pointTooltip, yAxis } from "../../charts/style.ts";
import { Assumptions, describeCopula, useModelAssumptions } from "../../components/assumptions.tsx";
import { Answered, Card } from "../../components/card.tsx";
import { estimateColumn, numberColumn, textColumn } from "../../components/columns.tsx";
import { Fields, labelledAsIs, NumberField, SelectField } from "../../components/fields.tsx";
import { ModelField, modelChoices, readModel } from "../../components/model-field.tsx";
import { Empty, Notices } from "../../components/notices.tsx";
import { Table } from "../../components/table.tsx";
import { brief, COUNT, counted, format, fromPercent, inWords, PERCENT, PLAIN } from "../../format.ts";
import type { Schema } from "../../requests/graphql.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { periodAxis } from "./charts.tsx";
import { describeHistory, type EstimationProps } from "./history.ts";
import { BACKTEST, type BacktestYear } from "./queries.ts";

const PATHS_A_YEAR = 20_000;
const LIGHTS: Record<Schema<"TrafficLight">, string> = {
  GREEN: COLOURS.good,
  AMBER: COLOURS.caution,
  RED: COLOURS.bad,
};

export function Backtest({ inputs, catalogue, history }: EstimationProps) {
  const model = readModel(inputs, catalogue, "");
  const own = useModelAssumptions(model);
  const percent = inputs.number("correlation", 20);
  const copula = model.stored ? undefined : { correlation: fromPercent(percent), sectorCorrelation: 1 };
  const book = model.stored ? inputs.optional("connectionsOf") : undefined;
  const variables = {
    history,
    model: model.input,
    copula,
    connectionsOf: book ? { key: book } : undefined,
    paths: PATHS_A_YEAR,
  };
  const answer = useAnswer(BACKTEST, model.choice ? variables : undefined);
  return (
    <Card
      title="Backtest"
      about="Each year’s defaults against what a model expects. The p-value is the model’s chance of at least so many."
      request={answer.request}
    >
      <Fields label="Model to test">
        <ModelField inputs={inputs} model={model} choices={modelChoices(catalogue)} dependents={[]} />
        {model.choice && copula && (
          <NumberField
            label="Correlation (%)"
            path="copula"
            inPercent
            min={0}
            max={100}
            value={percent}
            onChange={inputs.setter("correlation")}
          />
        )}
        {model.stored && (
          <SelectField
            label="Guarantees and groups of"
            path="connectionsOf"
            value={book ?? ""}
            choices={[["", "None"], ...labelledAsIs(catalogue.portfolios.map(({ key }) => key))]}
            onChange={inputs.setter("connectionsOf")}
          />
        )}
      </Fields>
      {model.choice ? (
        <Answered answer={answer} waiting="Testing each year…">
          {({ backtest: years }) => (
            <>
              <Assumptions
                items={[
                  ["History", describeHistory(history)],
                  ["Model", own.model],
                  ["Calibration", own.calibration],
                  ["Dependence", copula ? describeCopula(copula) : own.dependence],
                  ["Paths", years.some(({ pValue }) => pValue.standardError > 0) && `${brief(PATHS_A_YEAR)} a year`],
                ]}
              />
              <Notices notices={years.flatMap(({ notices }) => notices)} />
              <Years years={years} />
            </>
          )}
        </Answered>
      ) : (
        <Empty title="Choose a model to test">It must have this history’s ratings.</Empty>
      )}
    </Card>
  );
}

function Years({ years }: { years: BacktestYear[] }) {
  const lights = Object.entries(LIGHTS).map(([light, colour]) => ({
    light,
    colour,
    count: years.filter((year) => year.light === light).length,
  }));
  const option: ChartOption = {
    grid: { ...FRAME.grid, top: 36 },
    legend: FRAME.legend,
    xAxis: periodAxis(
      "Year",
      years.map(({ period }) => period),
    ),
    yAxis: { ...yAxis("Defaults"), type: "value" },
    tooltip: pointTooltip((place) => {
      const { period, defaults, expectedDefaults, pValue, light } = years[place];
      return [
        `${period}: ${light.toLowerCase()}`,
        `${counted(defaults, "default")}, ${format(expectedDefaults.value, PLAIN)} expected`,
        `p-value ${format(pValue.value, PERCENT)}`,
      ];
    }),
    series: [
      ...lights.map(({ light, colour }) => ({
        type: "bar" as const,
        name: inWords(light),
        color: colour,
        stack: "defaults",
        barMaxWidth: 28,
        data: years.map((year) => (year.light === light ? year.defaults : 0)),
      })),
      line(
        "Expected",
        COLOURS.ink,
        years.map(({ expectedDefaults }, place) => [place, expectedDefaults.value]),
      ),
    ],
  };
  return (
    <>
      <p>
        Of {counted(years.length, "year")}:{" "}
        {lights.map(({ light, count }) => `${count} ${light.toLowerCase()}`).join(", ")}.
      </p>
      <Chart label="Defaults in each year, against those expected" option={option} height={300} />
      <Table<BacktestYear>
        label="Backtest by year"
        rows={years}
        columns={[
          textColumn("Year", ({ period }) => period),
          numberColumn("Obligors", ({ obligors }) => obligors, COUNT),
          numberColumn("Defaults", ({ defaults }) => defaults, COUNT),
          estimateColumn("Expected", ({ expectedDefaults }) => expectedDefaults, PLAIN),
          estimateColumn("p-value", ({ pValue }) => pValue, PERCENT),
          {
            heading: "Light",
            cell: ({ light }) => <span className={`status ${light.toLowerCase()}`}>{inWords(light)}</span>,
          },
        ]}
      />
    </>
  );
}
