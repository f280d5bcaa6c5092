import { Args, ArgsType, Ctx, ID, Mutation, Query, Resolver, Root } from "type-graphql";
import { Subscription, type SubscribeResolverData } from "type-graphql";
import { badInput, inQuotes } from "../../common/errors.ts";
import type { Context } from "../../services/context.ts";
import { JOBS, listJobs, retryJob, type Job, type JobFilter } from "../../services/jobs/jobs.ts";
import type { Status } from "../../store/statuses.ts";
import { connectionOf, PageArgs, pageRequest } from "../common/connection.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { JobStatusEnum, JobType } from "./types.ts";

const JobConnection = connectionOf("Job", JobType);

@ArgsType()
class JobArgs {
  @Has(() => ID, "The job's id.")
  id!: string;
}

@ArgsType()
class JobListArgs extends PageArgs implements JobFilter {
  @MayHave(() => String, "Only jobs of this kind.")
  kind?: string;

  @MayHave(() => JobStatusEnum, "Only jobs that have come this far.")
  status?: Status;

  @MayHave(() => String, "Only jobs whose name contains this text, in any case.")
  search?: string;
}

/** Over HTTP a subscription is executed like a query, with no update to show. */
export function requireUpdate<Update>(update: Update | undefined, query: "run" | "job", id: string): Update {
  if (update) return update;
  throw badInput(`${query}Updated needs a WebSocket with graphql-ws. Over HTTP, query ${query}(id: ${inQuotes(id)}).`, {
    reason: "NEEDS_WEBSOCKET",
  });
}

@Resolver()
export class JobResolver {
  @Query(() => JobType, { nullable: true, description: "A job, at any stage. A sweep is a `run` instead." })
  job(@Ctx() context: Context, @Args(() => JobArgs) { id }: JobArgs) {
    return JOBS.find(context, id);
  }

  @Query(() => JobConnection, { description: "Jobs, newest first." })
  jobs(@Ctx() context: Context, @Args(() => JobListArgs) args: JobListArgs) {
    return listJobs(context, args, pageRequest(args, context.limits));
  }

  @Mutation(() => JobType, { description: "Stops a job. One that has ended stays so." })
  cancelJob(@Ctx() context: Context, @Args(() => JobArgs) { id }: JobArgs) {
    return JOBS.cancel(context, "cancelJob", id);
  }

  @Mutation(() => JobType, { description: "Queues a job that failed or was cancelled again, with the same input." })
  retryJob(@Ctx() context: Context, @Args(() => JobArgs) { id }: JobArgs) {
    return retryJob(context, id);
  }

  @Mutation(() => Boolean, { description: "Deletes a job that has ended, with its result." })
  deleteJob(@Ctx() context: Context, @Args(() => JobArgs) { id }: JobArgs) {
    return JOBS.delete(context, "deleteJob", id);
  }

  @Subscription(() => JobType, {
    description: "The job as it is now, then whenever it moves on. The stream ends when the job has.",
    subscribe: ({ context, args }: SubscribeResolverData<unknown, JobArgs, Context>) => JOBS.watch(context, args.id),
  })
  jobUpdated(@Root() job: Job | undefined, @Args(() => JobArgs) { id }: JobArgs) {
    return requireUpdate(job, "job", id);
  }
}
