// What runs and jobs have in common: how one is found, watched, cancelled, deleted, and queued again after a restore.
// Watching is polling, one query for all watchers. It needs nothing that a restart of Postgres would lose.
import DataLoader from "dataloader";
import { conflict, notFound, inQuotes } from "../../common/errors.ts";
import type { Database, Queryable } from "../../store/database.ts";
import { isUnfinished, markEnded, unfinishedIds, type StatusTable } from "../../store/statuses.ts";
import { change, type Context } from "../context.ts";

const POLL_MS = 250;

interface Tracked {
  id: number;
  status: string;
}

interface Subject<Row extends State, State extends Tracked> {
  /** It is also the word for one in messages. */
  table: StatusTable;
  /** The queue's name for its work. */
  task: string;
  read(database: Queryable, id: number): Promise<Row | null>;
  /** The few columns that change as the work moves on. */
  readStates(database: Queryable, ids: number[]): Promise<State[]>;
  /** Says whether there was such a row, and it had ended. */
  deleteEnded(transaction: Queryable, id: number): Promise<boolean>;
  /** Removes what cancelled work leaves half done. */
  discardPartial?(transaction: Queryable, id: number): Promise<unknown>;
}

export class LifeCycle<Row extends State, State extends Tracked> {
  private readonly pollers = new WeakMap<Database, DataLoader<number, State | null>>();

  constructor(private readonly subject: Subject<Row, State>) {}

  readonly describe = ({ id }: { id: number }) => `${this.subject.table} ${id}`;

  readonly noSuch = (id: string) => {
    const { table } = this.subject;
    return notFound(`There is no ${table} ${inQuotes(id)}. Query ${table}s for those that exist.`, {
      reason: `NO_SUCH_${table.toUpperCase()}`,
      path: "id",
      values: { id },
    });
  };

  readonly find = async ({ prisma }: Context, id: string): Promise<Row | null> =>
    String(Number(id) | 0) === id ? this.subject.read(prisma, Number(id)) : null;

  readonly require = async (context: Context, id: string): Promise<Row> => {
    const row = await this.find(context, id);
    if (!row) throw this.noSuch(id);
    return row;
  };

  /** One that has ended stays as it is. `action` names the mutation in the record of changes. */
  async cancel(context: Context, action: string, id: string): Promise<Row> {
    const row = await this.require(context, id);
    if (!isUnfinished(row)) return row;
    await change(context, action, this.describe(row), async (transaction) => {
      await markEnded(transaction, this.subject.table, row.id, "CANCELLED");
      await this.subject.discardPartial?.(transaction, row.id);
      await context.database.queue.drop(transaction, this.subject.task, row.id);
    });
    return this.require(context, id);
  }

  async delete(context: Context, action: string, id: string): Promise<boolean> {
    const row = await this.require(context, id);
    if (isUnfinished(row)) {
      const cause = { reason: "NOT_ENDED", path: "id", values: { id, status: row.status } };
      throw conflict(`The ${this.describe(row)} has not ended. Cancel it first.`, cause);
    }
    const deleted = async (transaction: Queryable) => {
      if (!(await this.subject.deleteEnded(transaction, row.id))) throw this.noSuch(id);
      return true;
    };
    return change(context, action, this.describe(row), deleted);
  }

  /** The ids of those that are unfinished but have nothing in the queue, which a backup does not hold. */
  async missingFromQueue({ prisma, queue }: Database): Promise<number[]> {
    return queue.missingGroups(prisma, this.subject.task, await unfinishedIds(prisma, this.subject.table));
  }

  /** The state at the next poll: null if the row is gone, and undefined if the database did not answer. */
  poll(database: Database, id: number): Promise<State | null | undefined> {
    const poller = this.pollers.get(database) ?? this.newPoller(database);
    this.pollers.set(database, poller);
    return poller.load(id).catch(() => undefined);
  }

  /** The row as it is now, then whenever it has moved on, until it has ended or the request does. */
  async watch(context: Context, id: string): Promise<AsyncIterable<Row>> {
    return this.updatesOf(context, await this.require(context, id));
  }

  private async *updatesOf(context: Context, row: Row): AsyncGenerator<Row> {
    const id = String(row.id);
    yield row;
    while (isUnfinished(row) && !context.compute.signal.aborted) {
      const state = await this.poll(context.database, row.id);
      if (state === undefined || (state && agrees(row, state))) continue;
      const found = await this.find(context, id).catch(() => undefined);
      // It can be cancelled and deleted between two polls.
      if (found !== undefined) yield (row = found ?? (await this.require(context, id)));
    }
  }

  private newPoller({ prisma }: Database) {
    const load = async (ids: readonly number[]) => {
      const states = new Map((await this.subject.readStates(prisma, [...new Set(ids)])).map((row) => [row.id, row]));
      return ids.map((id) => states.get(id) ?? null);
    };
    return new DataLoader(load, { cache: false, batchScheduleFn: (poll) => setTimeout(poll, POLL_MS).unref() });
  }
}

const agrees = <State extends object>(row: State, state: State) =>
  (Object.keys(state) as (keyof State)[]).every((column) => row[column] === state[column]);
