// A stored model's fields. They go in and out as JSON texts, because Prisma would go through every value.
import type pg from "pg";
import type { Queryable } from "./database.ts";

export interface ModelJson<Pieces extends Iterable<string> = string[]> {
  /** With an empty list in the place of any links. */
  fields: string;
  /** Consecutive slices of the links. */
  links: Pieces;
}

export async function writeModelJson(transaction: Queryable, id: number, json: ModelJson<Iterable<string>>) {
  await transaction.$executeRaw`UPDATE model SET spec = ${json.fields}::text::jsonb WHERE id = ${id}`;
  let number = 0;
  for (const piece of json.links) {
    await transaction.$executeRaw`
      INSERT INTO model_links (model_id, number, links_json) VALUES (${id}, ${number++}, ${piece})`;
  }
}

/** One statement, so that a model that is being deleted comes whole or not at all. */
export async function readModelJson(pool: pg.Pool, id: number): Promise<ModelJson | undefined> {
  const { rows } = await pool.query<{ json: string }>(
    `SELECT -1 AS number, spec::text AS json FROM model WHERE id = $1
     UNION ALL SELECT number, links_json FROM model_links WHERE model_id = $1
     ORDER BY number`,
    [id],
  );
  const [fields, ...links] = rows.map(({ json }) => json);
  return rows.length > 0 ? { fields, links } : undefined;
}
