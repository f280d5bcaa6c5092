import { containing, type Prisma } from "../../store/database.ts";
import { readPage, type PageRequest } from "../../store/pages.ts";
import type { Status } from "../../store/statuses.ts";
import type { Context } from "../context.ts";
import { LifeCycle } from "../jobs/life-cycle.ts";

export type RunStatus = Status;

/** The queue's name for the simulation of one block. */
export const BLOCK_TASK = "obligo_sweep_block";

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

export const RUNS = new LifeCycle({
  table: "run",
  task: BLOCK_TASK,
  read: (database, id): Promise<Run | null> => database.run.findUnique({ where: { id }, ...RUN_SUMMARY }),
  readStates: (database, ids) =>
    database.run.findMany({ where: { id: { in: ids } }, select: { id: true, status: true, blocksLeft: true } }),
  deleteEnded: async (transaction, id) => (await transaction.run.deleteMany({ where: { id } })).count > 0,
  // The finished scenarios stay.
  discardPartial: (transaction, runId) =>
    transaction.runBlock.deleteMany({ where: { runId, runScenario: { blocksLeft: { gt: 0 } } } }),
});

export const { describe: describeRun, noSuch: noSuchRun, require: requireRun } = RUNS;

/** A base that the user did not give is simulated too. */
export function blockCount(run: Pick<Run, "scenarioCount" | "baseNumber" | "blocksPerScenario">): number {
  return run.blocksPerScenario * (run.scenarioCount + (run.baseNumber === 0 ? 1 : 0));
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
