// What a book leaves to the stored obligors. There may be a million, so they pass the event loop only as JSON.
import { WORK_PER, WORK_SIZE } from "../../common/work.ts";
import type { Charged } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import type { BookInputs, StoredObligor } from "../../portfolio/inputs.ts";
import { missingTraits } from "../../portfolio/roster.ts";
import type { Context } from "../context.ts";
import { idsAsJson, ratingsAsJson, sectorsAsJson, type RatingSource } from "../ratings/stored-ratings.ts";

type Book = Omit<BookInputs, "obligorsJson">;

const FIND_MISSING = threadTask("services/risk/stored-obligors", missingIds);
const JOIN_TRAITS = threadTask("services/risk/stored-obligors", joinTraits);

/** The JSON of a `StoredObligor[]`. */
export async function loadObligorsJson(
  context: Context,
  charged: Charged,
  book: Book,
  { needRatings, ...source }: RatingSource & { needRatings: boolean },
): Promise<string> {
  const missing = await charged.plan(FIND_MISSING, book);
  const [sectors, ratings] = await Promise.all([
    sectorsAsJson(context, missing.sector),
    ratingsAsJson(context, needRatings ? missing.rating : "[]", source),
  ]);
  const traits = { sectors, ratings, outsiders: missing.outsiders };
  const isShort =
    WORK_PER.requestByte * (sectors.length + ratings.length + missing.outsiders.length) <= WORK_SIZE.eventLoop;
  return isShort ? joinTraits(traits) : charged.plan(JOIN_TRAITS, traits);
}

export function missingIds(book: Book) {
  const { sector, rating, outsiders } = missingTraits(book);
  return {
    sector: idsAsJson([...sector, ...outsiders]),
    rating: idsAsJson([...rating, ...outsiders]),
    outsiders: idsAsJson(outsiders),
  };
}

export function joinTraits(json: Record<"sectors" | "ratings" | "outsiders", string>): string {
  const sectors = new Map(JSON.parse(json.sectors) as [string, string | null][]);
  const ratings = new Map(JSON.parse(json.ratings) as [string, string][]);
  const outsiders = (JSON.parse(json.outsiders) as string[]).filter((id) => sectors.has(id));
  const ids = new Set([...outsiders, ...ratings.keys()]);
  for (const [id, sector] of sectors) if (sector !== null) ids.add(id);
  return JSON.stringify(
    [...ids].map((id): StoredObligor => ({ id, rating: ratings.get(id), sector: sectors.get(id) ?? undefined })),
  );
}
