import type { PackedHistories } from "../calibration/histories/unpack.ts";
import { Prisma, type Queryable } from "./database.ts";

export interface HistorySelection {
  scale: string;
  /** Only the obligors in this sector. */
  sector?: string;
  /** Whether each obligor's sector is needed. */
  withSectors: boolean;
}

/**
 * The events on a scale, with its ratings at that moment, or undefined if there is no such scale. Postgres only
 * scans: grouping and sorting are several times faster on a worker thread, whatever its statistics say.
 */
export async function loadHistories(database: Queryable, { scale, sector, withSectors }: HistorySelection) {
  const joined = withSectors || sector !== undefined;
  const rows = await database.$queryRaw<(PackedHistories & { eventCount: number })[]>`
    SELECT ratings, packed.* FROM rating_scale, LATERAL (
      SELECT count(*)::int AS "eventCount",
        coalesce(string_agg(obligor_id ${withSectors ? Prisma.sql`|| E'\\t' || coalesce(sector, '')` : Prisma.empty}, E'\\n'), '') AS obligors,
        encode(coalesce(string_agg(
          int4send(day - date '1970-01-01') ||
          int4send(256 * cardinality(overruled) + coalesce(array_position(ratings, rating), 0)), ''), ''), 'hex') AS records
      FROM rating_event ${joined ? Prisma.sql`JOIN obligor ON id = obligor_id` : Prisma.empty}
      WHERE scale = ${scale} ${sector === undefined ? Prisma.empty : Prisma.sql`AND sector = ${sector}`}
    ) AS packed
    WHERE key = ${scale}`;
  return rows.at(0);
}
