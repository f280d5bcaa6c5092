// A stored version never changes, so its fields are read once and shared by every request. Nobody may alter them.
import { conflict } from "../../common/errors.ts";
import { ITEMS_PER_PIECE, listFromPieces } from "../../compute/long-lists.ts";
import type { LinkSpec, ModelSpec } from "../../model/spec.ts";
import type { Database } from "../../store/database.ts";
import type { Context } from "../context.ts";
import { Recent } from "../recent.ts";

/** A model's own fields, as they are stored. */
export type ModelFields = Omit<ModelSpec, "unobservedRatings" | "termStructures"> & { scale?: string };

/** Of JSON. In memory, with the JSON that goes to threads, a model takes about three times that. */
const MOST_CHARACTERS = 40_000_000;

interface Loaded {
  fields: ModelFields;
  characters: number;
}

const recent = new WeakMap<Database, Recent<number, Loaded>>();

export async function storedFields({ database, compute }: Context, id: number): Promise<ModelFields> {
  const models = recent.get(database) ?? new Recent(MOST_CHARACTERS, ({ characters }: Loaded) => characters);
  recent.set(database, models);
  return (await compute.preliminaries.include(models.get(id, () => load(database, id)))).fields;
}

/** The links come in pieces, so that reading them never holds up the event loop. */
async function load({ pool }: Database, id: number): Promise<Loaded> {
  const { rows } = await pool.query<{ json: string }>(
    `SELECT -1 AS piece, jsonb_set(spec, '{links}', '[]', create_if_missing => false)::text AS json FROM model WHERE id = $1
     UNION ALL
     SELECT (place - 1) / $2, json_agg(link ORDER BY place)::text
     FROM model, jsonb_array_elements(spec -> 'links') WITH ORDINALITY AS links (link, place) WHERE id = $1 GROUP BY 1
     ORDER BY piece`,
    [id, ITEMS_PER_PIECE],
  );
  if (rows.length === 0)
    throw conflict("The model was deleted meanwhile. Name another.", {
      reason: "DELETED_MEANWHILE",
      path: "model.base",
    });
  const [rest, ...pieces] = rows.map(({ json }) => json);
  const links = pieces.length > 0 && { links: await listFromPieces<LinkSpec>(pieces) };
  const characters = rows.reduce((total, { json }) => total + json.length, 0);
  const fields = { ...(JSON.parse(rest) as ModelFields), ...links };
  // Release 0.1.0 stored no `compounds`.
  fields.sectorEffects?.forEach((entry) => (entry.compounds ??= true));
  return { fields, characters };
}
