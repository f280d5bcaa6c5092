// Works on the stored jobs that the queue hands out.
import { dayOf } from "../../common/days.ts";
import { causeOf, conflict, ObligoError } from "../../common/errors.ts";
import { gravestFirst, type Cause } from "../../common/notices.ts";
import type { TaskHandler } from "../../jobs/task-handler.ts";
import { asJson, type Prisma, type Queryable } from "../../store/database.ts";
import { PROGRAM_VERSION } from "../../store/package-files.ts";
import { isUnfinished, markEnded, markRunning, UNFINISHED } from "../../store/statuses.ts";
import { createContext, type Context, type Runtime } from "../context.ts";
import type { JobKind, JobOutcome, ReportProgress } from "./job-kind.ts";
import { JOB_TASK, JOBS, queueJob, type Job, type JobTry } from "./jobs.ts";

/** Why a job failed, in the parts that a refusal has. */
export interface JobError extends Cause {
  code: string;
  message: string;
}

type Progress = Pick<Job, "progress" | "stage">;

const JOB_ENDED = new Error("The job has ended.");

/** Prisma's filter for the job, as long as this try is the one that counts. */
const whileCurrent = ({ id, retries }: JobTry) => ({ id, retries, status: { in: UNFINISHED } });

export class JobHandler implements TaskHandler<JobTry> {
  readonly task = JOB_TASK;

  constructor(
    private readonly runtime: Runtime,
    private readonly kinds: JobKind[],
  ) {}

  async perform(jobTry: JobTry, handBack: AbortSignal): Promise<void> {
    const { prisma } = this.runtime.database;
    const job = await prisma.job.findFirst({ where: whileCurrent(jobTry) });
    if (!job) return;
    await markRunning(prisma, "job", job.id);
    const context = this.contextFor(job);
    const stop = () => context.compute.stop(handBack.reason as Error);
    handBack.addEventListener("abort", stop);
    try {
      handBack.throwIfAborted();
      const outcome = await this.kindOf(job).work(context, JSON.parse(job.inputJson), this.follow(context, job));
      await this.succeed(job, outcome);
    } catch (error) {
      // A server that is busy now may not be at the next attempt.
      if (error instanceof ObligoError && error.reason !== "SERVER_BUSY")
        await this.fail(job, { code: error.code, message: error.message, ...causeOf(error) });
      else if (error !== JOB_ENDED) throw error;
    } finally {
      handBack.removeEventListener("abort", stop);
      context.compute.stop(JOB_ENDED);
    }
  }

  giveUp(jobTry: JobTry, message: string): Promise<void> {
    return this.fail(jobTry, { code: "INTERNAL_SERVER_ERROR", reason: "OUT_OF_ATTEMPTS", message });
  }

  async requeueMissing(): Promise<void> {
    const { database } = this.runtime;
    for (const id of await JOBS.missingFromQueue(database)) {
      const job = await database.prisma.job.findUnique({ where: { id }, select: { id: true, retries: true } });
      if (job) await queueJob(database, database.prisma, job);
    }
  }

  /** A job has a sweep's budget of work, and no deadline. */
  private contextFor({ createdBy, createdAt }: Job): Context {
    const limits = { ...this.runtime.limits, work: this.runtime.limits.sweepWork, seconds: Infinity };
    const context = createContext({ ...this.runtime, limits }, { name: createdBy, role: "ANALYST" });
    return Object.assign(context, { today: dayOf(createdAt) });
  }

  private kindOf({ kind, programVersion }: Job): JobKind {
    const found = this.kinds.find(({ name }) => name === kind);
    if (found) return found;
    throw conflict(
      `Obligo ${programVersion} queued a job of the kind ${kind}, which a worker with ${PROGRAM_VERSION} does not know. ` +
        "Give every server and worker the same release, then call retryJob.",
      { reason: "UNKNOWN_JOB_KIND", values: { kind, queuedBy: programVersion, worker: PROGRAM_VERSION } },
    );
  }

  /** At each poll, stores the latest progress, and stops the work if the job has been cancelled. */
  private follow({ compute }: Context, job: JobTry): ReportProgress {
    const { database } = this.runtime;
    const latest: Progress = { progress: 0, stage: null };
    void (async () => {
      while (!compute.signal.aborted) {
        const state = await JOBS.poll(database, job.id);
        if (state === undefined) continue;
        if (state === null || !isUnfinished(state) || state.retries !== job.retries) return compute.stop(JOB_ENDED);
        if (compute.signal.aborted || (state.progress === latest.progress && state.stage === latest.stage)) continue;
        // The next poll makes up for a write that fails.
        await database.prisma.job.updateMany({ where: whileCurrent(job), data: latest }).catch(() => undefined);
      }
    })();
    return (share, stage) => {
      compute.signal.throwIfAborted();
      if (share >= 0) latest.progress = Math.min(1, share);
      latest.stage = stage ?? latest.stage;
    };
  }

  private succeed(job: JobTry, { result, warnings = [], file }: JobOutcome<unknown>): Promise<void> {
    return this.end(job, "SUCCEEDED", async (transaction) => ({
      resultJson: JSON.stringify(typeof result === "function" ? await (result as Saving)(transaction) : result),
      warnings: asJson(gravestFirst(warnings)),
      file: file as Uint8Array<ArrayBuffer> | undefined,
      progress: 1,
      stage: null,
    }));
  }

  private fail(job: JobTry, error: JobError): Promise<void> {
    return this.end(job, "FAILED", () => Promise.resolve({ error: asJson(error) }));
  }

  /** The first update locks the row, so of two workers on one job only one goes on. */
  private async end(
    job: JobTry,
    status: "SUCCEEDED" | "FAILED",
    columns: (transaction: Queryable) => Promise<Prisma.JobUpdateManyMutationInput>,
  ): Promise<void> {
    await this.runtime.database.prisma.$transaction(async (transaction) => {
      const where = whileCurrent(job);
      const { count } = await transaction.job.updateMany({ where, data: { programVersion: PROGRAM_VERSION } });
      if (count === 0) return;
      await transaction.job.updateMany({ where, data: await columns(transaction) });
      await markEnded(transaction, "job", job.id, status);
    });
  }
}

type Saving = (transaction: Queryable) => Promise<unknown>;
