import { useEffect } from "react";
import { Assumptions, useDependenceOf, type Assumption } from "../../components/assumptions.tsx";
import { Card } from "../../components/card.tsx";
import { Status } from "../../components/job.tsx";
import { Failure, Notices } from "../../components/notices.tsx";
import { MODES } from "../../components/risk-settings.ts";
import { nameOf } from "../../components/stored-field.tsx";
import { brief, counted, formatTime } from "../../format.ts";
import { send, subscribe } from "../../requests/client.ts";
import { useAnswer, useWrite } from "../../requests/hooks.ts";
import { isActive } from "../../requests/jobs.ts";
import { StaleForecasts } from "../scenarios/stale-forecasts.tsx";
import { CANCEL_RUN, RUN, RUN_UPDATED, type Run } from "./queries.ts";

export const titleOf = ({ id, name }: Pick<Run, "id" | "name">) => `Sweep ${id}${name ? `: ${name}` : ""}`;

/** Follows the run over a WebSocket. Polling stands in where a proxy lets none through. */
export function useLiveRun(id: string | undefined) {
  const answer = useAnswer(RUN, id ? { id } : undefined, { pollWhile: ({ run }) => run !== null && isActive(run) });
  const run = answer.data?.run;
  const watched = run && isActive(run) ? id : undefined;
  useEffect(() => (watched ? subscribe(RUN_UPDATED, { id: watched }, answer.replace) : undefined), [watched]);
  return answer;
}

function assumptionsOf(run: Run, dependence: string | undefined): Assumption[] {
  return [
    ["Portfolio", nameOf(run.portfolio)],
    ["As of", run.asOf],
    ["Horizon", counted(run.horizon, "year")],
    ["Model", run.model && nameOf(run.model)],
    ["Calibration", run.calibration && nameOf(run.calibration)],
    ["Dependence", dependence],
    ["Losses from", MODES[run.mode].toLowerCase()],
    ["Paths", `${brief(run.paths)}, seed ${run.seed}`],
    ["On top of the scenarios", run.scenarioSet && nameOf(run.scenarioSet)],
  ];
}

const NO_WORKER = "No worker is running, so the sweep waits. Start one with `obligo worker`.";

interface RunProps {
  run: Run;
  mayWrite: boolean;
  hasWorkers: boolean;
}

export function RunCard({ run, mayWrite, hasWorkers }: RunProps) {
  const cancel = useWrite(() => send(CANCEL_RUN, { id: run.id }));
  const active = isActive(run);
  const dependence = useDependenceOf(run.copula, run.model);
  const cancelButton = (
    <button disabled={!mayWrite || cancel.isPending} onClick={() => cancel.mutate()}>
      Cancel
    </button>
  );
  return (
    <Card
      title={titleOf(run)}
      about={`Started ${formatTime(run.createdAt)} by ${run.createdBy}`}
      actions={active && cancelButton}
    >
      <p role="status">
        <Status status={run.status} /> {brief(run.finishedCount)} of {counted(run.scenarioCount, "scenario")} finished
      </p>
      {active && <progress aria-label="Progress" value={run.progress} />}
      <Assumptions items={assumptionsOf(run, dependence)} />
      {run.scenarioSet && <StaleForecasts set={run.scenarioSet} dependence={dependence} />}
      {run.error && <Failure error={{ message: run.error }} />}
      {cancel.error && <Failure error={cancel.error} />}
      <Notices notices={active && !hasWorkers ? [{ message: NO_WORKER }, ...run.notices] : run.notices} />
    </Card>
  );
}
