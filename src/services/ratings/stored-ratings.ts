import type { Day } from "../../common/days.ts";
import { badInput, inQuotes } from "../../common/errors.ts";
import { RatingMatcher } from "../../model/rating-symbols.ts";
import type { NameSpec } from "../../model/spec.ts";
import { readRatings, readSectors, type HeldRating } from "../../store/obligor-lookups.ts";
import type { Context } from "../context.ts";
import { describeScale, requireScale } from "./scales.ts";

interface Traits {
  /** Missing before the first rating and while withdrawn. */
  rating?: string;
  sector?: string;
}

export interface RatingSource {
  /** If omitted, each obligor's only scale. */
  scale?: string;
  asOf: Day;
  /** The ratings of the model that is to read them, if any. */
  modelRatings?: string[];
}

/** The stored sectors of `ids`, and their ratings if these are needed. Ids that are not stored have no entry. */
export async function storedTraits(
  context: Context,
  ids: readonly string[],
  { needRatings, ...source }: RatingSource & { needRatings: boolean },
): Promise<Map<string, Traits>> {
  const { sectors, ratings } = await loadTraits(context, ids, needRatings ? ids : [], source);
  return new Map([...sectors].map(([id, sector]) => [id, { sector: sector ?? undefined, rating: ratings.get(id) }]));
}

/** Fills in the sector of each name that gives none, and under a model with ratings its rating too. */
export async function completeNames(context: Context, names: NameSpec[], source: RatingSource): Promise<NameSpec[]> {
  const lacking = (trait: keyof Traits) => names.filter((name) => name[trait] === undefined).map(({ id }) => id);
  const { sectors, ratings } = await loadTraits(
    context,
    lacking("sector"),
    source.modelRatings ? lacking("rating") : [],
    source,
  );
  return names.map((name) => ({
    ...name,
    rating: name.rating ?? ratings.get(name.id),
    sector: name.sector ?? sectors.get(name.id) ?? undefined,
  }));
}

async function loadTraits(
  context: Context,
  sectorIds: readonly string[],
  ratingIds: readonly string[],
  source: RatingSource,
) {
  const [sectors, ratings] = await Promise.all([
    storedSectors(context, sectorIds),
    storedRatings(context, ratingIds, source),
  ]);
  return { sectors, ratings };
}

async function storedSectors(context: Context, ids: readonly string[]): Promise<Map<string, string | null>> {
  return new Map(JSON.parse(await sectorsAsJson(context, idsAsJson(ids))) as [string, string | null][]);
}

/** A pair of id and sector for each of the ids that is stored. */
export async function sectorsAsJson(context: Context, idsJson: string): Promise<string> {
  return idsJson === "[]" ? idsJson : readSectors(context.prisma, idsJson);
}

/** The ratings in force at `asOf`, of those of `ids` that have one. */
export async function storedRatings(
  context: Context,
  ids: readonly string[],
  source: RatingSource,
): Promise<Map<string, string>> {
  return new Map(JSON.parse(await ratingsAsJson(context, idsAsJson(ids), source)) as [string, string][]);
}

/** The same, as pairs of id and rating. */
export async function ratingsAsJson(context: Context, idsJson: string, source: RatingSource): Promise<string> {
  const { scale, asOf, modelRatings } = source;
  if (scale !== undefined) await requireScale(context, scale);
  if (idsJson === "[]") return idsJson;
  const { json, unclear, held } = await readRatings(context.prisma, idsJson, scale, asOf);
  if (unclear) {
    const [id, first, last] = unclear.map(inQuotes);
    throw badInput(`${id} has ratings on several scales, such as ${first} and ${last}. Name one in model.scale.`, {
      reason: "AMBIGUOUS_SCALE",
      path: "model.scale",
      values: { obligor: unclear[0], scales: unclear.slice(1) },
    });
  }
  if (modelRatings) refuseOtherDefault(held, modelRatings);
  return json;
}

/** Banks number their grades, so one label can be live on one scale and default on another. */
function refuseOtherDefault(held: HeldRating[], modelRatings: string[]): void {
  const matcher = new RatingMatcher(modelRatings);
  for (const { scale, rating, isDefault } of held) {
    const place = matcher.match(rating);
    if (place === undefined || isDefault === (place === modelRatings.length - 1)) continue;
    const [stored, modelled] = isDefault ? ["means default", "is live"] : ["is live", "means default"];
    throw badInput(
      `The stored rating ${inQuotes(rating)} ${stored} on the ${describeScale(scale)}, but ${modelled} in the model. ` +
        "Use a model on that scale's ratings, or give each obligor one of the model's.",
      { reason: "DIFFERENT_RATINGS", path: "model", values: { rating, scale } },
    );
  }
}

/** Postgres refuses JSON with half of a surrogate pair, and no stored id has one. */
export const idsAsJson = (ids: readonly string[]) => JSON.stringify(ids.filter((id) => !/[\0\p{Cs}]/u.test(id)));
