import { conflict, notFound, quote } from "../../common/errors.ts";
import { dropJobs, installQueue } from "../../jobs/queue.ts";
import { containing, type Prisma } from "../../store/database.ts";
import { readPage, type PageRequest } from "../../store/pages.ts";
import { change, type Context } from "../context.ts";

export type RunStatus = "QUEUED" | "RUNNING" | "SUCCEEDED" | "FAILED" | "CANCELLED";

/** The queue's name for the simulation of one block. */
export const BLOCK_TASK = "obligo_sweep_block";
export const UNFINISHED = ["QUEUED", "RUNNING"];

const VERSION = { select: { key: true, version: true } } as const;

/** Prisma's arguments for a run without its pinned inputs, which can be large. */
export const RUN_SUMMARY = {
  omit: { modelsJson: true, obligorsJson: true },
  include: {
    portfolio: VERSION,
    model: VERSION,
    calibration: VERSION,
    revaluationModel: VERSION,
    revaluationCalibration: VERSION,
    scenarioSet: VERSION,
  },
} as const;

export type Run = Prisma.RunGetPayload<typeof RUN_SUMMARY>;

export interface RunFilter {
  status?: RunStatus;
  portfolio?: string;
  search?: string;
}

export const isUnfinished = ({ status }: { status: string }) => UNFINISHED.includes(status);
export const describeRun = ({ id }: { id: number }) => `run ${id}`;
export const noSuchRun = (id: string) => notFound(`There is no run ${quote(id)}. Query runs for those that exist.`);

/** A base that the user did not give is simulated too. */
export function blockCount(run: Pick<Run, "scenarioCount" | "baseNumber" | "blocksPerScenario">): number {
  return run.blocksPerScenario * (run.scenarioCount + (run.baseNumber === 0 ? 1 : 0));
}

export async function findRun({ prisma }: Context, id: string): Promise<Run | null> {
  if (String(Number(id) | 0) !== id) return null;
  return prisma.run.findUnique({ where: { id: Number(id) }, ...RUN_SUMMARY });
}

export async function requireRun(context: Context, id: string): Promise<Run> {
  const run = await findRun(context, id);
  if (!run) throw noSuchRun(id);
  return run;
}

export function listRuns({ prisma }: Context, { status, portfolio, search }: RunFilter, page: PageRequest) {
  const where = { status, portfolio: { key: portfolio }, name: search === undefined ? undefined : containing(search) };
  return readPage(
    page,
    [{ name: "id", type: "integer", descending: true }],
    (window): Promise<Run[]> =>
      prisma.run.findMany({ ...window, where: { AND: [where, window.where] }, ...RUN_SUMMARY }),
    () => prisma.run.count({ where }),
  );
}

/** Keeps the finished scenarios. A run that has ended stays as it is. */
export async function cancelRun(context: Context, id: string): Promise<Run> {
  const run = await requireRun(context, id);
  if (!isUnfinished(run)) return run;
  await installQueue(context.database);
  await change(context, "cancelRun", describeRun(run), async (transaction) => {
    await transaction.$executeRaw`
      UPDATE run SET status = 'CANCELLED', finished_at = now() WHERE id = ${run.id} AND status = ANY(${UNFINISHED})`;
    await transaction.runBlock.deleteMany({ where: { runId: run.id, runScenario: { blocksLeft: { gt: 0 } } } });
    await dropJobs(transaction, BLOCK_TASK, run.id);
  });
  return requireRun(context, id);
}

export async function deleteRun(context: Context, id: string): Promise<boolean> {
  const run = await requireRun(context, id);
  if (isUnfinished(run)) throw conflict(`The ${describeRun(run)} has not ended. Cancel it first.`);
  await change(context, "deleteRun", describeRun(run), async (transaction) => {
    const { count } = await transaction.run.deleteMany({ where: { id: run.id } });
    if (count === 0) throw noSuchRun(id);
  });
  return true;
}
