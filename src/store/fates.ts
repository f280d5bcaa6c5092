// When each obligor of a portfolio defaulted or lost its rating, as the stored histories say.
import type { Day } from "../common/days.ts";
import type { Fate } from "../portfolio/outlook.ts";
import type { Queryable } from "./database.ts";

interface FateQuery {
  portfolioId: number;
  /** Obligors that may matter without being in the portfolio. */
  sources: string[];
  /** All scales if omitted. */
  scale?: string;
  from: Day;
  to: Day;
}

/** The rows come back as one JSON text, which is far faster than Prisma's own reading. */
export async function loadFates(
  database: Queryable,
  { portfolioId, sources, scale, from, to }: FateQuery,
): Promise<Fate[]> {
  const [{ json }] = await database.$queryRaw<{ json: string }[]>`
    WITH wanted AS (
      SELECT unnest(ARRAY[obligor_id, guarantor_id]) AS id FROM position WHERE portfolio_id = ${portfolioId}
      UNION SELECT unnest(${sources}::text[])
    ), by_scale AS (
      SELECT obligor_id,
             min(day) FILTER (WHERE day > ${from}::date AND rating = ratings[cardinality(ratings)]) AS defaulted_on,
             max(day) FILTER (WHERE rating IS NOT NULL) AS last_rated,
             array_agg(day ORDER BY day) FILTER (WHERE rating IS NULL) AS withdrawals
      FROM rating_event JOIN wanted ON id = obligor_id JOIN rating_scale ON key = scale
      WHERE day <= ${to}::date AND scale = coalesce(${scale ?? null}::text, scale)
      GROUP BY obligor_id, scale
    ), ends AS (
      SELECT obligor_id, defaulted_on,
             (SELECT min(day) FROM unnest(withdrawals) AS day WHERE last_rated IS NULL OR day > last_rated) AS withdrawn_on
      FROM by_scale
    ), fates AS (
      SELECT obligor_id AS obligor, min(defaulted_on) AS "defaultedOn",
             CASE WHEN every(withdrawn_on IS NOT NULL) THEN max(withdrawn_on) END AS "withdrawnOn"
      FROM ends GROUP BY obligor_id
    )
    SELECT coalesce(json_agg(fates), '[]')::text AS json FROM fates`;
  return JSON.parse(json) as Fate[];
}
