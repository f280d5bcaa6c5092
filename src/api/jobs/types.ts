import { GraphQLJSONObject } from "graphql-scalars";
import { Float, ID, Int, ObjectType } from "type-graphql";
import type { Notice } from "../../common/notices.ts";
import type { JobError } from "../../services/jobs/job-handler.ts";
import type { Status } from "../../store/statuses.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { DateTimeScalar } from "../common/scalars.ts";

export const JobStatusEnum = enumOf<Status>("JobStatus", "How far a job has come.", {
  QUEUED: "It waits for a worker.",
  RUNNING: "Work on it has begun.",
  SUCCEEDED: "Its result is there.",
  FAILED: "`error` says why.",
  CANCELLED: "It was stopped, and has no result.",
});

@ObjectType("JobError", { description: "Why a job failed, in the parts that a refusal has." })
class JobErrorType implements JobError {
  @Has(() => String, "What went wrong, and what to do.")
  message!: string;

  @Has(() => String, "As a refusal's `extensions.code`, such as BAD_USER_INPUT.")
  code!: string;

  @Has(() => String, "A stable name for this kind of failure.")
  reason!: string;

  @MayHave(() => String, "The input at fault.")
  path?: string;

  @MayHave(() => GraphQLJSONObject, "The figures and names that the message quotes.")
  values?: JobError["values"];
}

@ObjectType("Job", {
  description: "Long work that a worker does. Each kind has a field for its result, which is null in other kinds.",
})
export class JobType {
  @Has(() => ID, "Never given to another job.")
  id!: number;

  @Has(() => String, "What it does.")
  kind!: string;

  @MayHave(() => String, "Its label.")
  name?: string;

  @Has(() => JobStatusEnum, "How far it has come.")
  status!: Status;

  @Has(() => Float, "From 0 to 1. It starts again from 0 if the job's worker dies.")
  progress!: number;

  @MayHave(() => String, "What it is doing, or was doing when it stopped, in a few words.")
  stage?: string;

  @MayHave(() => JobErrorType, "Why it failed.")
  error?: JobError;

  @Has(() => [String], "What was assumed or repaired on the way to its result.")
  warnings!: Notice[];

  @Has(() => Int, "How often `retryJob` has queued it again.")
  retries!: number;

  @Has(() => String, "The release of Obligo that finished it, or until then the one that queued it.")
  programVersion!: string;

  @Has(() => DateTimeScalar, "When it was first queued.")
  createdAt!: Date;

  @Has(() => String, "Who queued it: the name of an API key, or `local`.")
  createdBy!: string;

  @MayHave(() => DateTimeScalar, "When a worker took it up.")
  startedAt?: Date;

  @MayHave(() => DateTimeScalar, "When it ended.")
  finishedAt?: Date;
}
