import { Answered, Card, ViewHeading } from "../../components/card.tsx";
import { Status } from "../../components/job.tsx";
import { Empty } from "../../components/notices.tsx";
import { WithBook, type BookProps } from "../../components/risk-fields.tsx";
import { nameOf, type Reference } from "../../components/stored-field.tsx";
import { Table } from "../../components/table.tsx";
import { brief, formatTime } from "../../format.ts";
import type { Catalogue } from "../../requests/catalogue.ts";
import { useAnswer } from "../../requests/hooks.ts";
import { isActive } from "../../requests/jobs.ts";
import { RUNS } from "./queries.ts";
import { Results } from "./results.tsx";
import { RunCard, titleOf, useLiveRun } from "./run.tsx";
import { Setup } from "./setup.tsx";

export function SweepsView({ catalogue }: { catalogue: Catalogue }) {
  return (
    <>
      <ViewHeading title="Sweeps">The risk under many stresses. A sweep goes on when you close this page.</ViewHeading>
      <WithBook catalogue={catalogue}>{(book) => <Sweeps {...book} />}</WithBook>
    </>
  );
}

function Sweeps({ inputs, catalogue, settings }: BookProps) {
  const list = useAnswer(RUNS, {}, { pollWhile: ({ runs }) => runs.nodes.some(isActive) });
  const id =
    inputs.optional("run") ??
    list.data?.runs.nodes.find(({ portfolio }) => portfolio.key === settings.portfolio.key)?.id;
  const live = useLiveRun(id);
  const current = live.data?.run;
  const currencyOf = ({ key, version }: Reference) =>
    catalogue.portfolioVersions.find((book) => book.key === key && book.version === version)?.currency;

  return (
    <>
      <Setup inputs={inputs} catalogue={catalogue} settings={settings} />
      {id && (
        <Answered key={id} answer={live}>
          {({ run }) =>
            run ? (
              <>
                <RunCard run={run} mayWrite={catalogue.mayWrite} hasWorkers={list.data?.workers.length !== 0} />
                {run.finishedCount > 0 && (
                  <Results inputs={inputs} run={run} level={settings.level} currency={currencyOf(run.portfolio)} />
                )}
              </>
            ) : (
              <Empty title={`There is no sweep ${id}`}>It may have been deleted.</Empty>
            )
          }
        </Answered>
      )}
      <Card title="Latest sweeps" request={list.request}>
        <Answered answer={list}>
          {({ runs }) =>
            runs.nodes.length === 0 ? (
              <Empty title="No sweep has run yet">The one above is ready to start.</Empty>
            ) : (
              <Table
                label="Sweeps"
                rows={runs.nodes.map((run) => (run.id === current?.id ? current : run))}
                columns={[
                  {
                    heading: "Sweep",
                    cell: (run) => (
                      <button className="link" aria-pressed={run.id === id} onClick={() => inputs.set({ run: run.id })}>
                        {titleOf(run)}
                      </button>
                    ),
                  },
                  {
                    heading: "Status",
                    holds: "text",
                    cell: ({ status }) => <Status status={status} />,
                    value: ({ status }) => status,
                  },
                  { heading: "Portfolio", holds: "text", cell: ({ portfolio }) => nameOf(portfolio) },
                  { heading: "Scenarios", cell: ({ scenarioCount }) => brief(scenarioCount) },
                  { heading: "Started", cell: (run) => `${formatTime(run.createdAt)} by ${run.createdBy}` },
                ]}
              />
            )
          }
        </Answered>
      </Card>
    </>
  );
}
