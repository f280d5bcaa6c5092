import type { ResultOf } from "gql.tada";
import { useEffect } from "react";
import { subscribe } from "./client.ts";
import { graphql, NOTICE, type Schema } from "./graphql.ts";
import { useAnswer } from "./hooks.ts";

const JOB_STATE = graphql(
  `
    fragment JobState on Job {
      id
      status
      progress
      stage
      error {
        message
        reason
        path
        values
      }
      notices {
        ...Noticed
      }
    }
  `,
  [NOTICE],
);

export type Job = ResultOf<typeof JOB_STATE>;

const JOB = graphql(
  `
    query Job($id: ID!) {
      job(id: $id) {
        ...JobState
      }
    }
  `,
  [JOB_STATE],
);

const JOB_UPDATED = graphql(
  `
    subscription JobUpdated($id: ID!) {
      job: jobUpdated(id: $id) {
        ...JobState
      }
    }
  `,
  [JOB_STATE],
);

export const CANCEL_JOB = graphql(`
  mutation CancelJob($id: ID!) {
    cancelJob(id: $id) {
      status
    }
  }
`);

export const WORKERS = graphql(`
  query Workers {
    workers {
      __typename
    }
  }
`);

export const isActive = ({ status }: { status: Schema<"JobStatus"> }) => status === "QUEUED" || status === "RUNNING";

/** Follows a job over a WebSocket. Polling stands in where a proxy lets none through. */
export function useJob(id: string) {
  const answer = useAnswer(JOB, { id }, { pollWhile: ({ job }) => job !== null && isActive(job) });
  const job = answer.data?.job;
  const watched = job && isActive(job) ? id : undefined;
  useEffect(() => (watched ? subscribe(JOB_UPDATED, { id: watched }, answer.replace) : undefined), [watched]);
  return answer;
}
