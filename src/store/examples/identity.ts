// Tells the made-up examples from a user's own data.
import { readFileSync } from "node:fs";
import { Prisma, type Queryable } from "../database.ts";
import { packagePath } from "../package-files.ts";

export const EXAMPLE_AUTHOR = "example";
export const EXAMPLE_SCALES = ["example-letter", "example-letter-cycle"];
/** The action in the record of changes. */
export const EXAMPLES_REMOVED = "removeExamples";
const ID_PREFIX = "example:";
/** Release 0.1.0 stored the same examples on this scale, and without the prefix. */
export const OLD_SCALE = "sp-letter";

/** A condition on a row with the columns created_by and created_at. A user may give an API key the author's name. */
export const BY_EXAMPLE_AUTHOR = `(created_by = '${EXAMPLE_AUTHOR}' AND created_at <
  coalesce((SELECT created_at FROM api_key WHERE name = '${EXAMPLE_AUTHOR}'), 'infinity'))`;

/** The cells of an example file's rows, as release 0.1.0 had them. */
function oldRows(name: string): string[][] {
  const text = readFileSync(packagePath(`examples/data/${name}.csv`), "utf8").replaceAll(ID_PREFIX, "");
  const [, ...lines] = text.trim().split(/\r?\n/);
  return lines.map((line) => line.split(","));
}

export interface OldExamples {
  ids: string[];
  events: { obligor: string; day: string; symbol: string }[];
}

/** What release 0.1.0 stored as examples in this database. Nothing if it stored none, or they have been removed. */
export async function oldExamples(database: Queryable): Promise<OldExamples> {
  const [{ stored }] = await database.$queryRaw<{ stored: boolean }[]>`
    SELECT coalesce(bool_or(starts_with(subject, ${`rating scale "${OLD_SCALE}"`})), false)
           AND bool_or(action = 'loadExamples') AND NOT bool_or(action = ${EXAMPLES_REMOVED}) AS stored
    FROM change
    WHERE action IN ('loadExamples', ${EXAMPLES_REMOVED}) OR (actor = ${EXAMPLE_AUTHOR} AND action = 'importRatingHistory'
      AND id < (SELECT min(id) FROM change WHERE action = 'loadExamples'))`;
  if (!stored) return { ids: [], events: [] };
  const events = oldRows("rating_history").map(([obligor, , day, symbol]) => ({ obligor, day, symbol }));
  const borrowers = oldRows("loan_book").map(([, obligor]) => obligor);
  return { ids: [...new Set([...events.map(({ obligor }) => obligor), ...borrowers])], events };
}

/** A condition on the obligor's id in `column`. */
export const isExampleId = (column: "id" | "obligor_id", { ids }: OldExamples) =>
  Prisma.sql`(starts_with(${Prisma.raw(column)}, ${ID_PREFIX}) OR ${Prisma.raw(column)} IN (SELECT unnest(${ids}::text[])))`;

export interface ExampleMix {
  sector: string | null;
  madeUp: number;
  others: number;
}

/** By sector, how many of the obligors with a history on `scale` are made up. Empty if none is. */
export async function countExampleMix(database: Queryable, scale: string): Promise<ExampleMix[]> {
  const isExample = isExampleId("id", await oldExamples(database));
  const rated = Prisma.sql`obligor WHERE EXISTS (SELECT FROM rating_event WHERE obligor_id = id AND scale = ${scale})`;
  return database.$queryRaw<ExampleMix[]>`
    SELECT sector, count(*) FILTER (WHERE ${isExample})::int AS "madeUp",
           count(*) FILTER (WHERE NOT ${isExample})::int AS others
    FROM ${rated} AND EXISTS (SELECT FROM ${rated} AND ${isExample}) GROUP BY sector`;
}
