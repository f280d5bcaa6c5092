// A stored version never changes, so its fields are read once and shared by every request. Nobody may alter them.
import { conflict } from "../../common/errors.ts";
import { listFromPieces } from "../../compute/long-lists.ts";
import type { LinkSpec, ModelSpec } from "../../model/spec.ts";
import type { Database } from "../../store/database.ts";
import { readModelJson } from "../../store/models.ts";
import type { Context } from "../context.ts";
import { Recent } from "../recent.ts";

/** A model's own fields, as they are stored. Only an estimated model has `unobservedRatings` of its own. */
export type ModelFields = Omit<ModelSpec, "termStructures"> & { scale?: string };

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
  const json = await readModelJson(pool, id);
  if (!json)
    throw conflict("The model was deleted meanwhile. Name another.", {
      reason: "DELETED_MEANWHILE",
      path: "model.base",
    });
  const links = json.links.length > 0 && { links: await listFromPieces<LinkSpec>(json.links) };
  const characters = json.links.reduce((total, { length }) => total + length, json.fields.length);
  const fields = { ...(JSON.parse(json.fields) as ModelFields), ...links };
  // Release 0.1.0 stored no `compounds`.
  fields.sectorEffects?.forEach((entry) => (entry.compounds ??= true));
  return { fields, characters };
}
