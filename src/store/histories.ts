import type { Day } from "../common/days.ts";
import type { Queryable } from "./database.ts";

export interface StoredHistories {
  /** The scale's, at the moment of reading. */
  ratings: string[];
  /** Of a `History[]`. One string passes to a thread without holding up this one. */
  json: string;
  eventCount: number;
  sectorCount: number;
}

/** Every history on a scale, or those of one sector. Undefined if there is no such scale. */
export async function loadHistories(
  database: Queryable,
  { scale, sector, to }: { scale: string; sector?: string; to: Day },
): Promise<StoredHistories | undefined> {
  const rows = await database.$queryRaw<StoredHistories[]>`
    SELECT rating_scale.ratings, packed.* FROM rating_scale, LATERAL (
      SELECT coalesce(json_agg(history), '[]')::text AS json,
             coalesce(sum(cardinality(history.days)), 0)::int AS "eventCount",
             count(DISTINCT history.sector)::int AS "sectorCount"
      FROM (
        SELECT sector, days, ratings, overruled FROM obligor JOIN (
          SELECT obligor_id,
                 array_agg(day - date '1970-01-01' ORDER BY day) AS days,
                 array_agg(coalesce(array_position(rating_scale.ratings, rating), 0) - 1 ORDER BY day) AS ratings,
                 coalesce(sum(cardinality(overruled)) FILTER (WHERE day <= ${to}::date), 0) AS overruled
          FROM rating_event WHERE scale = ${scale} GROUP BY obligor_id
        ) AS events ON obligor_id = id
        WHERE ${sector ?? null}::text IS NULL OR sector = ${sector ?? null}
      ) AS history
    ) AS packed
    WHERE key = ${scale}`;
  return rows.at(0);
}
