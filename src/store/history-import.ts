// Writes the JSON of a `PackedHistory`.
import type { Day } from "../common/days.ts";
import { Prisma, type Queryable } from "./database.ts";

interface DayCounts {
  /** Rows of the file on days that are new or differ from what is stored. */
  records: number;
  /** Days on which the file differs from what is stored. */
  replaced: number;
}

const givenDays = (json: string) => Prisma.sql`(
  SELECT obligor, day, rating, symbol, coalesce(overruled, '{}') AS overruled
  FROM json_to_recordset(${json}::text::json) AS (obligor text, day date, rating text, symbol text, overruled text[])
) AS given`;

export async function upsertRatingDays(transaction: Queryable, scale: string, json: string): Promise<DayCounts> {
  // xmax is zero in a row that was inserted, and not in one that was updated.
  const [counts] = await transaction.$queryRaw<DayCounts[]>`
    WITH written AS (
      INSERT INTO rating_event AS stored (obligor_id, scale, day, rating, symbol, overruled)
      SELECT obligor, ${scale}, day, rating, symbol, overruled FROM ${givenDays(json)}
      ON CONFLICT (obligor_id, scale, day) DO UPDATE
      SET rating = excluded.rating, symbol = excluded.symbol, overruled = excluded.overruled
      WHERE (stored.rating, stored.symbol, stored.overruled)
            IS DISTINCT FROM (excluded.rating, excluded.symbol, excluded.overruled)
      RETURNING 1 + cardinality(overruled) AS records, xmax <> 0 AS replaced
    )
    SELECT coalesce(sum(records), 0)::int AS records, count(*) FILTER (WHERE replaced)::int AS replaced FROM written`;
  return counts;
}

/** What `upsertRatingDays` would answer, without writing. */
export async function compareRatingDays(database: Queryable, scale: string, json: string): Promise<DayCounts> {
  // The lateral join's limit keeps this to one look-up a row, whatever the planner takes the batch's size to be.
  const [counts] = await database.$queryRaw<DayCounts[]>`
    SELECT coalesce(sum(1 + cardinality(given.overruled)), 0)::int AS records, count(stored.symbol)::int AS replaced
    FROM ${givenDays(json)} LEFT JOIN LATERAL (
      SELECT * FROM rating_event WHERE obligor_id = given.obligor AND scale = ${scale} AND day = given.day LIMIT 1
    ) AS stored ON true
    WHERE (stored.rating, stored.symbol, stored.overruled)
          IS DISTINCT FROM (given.rating, given.symbol, given.overruled)`;
  return counts;
}

/** A stored default, on a day on which the file has its obligor alive. */
export interface DisputedDefault {
  obligor: string;
  day: Day;
}

/** Those from each obligor's first day in the file to its last. `defaulted` is the scale's default. */
export function findDisputedDefaults(database: Queryable, scale: string, defaulted: string, json: string) {
  return database.$queryRaw<DisputedDefault[]>`
    WITH spans AS MATERIALIZED (
      SELECT obligor, array_agg(day ORDER BY day) AS days, array_agg(rating ORDER BY day) AS ratings
      FROM ${givenDays(json)} GROUP BY obligor
    )
    SELECT obligor, to_char(day, 'YYYY-MM-DD') AS day FROM spans JOIN LATERAL (
      SELECT day FROM rating_event
      WHERE obligor_id = obligor AND scale = ${scale} AND day BETWEEN days[1] AND days[cardinality(days)]
        AND rating = ${defaulted} AND ratings[width_bucket(day, days)] <> ${defaulted}
      ORDER BY day LIMIT 1
    ) AS stored ON true ORDER BY obligor`;
}
