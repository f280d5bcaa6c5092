import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import type { Logger } from "pino";
import { Prisma, PrismaClient } from "./generated/client.ts";
import { migrate } from "./migrate.ts";

export { Prisma };

/** The client, or a transaction on it. */
export type Queryable = Prisma.TransactionClient;

export interface Database {
  prisma: PrismaClient;
  /** The connections under `prisma`, for what it cannot do. */
  pool: pg.Pool;
  close(): Promise<void>;
}

const CONNECTIONS = 16;
const CONNECT_TIMEOUT_MS = 10_000;
/** An import of millions of rows is one transaction. */
const TRANSACTION_TIMEOUT_MS = 3_600_000;

export function createPool(url: string, log?: Logger): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    max: CONNECTIONS,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    application_name: "obligo",
    keepAlive: true,
  });
  // Without listeners, a Postgres restart would end the process. A query in flight gets its own error.
  pool.on("error", (error) => log?.warn({ reason: error.message }, "A database connection was lost."));
  pool.on("connect", (client) => client.on("error", () => undefined));
  return pool;
}

/** Connects and migrates. */
export async function openDatabase(url: string, log?: Logger): Promise<Database> {
  const pool = createPool(url, log);
  try {
    const applied = await migrate(pool);
    if (applied.length > 0) log?.info({ migrations: applied }, "Migrated the database.");
  } catch (error) {
    await pool.end();
    throw error;
  }
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { maxWait: CONNECT_TIMEOUT_MS, timeout: TRANSACTION_TIMEOUT_MS },
  });
  return { prisma, pool, close: () => prisma.$disconnect().then(() => pool.end()) };
}

/**
 * Call this before a bulk insert. A connection keeps its plan for checking a foreign key, and one that was made while
 * the parent table was small scans all of it for each row.
 */
export const forgetPlans = (transaction: Queryable) => transaction.$executeRaw`DISCARD PLANS`;

/** Plain data for a Json column. Prisma's type for one does not accept interfaces. */
export const asJson = (value: object) => value as Prisma.InputJsonValue;

/** Whether a write failed because another row refers to this one, or this one to a row that is gone. */
export const breaksReference = (error: unknown) =>
  error instanceof Prisma.PrismaClientKnownRequestError && error.code === "P2003";

/** A filter for text that holds `search` in any case. Prisma would pass % and _ on as wildcards. */
export const containing = (search: string) =>
  ({ contains: search.replace(/[\\%_]/g, "\\$&"), mode: "insensitive" }) as const;
