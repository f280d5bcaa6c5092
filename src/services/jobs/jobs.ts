// Stored jobs, as requests see them.
import DataLoader from "dataloader";
import { checkLabel } from "../../common/checks.ts";
import { conflict } from "../../common/errors.ts";
import { containing, Prisma, type Database, type Queryable } from "../../store/database.ts";
import { PROGRAM_VERSION } from "../../store/package-files.ts";
import { readPage, type PageRequest } from "../../store/pages.ts";
import { UNFINISHED, type Status } from "../../store/statuses.ts";
import { change, perRequest, type Context } from "../context.ts";
import type { JobKind } from "./job-kind.ts";
import { LifeCycle } from "./life-cycle.ts";

export const JOB_TASK = "obligo_job";

/** Prisma's arguments for a job without the columns that can be large. */
const SUMMARY = { omit: { inputJson: true, resultJson: true, file: true } } as const;
export type Job = Prisma.JobGetPayload<typeof SUMMARY>;

/** One try at a job: what the queue hands to a worker. */
export type JobTry = Pick<Job, "id" | "retries">;

export const JOBS = new LifeCycle({
  table: "job",
  task: JOB_TASK,
  read: (database, id): Promise<Job | null> => database.job.findUnique({ where: { id }, ...SUMMARY }),
  readStates: (database, ids) =>
    database.job.findMany({
      where: { id: { in: ids } },
      select: { id: true, status: true, retries: true, progress: true, stage: true },
    }),
  deleteEnded: async (transaction, id) =>
    (await transaction.job.deleteMany({ where: { id, status: { notIn: UNFINISHED } } })).count > 0,
});

export function queueJob({ queue }: Database, transaction: Queryable, { id, retries }: JobTry): Promise<void> {
  return queue.add(transaction, JOB_TASK, [{ group: id, key: String(retries), priority: 0, payload: { id, retries } }]);
}

/** Stores and queues a job whose input has been checked and pinned. `action` is the mutation's name. */
export async function startJob<Input>(
  context: Context,
  kind: JobKind<Input>,
  { action, input, name }: { action: string; input: Input; name?: string },
): Promise<Job> {
  const data = {
    kind: kind.name,
    name: name === undefined ? undefined : checkLabel("name", name),
    inputJson: JSON.stringify(input),
    programVersion: PROGRAM_VERSION,
    createdBy: context.actor.name,
  };
  return change<Job>(context, action, JOBS.describe, async (transaction) => {
    const job = await transaction.job.create({ data, ...SUMMARY });
    await queueJob(context.database, transaction, job);
    return job;
  });
}

export interface JobFilter {
  kind?: string;
  status?: Status;
  search?: string;
}

export function listJobs({ prisma }: Context, { kind, status, search }: JobFilter, page: PageRequest) {
  const where = { kind, status, name: search === undefined ? undefined : containing(search) };
  return readPage(
    page,
    [{ name: "id", type: "integer", descending: true }],
    (window): Promise<Job[]> => prisma.job.findMany({ ...window, where: { AND: [where, window.where] }, ...SUMMARY }),
    () => prisma.job.count({ where }),
  );
}

/** Queues a job that failed or was cancelled again, with the same id and input. */
export async function retryJob(context: Context, id: string): Promise<Job> {
  const found = await JOBS.require(context, id);
  const fresh = { status: "QUEUED", progress: 0, stage: null, error: Prisma.DbNull, startedAt: null, finishedAt: null };
  return change(context, "retryJob", JOBS.describe(found), async (transaction) => {
    const { count } = await transaction.job.updateMany({
      where: { id: found.id, status: { in: ["FAILED", "CANCELLED"] } },
      data: { ...fresh, retries: { increment: 1 } },
    });
    const job = await transaction.job.findUnique({ where: { id: found.id }, ...SUMMARY });
    if (!job) throw JOBS.noSuch(id);
    if (count === 0) {
      const cause = { reason: "NOT_RETRYABLE", path: "id", values: { id, status: job.status } };
      throw conflict(`The ${JOBS.describe(job)} is ${job.status}. Retry only one that failed or was cancelled.`, cause);
    }
    await queueJob(context.database, transaction, job);
    return job;
  });
}

const jsonIn = (column: "inputJson" | "resultJson") =>
  perRequest(
    ({ prisma }) =>
      new DataLoader(async (ids: readonly number[]) => {
        const select = { id: true, inputJson: column === "inputJson", resultJson: column === "resultJson" };
        const rows = await prisma.job.findMany({ where: { id: { in: [...ids] } }, select });
        const texts = new Map(rows.map((row) => [row.id, row[column]]));
        return ids.map((id) => JSON.parse(texts.get(id) ?? "null") as unknown);
      }),
  );
const [inputs, results] = [jsonIn("inputJson"), jsonIn("resultJson")];

/** Null for a job of another kind. */
export async function inputOf<Input>(context: Context, job: Job, kind: JobKind<Input>): Promise<Input | null> {
  return job.kind === kind.name ? ((await inputs(context).load(job.id)) as Input | null) : null;
}

/** Null for a job of another kind, and until it has succeeded. */
export async function resultOf<Result>(context: Context, job: Job, kind: JobKind<unknown, Result>) {
  const exists = job.kind === kind.name && job.status === "SUCCEEDED";
  return exists ? ((await results(context).load(job.id)) as Result | null) : null;
}

/** The document that a job made, if it has made one. */
export async function fileOf({ prisma }: Context, { id }: Job): Promise<Uint8Array | null> {
  return (await prisma.job.findUnique({ where: { id }, select: { file: true } }))?.file ?? null;
}
