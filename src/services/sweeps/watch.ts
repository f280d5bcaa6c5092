// Watching is polling, one query for all watchers. It needs nothing that a restart of Postgres would lose.
import DataLoader from "dataloader";
import type { Database } from "../../store/database.ts";
import type { Context } from "../context.ts";
import { findRun, isUnfinished, requireRun, type Run } from "./runs.ts";

const POLL_MS = 250;

type RunState = Pick<Run, "id" | "status" | "blocksLeft">;

const pollers = new WeakMap<Database, DataLoader<number, RunState | null>>();

/** A run's state at the next poll: null if it is gone, and undefined if the database did not answer. */
export function pollRun(database: Database, id: number): Promise<RunState | null | undefined> {
  const poller = pollers.get(database) ?? newPoller(database);
  pollers.set(database, poller);
  return poller.load(id).catch(() => undefined);
}

function newPoller({ prisma }: Database) {
  const load = async (ids: readonly number[]) => {
    const select = { id: true, status: true, blocksLeft: true };
    const rows = await prisma.run.findMany({ where: { id: { in: [...new Set(ids)] } }, select });
    const states = new Map(rows.map((row) => [row.id, row]));
    return ids.map((id) => states.get(id) ?? null);
  };
  return new DataLoader(load, { cache: false, batchScheduleFn: (poll) => setTimeout(poll, POLL_MS).unref() });
}

/** The run as it is now, then whenever it has moved on, until it has ended or the request does. */
export async function watchRun(context: Context, id: string): Promise<AsyncIterable<Run>> {
  return updatesOf(context, await requireRun(context, id));
}

async function* updatesOf(context: Context, run: Run): AsyncGenerator<Run> {
  yield run;
  while (isUnfinished(run) && !context.compute.signal.aborted) {
    const state = await pollRun(context.database, run.id);
    if (state === undefined || (state?.status === run.status && state.blocksLeft === run.blocksLeft)) continue;
    const found = await findRun(context, String(run.id)).catch(() => undefined);
    // A run can be cancelled and deleted between two polls.
    if (found !== undefined) yield (run = found ?? (await requireRun(context, String(run.id))));
  }
}
