import type { Inputs } from "../../address.ts";
import { Answered, Card } from "../../components/card.tsx";
import { DownloadButton } from "../../components/download.tsx";
import { Switch } from "../../components/fields.tsx";
import { Estimated } from "../../components/figures.tsx";
import { Warnings } from "../../components/notices.tsx";
import { barColumn, Table, type Column } from "../../components/table.tsx";
import { brief, PERCENT, unitFor, type Unit } from "../../format.ts";
import { send } from "../../requests/client.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { GridChart, isChartable } from "./grid-chart.tsx";
import { RESULTS, RESULTS_CSV, type Row, type Run } from "./queries.ts";
import { axisTitle } from "./shocks.tsx";

const MEASURES = {
  EXPECTED_LOSS: "Expected loss",
  STANDARD_DEVIATION: "Standard deviation",
  VALUE_AT_RISK: "Value at risk",
  EXPECTED_SHORTFALL: "Expected shortfall",
};

const MOST_SCENARIOS = 500;

export function Results({ inputs, run, level }: { inputs: Inputs; run: Run; level: number }) {
  const { id, finishedCount, status } = run;
  const measure = inputs.choice("measure", MEASURES, "EXPECTED_SHORTFALL");
  const answer = useAnswer(
    RESULTS,
    { id, level, first: MOST_SCENARIOS },
    { identity: [id, level, finishedCount, status], keepLast: true },
  );
  const readCsv = async () => (await send(RESULTS_CSV, { id, level })).run?.csv;
  const cut =
    finishedCount > MOST_SCENARIOS ? ` These are the first ${MOST_SCENARIOS} scenarios. The file has all.` : "";
  return (
    <Card
      title="Results"
      about={`Changes are from the portfolio with no shock. After ± comes one standard error.${cut}`}
      actions={<DownloadButton name={`sweep-${id}.csv`} read={readCsv} />}
      request={answer.request}
    >
      <Switch label="Measure" value={measure} choices={MEASURES} onChange={inputs.setter("measure")} />
      <Answered answer={{ ...answer, data: answer.data?.run ?? undefined }}>
        {({ rows, results }) => {
          const shown = rows.filter((row) => row.measure === measure);
          const warnings = [
            ...shown.flatMap(({ warning }) => warning ?? []),
            ...results.flatMap(({ risk }) => risk.warnings),
          ];
          return (
            <>
              <Comparison axes={run.axes} rows={shown} name={MEASURES[measure]} />
              <Warnings warnings={warnings} shownAbove={run.warnings} />
            </>
          );
        }}
      </Answered>
    </Card>
  );
}

function Change({ value, error, unit }: { value: number | null; error: number | null; unit: Unit }) {
  return value !== null && <Estimated signed estimate={{ value, standardError: error ?? 0 }} unit={unit} />;
}

function Comparison({ axes, rows, name }: { axes: string[]; rows: Row[]; name: string }) {
  const level = rows.at(0)?.level;
  const measure = level ? `${name}, ${brief(100 * level)}%` : name;
  const unit = unitFor(Math.max(...rows.map(({ value }) => Math.abs(value))));
  const charted = isChartable(axes, rows);
  const labels: Column<Row>[] = charted
    ? axes.map((axis, place) => ({
        heading: axisTitle(axis),
        holds: "text",
        cell: (row) => brief(row.gridValues[place]),
      }))
    : [{ heading: "Scenario", cell: (row) => row.scenario }, barColumn(rows, (row) => row.value)];
  return (
    <div className="columns">
      {charted && <GridChart axes={axes} rows={rows} measure={measure} unit={unit} />}
      <Table
        label="Results by scenario"
        rows={rows}
        columns={[
          ...labels,
          { heading: measure, cell: (row) => <Estimated estimate={row} unit={unit} /> },
          {
            heading: "Change",
            cell: (row) => <Change value={row.change} error={row.changeStandardError} unit={unit} />,
          },
          {
            heading: "Relative change",
            cell: (row) => (
              <Change
                value={row.relativeChange}
                error={row.relativeChangeStandardError}
                unit={{ ...PERCENT, decimals: 1 }}
              />
            ),
          },
        ]}
      />
    </div>
  );
}
