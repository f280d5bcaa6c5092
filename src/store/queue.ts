// The queue is graphile-worker's, in the same Postgres, so work is queued in the transaction that stores its subject.
// Only its documented SQL functions and its `jobs` view are used.
import { Logger, runMigrations } from "graphile-worker";
import pg from "pg";
import { Prisma } from "./generated/client.ts";
import { whileLocked } from "./locks.ts";
import { columnsOf, ensureSchema, USE_OWN_SCHEMA, withAdvice } from "./schemas.ts";

type Queryable = Prisma.TransactionClient;

/** What one worker takes on at a time: a block of a sweep, or a whole job. */
export interface QueueItem<Payload> {
  /** The id of the run or job. The items of one group can be dropped together. */
  group: number;
  /** Within the group. Adding an item again replaces it. */
  key: string;
  /** Lowest first. */
  priority: number;
  payload: Payload;
}

/** graphile-worker's own messages hold SQL and stacks. What matters of them is logged where it is handled. */
const SILENCE = new Logger(() => () => undefined);

export class Queue {
  private readonly schema: Prisma.Sql;
  /** For graphile-worker. A pooler cannot keep prepared statements. */
  readonly options;

  private constructor(schema: string) {
    this.schema = Prisma.raw(pg.escapeIdentifier(schema));
    this.options = { schema, noPreparedStatements: true, logger: SILENCE };
  }

  /** Creates or migrates the queue's tables. An installation that has a schema of its own keeps them there too. */
  static async install(pool: pg.Pool, ownSchema: string): Promise<Queue> {
    const queue = new Queue(ownSchema === "public" ? "graphile_worker" : ownSchema);
    await whileLocked(pool, "queue", async () => {
      await prepareSchema(pool, queue.options.schema);
      await runMigrations({ ...queue.options, pgPool: pool });
    }).catch(async (error: unknown) => {
      throw await withAdvice(pool, error, queue.options.schema);
    });
    return queue;
  }

  /** A task finds its whole `QueueItem` in graphile-worker's payload, so that it can add it again. */
  async add(transaction: Queryable, task: string, items: QueueItem<unknown>[]): Promise<void> {
    if (items.length === 0) return;
    await transaction.$executeRaw`
      SELECT count(*) FROM ${this.schema}.add_jobs(ARRAY(
        SELECT ROW(${task}::text, item, NULL, NULL, NULL, concat_ws(':', ${task}::text, item->>'group', item->>'key'),
                   least((item->>'priority')::int, 32767), NULL)::${this.schema}.job_spec
        FROM json_array_elements(${JSON.stringify(items)}::text::json) AS item))`;
  }

  /** Drops the items that no worker has taken. */
  async drop(transaction: Queryable, task: string, group: number): Promise<void> {
    await transaction.$executeRaw`
      SELECT count(*) FROM ${this.schema}.complete_jobs(ARRAY(
        SELECT id FROM ${this.schema}.jobs WHERE starts_with(key, ${`${task}:${group}:`})))`;
  }

  /** Those of `groups` that have no item, waiting or taken. */
  async missingGroups(database: Queryable, task: string, groups: number[]): Promise<number[]> {
    if (groups.length === 0) return [];
    const rows = await database.$queryRaw<{ id: number }[]>`
      SELECT wanted.id FROM unnest(${groups}::int[]) AS wanted (id) WHERE NOT EXISTS (
        SELECT FROM ${this.schema}.jobs WHERE task_identifier = ${task} AND split_part(key, ':', 2) = wanted.id::text)`;
    return rows.map(({ id }) => id);
  }

  /** Frees a worker's items at once. */
  async free(database: Queryable, worker: string): Promise<void> {
    await database.$executeRaw`SELECT ${this.schema}.force_unlock_workers(ARRAY[${worker}::text])`;
  }

  /** Frees the items that have been held for longer than `interval` by a worker without a heartbeat. */
  async freeAbandoned(database: Queryable, tasks: string[], interval: string): Promise<void> {
    await database.$executeRaw`
      SELECT ${this.schema}.force_unlock_workers(array_agg(DISTINCT locked_by)) FROM ${this.schema}.jobs
      WHERE task_identifier = ANY(${tasks}) AND locked_at < now() - ${interval}::interval
        AND locked_by NOT IN (SELECT id FROM worker)
      HAVING count(*) > 0`;
  }
}

/** With its table of migrations in place, graphile-worker needs no right to create schemas. */
async function prepareSchema(pool: pg.Pool, schema: string): Promise<void> {
  await ensureSchema(pool, schema);
  const table = `${pg.escapeIdentifier(schema)}.migrations`;
  const columns = await columnsOf(pool, schema, "migrations");
  if (columns.includes("ts")) return;
  if (columns.length > 0) throw new Error(`Another program has the table ${table}. ${USE_OWN_SCHEMA}`);
  await pool.query(`CREATE TABLE ${table} (
    id int PRIMARY KEY, ts timestamptz NOT NULL DEFAULT now(), breaking boolean NOT NULL DEFAULT false)`);
}
