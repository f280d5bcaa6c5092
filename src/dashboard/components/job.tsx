import type { ReactNode } from "react";
import { inWords } from "../format.ts";
import { send } from "../requests/client.ts";
import { useAnswer, useWrite } from "../requests/hooks.ts";
import { CANCEL_JOB, isActive, useJob, WORKERS, type Job } from "../requests/jobs.ts";
import { Answered } from "./card.tsx";
import { Empty, Failure, Notices } from "./notices.tsx";

export function Status({ status }: Pick<Job, "status">) {
  return <span className={`status ${status.toLowerCase()}`}>{inWords(status)}</span>;
}

const NO_WORKER = { message: "No worker is running, so this waits. Start one with `obligo worker`." };

function Progress({ job: { id, status, stage, progress }, mayWrite }: { job: Job; mayWrite: boolean }) {
  const cancel = useWrite(() => send(CANCEL_JOB, { id }));
  const workers = useAnswer(WORKERS, status === "QUEUED" ? {} : undefined, { pollWhile: () => true }).data?.workers;
  return (
    <div className="loading">
      <p role="status">{stage ?? inWords(status)}…</p>
      <progress aria-label="Progress" value={progress} />
      <p>
        <button disabled={!mayWrite || cancel.isPending} onClick={() => cancel.mutate()}>
          Cancel
        </button>
      </p>
      {status === "QUEUED" && workers?.length === 0 && <Notices notices={[NO_WORKER]} />}
      {cancel.error && <Failure error={cancel.error} />}
    </div>
  );
}

interface JobOutcomeProps {
  id: string;
  mayWrite: boolean;
  /** What to show once it has succeeded. */
  children: (job: Job) => ReactNode;
}

/** A job's progress, with a button to cancel it, and then its result or why there is none. */
export function JobOutcome({ id, mayWrite, children }: JobOutcomeProps) {
  return (
    <Answered answer={useJob(id)}>
      {({ job }) => {
        if (!job) return <Empty title={`There is no job ${id}`}>It may have been deleted.</Empty>;
        if (isActive(job)) return <Progress job={job} mayWrite={mayWrite} />;
        if (job.status === "SUCCEEDED") return children(job);
        return job.error ? <Failure error={job.error} /> : <p role="status">Cancelled. Nothing was stored.</p>;
      }}
    </Answered>
  );
}
