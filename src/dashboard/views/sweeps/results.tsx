import type { Inputs } from "../../address.ts";
import { Answered, Card } from "../../components/card.tsx";
import { estimateColumn, textColumn } from "../../components/columns.tsx";
import { DownloadButton } from "../../components/download.tsx";
import { Switch } from "../../components/fields.tsx";
import { Notices } from "../../components/notices.tsx";
import { barColumn, Table, type Column } from "../../components/table.tsx";
import { brief, PERCENT, unitFor } from "../../format.ts";
import { send } from "../../requests/client.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { isActive } from "../../requests/jobs.ts";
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

const ROUGH = { message: "Some of these figures rest on few paths, and are rough. More paths would sharpen them." };

interface ResultsProps {
  inputs: Inputs;
  run: Run;
  level: number;
  currency?: string | null;
}

export function Results({ inputs, run, level, currency }: ResultsProps) {
  const { id, finishedCount, scenarioCount, status } = run;
  // A file outlives this page, so its name says if it is partial.
  const part = finishedCount < scenarioCount ? `partial, ${finishedCount} of ${scenarioCount} scenarios` : "";
  const measure = inputs.choice("measure", MEASURES, "EXPECTED_SHORTFALL");
  const answer = useAnswer(
    RESULTS,
    { id, level, first: MOST_SCENARIOS },
    { identity: [id, level, finishedCount, status], keepLast: true },
  );
  const readCsv = async () => (await send(RESULTS_CSV, { id, level })).run?.csv;
  const cut =
    finishedCount > MOST_SCENARIOS
      ? ` These are the first ${MOST_SCENARIOS} scenarios. “Download all measures” has all.`
      : "";
  return (
    <Card
      title="Results"
      about={`Changes are from the portfolio with no shock. After ± comes one standard error.${cut}`}
      actions={
        !isActive(run) && (
          <DownloadButton
            label="Download all measures"
            name={`sweep-${id}${part && ` (${part})`}.csv`}
            read={readCsv}
          />
        )
      }
      request={answer.request}
    >
      {part && <Notices notices={[{ message: `These results are ${part}, and so is a download of them.` }]} />}
      <Switch label="Measure" value={measure} choices={MEASURES} onChange={inputs.setter("measure")} />
      <Answered answer={{ ...answer, data: answer.data?.run ?? undefined }}>
        {({ rows, results }) => {
          const shown = rows.filter((row) => row.measure === measure);
          const notices = [
            ...(shown.some(({ warning }) => warning) ? [ROUGH] : []),
            ...results.flatMap(({ risk }) => risk.notices),
          ];
          return (
            <>
              <Comparison
                axes={run.axes}
                rows={shown}
                name={MEASURES[measure]}
                part={part || (cut && `the first ${MOST_SCENARIOS}`)}
                currency={currency}
              />
              <Notices notices={notices} shownAbove={run.notices} />
            </>
          );
        }}
      </Answered>
    </Card>
  );
}

const estimateOf = (value: number | null, error: number | null) =>
  value === null ? null : { value, standardError: error ?? 0 };

/** The server adds the grid's sizes to a scenario's name, under the API's labels. They have columns of their own. */
function ownName({ scenario }: Row, axes: string[]): string {
  const start = axes.length > 0 ? scenario.lastIndexOf(`${axes[0]} `) : -1;
  return start < 0 ? scenario : scenario.slice(0, start).replace(/, $/, "");
}

interface ComparisonProps {
  axes: string[];
  rows: Row[];
  name: string;
  /** Empty if the rows are the whole sweep. */
  part: string;
  currency?: string | null;
}

function Comparison({ axes, rows, name, part, currency }: ComparisonProps) {
  const level = rows.at(0)?.level;
  const measure = level ? `${name}, ${brief(100 * level)}%` : name;
  const unit = unitFor(Math.max(...rows.map(({ value }) => Math.abs(value))), currency);
  const charted = isChartable(axes, rows);
  const sizes = axes.map((axis, place): Column<Row> => ({
    heading: axisTitle(axis),
    holds: "text",
    cell: (row) => brief(row.gridValues[place]),
    value: (row) => row.gridValues[place],
  }));
  const isNamed = rows.some((row) => ownName(row, axes));
  const labels = [
    isNamed && textColumn("Scenario", (row: Row) => ownName(row, axes)),
    ...sizes,
    !charted && barColumn(rows, (row) => row.value),
  ];
  return (
    <div className="columns">
      {charted && <GridChart axes={axes} rows={rows} measure={measure} unit={unit} />}
      <Table<Row>
        label={`Results by scenario${part && ` (${part})`}`}
        rows={rows}
        columns={[
          ...labels,
          estimateColumn(measure, (row) => row, unit),
          estimateColumn("Change", (row) => estimateOf(row.change, row.changeStandardError), unit, { signed: true }),
          estimateColumn(
            "Relative change",
            (row) => estimateOf(row.relativeChange, row.relativeChangeStandardError),
            { ...PERCENT, decimals: 1 },
            { signed: true },
          ),
        ]}
      />
    </div>
  );
}
