// What is stored about obligors. Long lists go in and come back as one JSON text each: Prisma takes far longer over
// 100,000 values.
import type { Day } from "../common/days.ts";
import { containing, Prisma, type Queryable } from "./database.ts";
import type { Obligor } from "./generated/client.ts";
import { readPage, type PageRequest } from "./pages.ts";

export async function readNames(database: Queryable, ids: readonly string[]): Promise<(string | null)[]> {
  const [{ json }] = await database.$queryRaw<{ json: string }[]>`
    SELECT json_agg(name ORDER BY place)::text AS json
    FROM json_array_elements_text(${JSON.stringify(ids)}::text::json) WITH ORDINALITY AS given (id, place)
    LEFT JOIN obligor USING (id)`;
  return JSON.parse(json) as (string | null)[];
}

/** Pairs of id and name, for those of a portfolio's obligors that have one. */
export async function readNamesInBook(database: Queryable, portfolioId: number): Promise<string> {
  const [{ json }] = await database.$queryRaw<{ json: string }[]>`
    SELECT coalesce(json_agg(json_build_array(id, name)), '[]')::text AS json FROM obligor
    WHERE name IS NOT NULL AND id IN (SELECT obligor_id FROM position WHERE portfolio_id = ${portfolioId})`;
  return json;
}

/** Pairs of id and sector. */
export async function readSectors(database: Queryable, idsJson: string): Promise<string> {
  const [{ json }] = await database.$queryRaw<{ json: string }[]>`
    SELECT coalesce(json_agg(json_build_array(id, sector)), '[]')::text AS json
    FROM json_array_elements_text(${idsJson}::text::json) AS given (id) JOIN obligor USING (id)`;
  return json;
}

/** A rating that some obligor holds. */
export interface HeldRating {
  scale: string;
  rating: string;
  isDefault: boolean;
}

/** Pairs of id and rating. Without a `scale`, `unclear` is an obligor that has several, followed by two of them. */
export async function readRatings(database: Queryable, idsJson: string, scale: string | undefined, asOf: Day) {
  const [ratings] = await database.$queryRaw<{ json: string; unclear: string[] | null; held: HeldRating[] }[]>`
    WITH given AS MATERIALIZED (
      SELECT id,
        coalesce(${scale ?? null}::text, (SELECT min(scale) FROM rating_event WHERE obligor_id = id)) AS first_scale,
        coalesce(${scale ?? null}::text, (SELECT max(scale) FROM rating_event WHERE obligor_id = id)) AS last_scale
      FROM json_array_elements_text(${idsJson}::text::json) AS given (id)
    ), found AS MATERIALIZED (
      SELECT * FROM given LEFT JOIN LATERAL (
        SELECT rating FROM rating_event WHERE obligor_id = id AND scale = first_scale AND day <= ${asOf}::date
        ORDER BY day DESC LIMIT 1
      ) AS latest ON true
    ), held AS (
      SELECT key AS scale, rating, rating = ratings[cardinality(ratings)] AS "isDefault"
      FROM (SELECT DISTINCT first_scale, rating FROM found WHERE rating IS NOT NULL) AS distinct_ratings
      JOIN rating_scale ON key = first_scale
    )
    SELECT coalesce(json_agg(json_build_array(id, rating)) FILTER (WHERE rating IS NOT NULL), '[]')::text AS json,
           min(ARRAY[id, first_scale, last_scale]) FILTER (WHERE first_scale <> last_scale) AS unclear,
           (SELECT coalesce(json_agg(held ORDER BY scale, rating), '[]') FROM held) AS held
    FROM found`;
  return ratings;
}

/** `{id, rating: "D"}` for each of a portfolio's guarantors that is in default on `asOf`, on any stored scale. */
export async function readGuarantorsInDefault(database: Queryable, portfolioId: number, asOf: Day): Promise<string> {
  const [{ json }] = await database.$queryRaw<{ json: string }[]>`
    SELECT coalesce(json_agg(json_build_object('id', obligor_id, 'rating', 'D')), '[]')::text AS json
    FROM (
      SELECT DISTINCT ON (obligor_id, scale) obligor_id, scale, rating FROM rating_event
      WHERE day <= ${asOf}::date
        AND obligor_id IN (SELECT guarantor_id FROM position WHERE portfolio_id = ${portfolioId})
      ORDER BY obligor_id, scale, day DESC
    ) AS latest JOIN rating_scale ON key = scale
    WHERE rating = ratings[cardinality(ratings)]`;
  return json;
}

interface ObligorSelection {
  search?: string;
  sector?: string;
  /** Only those with a history on this scale. */
  scale?: string;
  /** Only those with this rating on `scale`. */
  rated?: { rating: string; asOf: Day };
}

/** In SQL, because Prisma's filters cannot say "the latest event by a date". */
export function pageOfObligors(database: Queryable, selection: ObligorSelection, page: PageRequest) {
  const matches = Prisma.join([Prisma.sql`true`, ...conditions(selection)], " AND ");
  return readPage(
    page,
    [{ name: "id", type: "text" }],
    ({ take }, { after, before }) => database.$queryRaw<Obligor[]>`
      SELECT id, name, sector FROM obligor WHERE ${matches}
      ${after ? Prisma.sql`AND id > ${after[0]}` : Prisma.empty}
      ${before ? Prisma.sql`AND id < ${before[0]}` : Prisma.empty}
      ORDER BY id ${Prisma.raw(page.fromEnd ? "DESC" : "ASC")} LIMIT ${take}`,
    async () => {
      const [{ count }] = await database.$queryRaw<{ count: number }[]>`
        SELECT count(*)::int FROM obligor WHERE ${matches}`;
      return count;
    },
  );
}

function conditions({ search, sector, scale, rated }: ObligorSelection): Prisma.Sql[] {
  const found: Prisma.Sql[] = [];
  if (search !== undefined) {
    const pattern = `%${containing(search).contains}%`;
    found.push(Prisma.sql`(id ILIKE ${pattern} OR name ILIKE ${pattern})`);
  }
  if (sector !== undefined) found.push(Prisma.sql`sector = ${sector}`);
  if (scale === undefined) return found;
  const events = Prisma.sql`SELECT rating FROM rating_event WHERE obligor_id = id AND scale = ${scale}`;
  if (!rated) return [...found, Prisma.sql`EXISTS (${events})`];
  return [...found, Prisma.sql`(${events} AND day <= ${rated.asOf}::date ORDER BY day DESC LIMIT 1) = ${rated.rating}`];
}
