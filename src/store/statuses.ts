// The statuses through which runs and jobs pass. Every time is the database's, so the workers' clocks do not matter.
import { Prisma, type Queryable } from "./database.ts";

export type Status = "QUEUED" | "RUNNING" | "SUCCEEDED" | "FAILED" | "CANCELLED";

/** The tables whose rows have a status. */
export type StatusTable = "run" | "job";

export const UNFINISHED = ["QUEUED", "RUNNING"];

export const isUnfinished = ({ status }: { status: string }) => UNFINISHED.includes(status);

export async function markRunning(database: Queryable, table: StatusTable, id: number): Promise<void> {
  await database.$executeRaw`
    UPDATE ${Prisma.raw(table)} SET status = 'RUNNING', started_at = now() WHERE id = ${id} AND status = 'QUEUED'`;
}

/** One that has ended stays as it is. */
export async function markEnded(database: Queryable, table: StatusTable, id: number, status: Status): Promise<void> {
  await database.$executeRaw`
    UPDATE ${Prisma.raw(table)} SET status = ${status}, finished_at = clock_timestamp()
    WHERE id = ${id} AND status = ANY(${UNFINISHED})`;
}

export async function unfinishedIds(database: Queryable, table: StatusTable): Promise<number[]> {
  const rows = await database.$queryRaw<{ id: number }[]>`
    SELECT id FROM ${Prisma.raw(table)} WHERE status = ANY(${UNFINISHED})`;
  return rows.map(({ id }) => id);
}
