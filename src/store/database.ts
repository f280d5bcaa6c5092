import { PrismaPg } from "@prisma/adapter-pg";
import type pg from "pg";
import type { Logger } from "pino";
import { CONNECT_TIMEOUT_MS, createPool, requestedSchema } from "./connection.ts";
import { Prisma, PrismaClient } from "./generated/client.ts";
import { migrate, readMigrations } from "./migrate.ts";
import { Queue } from "./queue.ts";
import { currentSchema } from "./schemas.ts";

export { createPool, Prisma };

/** The client, or a transaction on it. */
export type Queryable = Prisma.TransactionClient;

export interface Database {
  prisma: PrismaClient;
  /** The connections under `prisma`, for what it cannot do. */
  pool: pg.Pool;
  /** The Postgres schema of Obligo's tables. */
  schema: string;
  queue: Queue;
  close(): Promise<void>;
}

/** An import of millions of rows is one transaction. */
const TRANSACTION_TIMEOUT_MS = 3_600_000;

/** Connects, and migrates Obligo's tables and the queue's. */
export async function openDatabase(url: string, log?: Logger): Promise<Database> {
  const pool = createPool(url, log);
  try {
    const applied = await migrate(pool, readMigrations(), requestedSchema(url));
    if (applied.length > 0) log?.info({ migrations: applied }, "Migrated the database.");
    const schema = (await currentSchema(pool))!;
    const queue = await Queue.install(pool, schema);
    const prisma = new PrismaClient({
      adapter: new PrismaPg(pool, { schema }),
      transactionOptions: { maxWait: CONNECT_TIMEOUT_MS, timeout: TRANSACTION_TIMEOUT_MS },
    });
    return { prisma, pool, schema, queue, close: () => prisma.$disconnect().then(() => pool.end()) };
  } catch (error) {
    await pool.end();
    throw error;
  }
}

/**
 * Call this before a bulk insert. A connection keeps its plan for checking a foreign key, and one that was made while
 * the parent table was small scans all of it for each row.
 */
export const forgetPlans = (transaction: Queryable) => transaction.$executeRaw`DISCARD PLANS`;

/** A warning may quote text that Postgres cannot hold: a NUL, or half of a surrogate pair. */
const storable = (_: string, part: unknown) =>
  typeof part === "string" ? part.replace(/\p{Cs}/gu, "\uFFFD").replaceAll("\0", "\uFFFD") : part;

/** Plain data for a Json column. */
export const asJson = (value: object) => JSON.parse(JSON.stringify(value, storable)) as Prisma.InputJsonValue;

/** Whether a write failed because another row refers to this one, or this one to a row that is gone. */
export const breaksReference = (error: unknown) =>
  error instanceof Prisma.PrismaClientKnownRequestError && error.code === "P2003";

/** A filter for text that holds `search` in any case. Prisma would pass % and _ on as wildcards. */
export const containing = (search: string) =>
  ({ contains: search.replace(/[\\%_]/g, "\\$&"), mode: "insensitive" }) as const;
