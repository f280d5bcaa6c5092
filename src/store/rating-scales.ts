import type { Day } from "../common/days.ts";
import { Prisma, type Queryable } from "./database.ts";
import type { RatingScale } from "./generated/client.ts";

/** What is stored on one scale. */
export interface Coverage {
  obligorCount: number;
  eventCount: number;
  firstDate?: Day;
  lastDate?: Day;
}

export async function readCoverages(database: Queryable, scales: readonly string[]): Promise<Coverage[]> {
  const rows = await database.$queryRaw<(Coverage & { scale: string })[]>`
    SELECT scale, count(DISTINCT obligor_id)::int AS "obligorCount", count(*)::int AS "eventCount",
           to_char(min(day), 'YYYY-MM-DD') AS "firstDate", to_char(max(day), 'YYYY-MM-DD') AS "lastDate"
    FROM rating_event WHERE scale = ANY(${scales}::text[]) GROUP BY scale`;
  return scales.map((key) => rows.find(({ scale }) => scale === key) ?? { obligorCount: 0, eventCount: 0 });
}

/** Reads a scale, and locks it until the transaction ends: against changes (SHARE), or in order to change it (UPDATE). */
export async function readLockedScale(transaction: Queryable, key: string, lock: "SHARE" | "UPDATE") {
  const rows = await transaction.$queryRaw<RatingScale[]>`
    SELECT key, ratings, built_in AS "builtIn" FROM rating_scale WHERE key = ${key} FOR ${Prisma.raw(lock)}`;
  return rows.at(0);
}
