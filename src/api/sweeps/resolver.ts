import DataLoader from "dataloader";
import { Args, ArgsType, Ctx, FieldResolver, Float, ID, Int } from "type-graphql";
import { Mutation, Query, Resolver, Root, Subscription, type SubscribeResolverData } from "type-graphql";
import { dayOf } from "../../common/days.ts";
import { perRequest, type Context } from "../../services/context.ts";
import { baseRisk, finishedCounts, scenarioResults, scenarioStates } from "../../services/sweeps/results.ts";
import { resultCsv, resultRows } from "../../services/sweeps/rows.ts";
import * as runs from "../../services/sweeps/runs.ts";
import { repeatRun, startSweep } from "../../services/sweeps/start.ts";
import { liveWorkers } from "../../store/heartbeats.ts";
import { connectionOf, PageArgs, pageRequest } from "../common/connection.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { DateScalar, DateTimeScalar } from "../common/scalars.ts";
import { requireUpdate } from "../jobs/resolver.ts";
import { RiskType } from "../risk/types.ts";
import { RowArgs, ScenarioRangeArgs, SweepArgs } from "./inputs.ts";
import { ResultRowType, RunScenarioType, ScenarioResultType } from "./result-types.ts";
import { RunStatusEnum, RunType, WorkerType } from "./run-type.ts";

const RunConnection = connectionOf("Run", RunType);

@ArgsType()
class RunArgs {
  @Has(() => ID, "The run's id.")
  id!: string;
}

@ArgsType()
class RunListArgs extends PageArgs implements runs.RunFilter {
  @MayHave(() => RunStatusEnum, "Only runs that have come this far.")
  status?: runs.RunStatus;

  @MayHave(() => ID, "Only runs on the portfolio with this key.")
  portfolio?: string;

  @MayHave(() => String, "Only runs whose name contains this text, in any case.")
  search?: string;
}

@Resolver()
export class SweepResolver {
  @Query(() => RunType, { nullable: true, description: "A sweep, at any stage." })
  run(@Ctx() context: Context, @Args(() => RunArgs) { id }: RunArgs) {
    return runs.RUNS.find(context, id);
  }

  @Query(() => RunConnection, { description: "Sweeps, newest first." })
  runs(@Ctx() context: Context, @Args(() => RunListArgs) args: RunListArgs) {
    return runs.listRuns(context, args, pageRequest(args, context.limits));
  }

  @Query(() => [WorkerType], {
    description: "The processes that work on sweeps and jobs now. With none, these stay queued.",
  })
  workers(@Ctx() context: Context) {
    return liveWorkers(context.prisma);
  }

  @Mutation(() => RunType, { description: "Queues one risk calculation per scenario, all on the same random numbers." })
  startSweep(@Ctx() context: Context, @Args(() => SweepArgs) request: SweepArgs) {
    return startSweep(context, request);
  }

  @Mutation(() => RunType, { description: "Queues a new run on the inputs that this one pinned." })
  repeatRun(@Ctx() context: Context, @Args(() => RunArgs) { id }: RunArgs) {
    return repeatRun(context, id);
  }

  @Mutation(() => RunType, {
    description: "Stops a run, and keeps its finished scenarios. One that has ended stays so.",
  })
  cancelRun(@Ctx() context: Context, @Args(() => RunArgs) { id }: RunArgs) {
    return runs.RUNS.cancel(context, "cancelRun", id);
  }

  @Mutation(() => Boolean, { description: "Deletes a run that has ended, with its results." })
  deleteRun(@Ctx() context: Context, @Args(() => RunArgs) { id }: RunArgs) {
    return runs.RUNS.delete(context, "deleteRun", id);
  }

  @Subscription(() => RunType, {
    description: "The run as it is now, then whenever it moves on. The stream ends when the run has.",
    subscribe: ({ context, args }: SubscribeResolverData<unknown, RunArgs, Context>) =>
      runs.RUNS.watch(context, args.id),
  })
  runUpdated(@Root() run: runs.Run | undefined, @Args(() => RunArgs) { id }: RunArgs) {
    return requireUpdate(run, "run", id);
  }
}

const finished = perRequest((context) => new DataLoader((ids: readonly number[]) => finishedCounts(context, ids)));

@Resolver(() => RunType)
export class RunResolver {
  @FieldResolver(() => Float, { description: "From 0 to 1." })
  progress(@Root() run: runs.Run) {
    return 1 - run.blocksLeft / runs.blockCount(run);
  }

  @FieldResolver(() => Int, { description: "How many scenarios have results." })
  finishedCount(@Ctx() context: Context, @Root() run: runs.Run) {
    return finished(context).load(run.id);
  }

  @FieldResolver(() => DateScalar, { description: "The day from which times count, and on which ratings were read." })
  asOf(@Root() run: runs.Run) {
    return dayOf(run.asOf);
  }

  @FieldResolver(() => DateTimeScalar, { description: "`asOf` as a timestamp." })
  asOfTime(@Root() run: runs.Run) {
    return run.asOf;
  }

  @FieldResolver(() => [RunScenarioType], { description: "Every scenario and how far it has come, in order." })
  scenarios(@Ctx() context: Context, @Root() run: runs.Run, @Args(() => ScenarioRangeArgs) range: ScenarioRangeArgs) {
    return scenarioStates(context, run, range);
  }

  @FieldResolver(() => [ScenarioResultType], { description: "The finished scenarios, in the order given." })
  results(@Ctx() context: Context, @Root() run: runs.Run, @Args(() => ScenarioRangeArgs) range: ScenarioRangeArgs) {
    return scenarioResults(context, run, range);
  }

  @FieldResolver(() => RiskType, { nullable: true, description: "The risk with no shock. Null until it has finished." })
  base(@Ctx() context: Context, @Root() run: runs.Run) {
    return baseRisk(context, run);
  }

  @FieldResolver(() => [ResultRowType], { description: "`results` as one flat table, for dashboards." })
  rows(@Ctx() context: Context, @Root() run: runs.Run, @Args(() => RowArgs) request: RowArgs) {
    return resultRows(context, run, request);
  }

  @FieldResolver(() => String, { description: "`rows` as CSV, with a column for each of the grid's axes." })
  csv(@Ctx() context: Context, @Root() run: runs.Run, @Args(() => RowArgs) request: RowArgs) {
    return resultCsv(context, run, request);
  }
}
