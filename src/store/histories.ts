import type { PackedHistories } from "../calibration/histories/unpack.ts";
import { Prisma, type Queryable } from "./database.ts";

interface HistorySelection {
  scale: string;
  ratings: string[];
  /** Only the obligors in this sector. */
  sector?: string;
  /** Whether each obligor's sector is needed. */
  withSectors: boolean;
}

/**
 * The events on a scale that has `ratings`. Postgres only scans: grouping and sorting are several times faster on a
 * worker thread, and do not depend on its statistics.
 */
export async function loadHistories(
  database: Queryable,
  { scale, ratings, sector, withSectors }: HistorySelection,
): Promise<PackedHistories & { eventCount: number }> {
  const line = withSectors ? Prisma.sql`obligor_id || chr(9) || coalesce(sector, '')` : Prisma.sql`obligor_id`;
  const join = withSectors || sector !== undefined ? Prisma.sql`JOIN obligor ON id = obligor_id` : Prisma.empty;
  const inSector = sector === undefined ? Prisma.empty : Prisma.sql`AND sector = ${sector}`;
  const rows = await database.$queryRaw<{ eventCount: number; obligors: string; records: string }[]>`
    SELECT count(*)::int AS "eventCount",
           coalesce(string_agg(${line}, chr(10)), '') AS obligors,
           coalesce(encode(string_agg(int8send(
             ((day - date '1970-01-01')::bigint << 32) + 256 * cardinality(overruled) +
             coalesce(array_position(${ratings}::text[], rating), 0)
           ), ''), 'hex'), '') AS records
    FROM rating_event ${join} WHERE scale = ${scale} ${inSector}`;
  return { ...rows[0], ratings };
}
