import { checkLabel } from "../../common/checks.ts";
import { badInput, conflict, listSome, notFound, inQuotes } from "../../common/errors.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { checkRatings } from "../../model/generator.ts";
import { isDefaultSymbol, isWithdrawal, matchRating } from "../../model/rating-symbols.ts";
import { containing, type Queryable } from "../../store/database.ts";
import type { RatingScale } from "../../store/generated/client.ts";
import { readPage, type PageRequest } from "../../store/pages.ts";
import { readLockedScale } from "../../store/rating-scales.ts";
import { change, type Context } from "../context.ts";

export type { RatingScale };

export const describeScale = (key: string) => `rating scale ${inQuotes(key)}`;

export const sameRatings = (a: string[], b: string[]) =>
  a.length === b.length && a.every((rating, i) => rating === b[i]);

export const missingScale = (key: string) =>
  notFound(`There is no ${describeScale(key)}. Pick one from ratingScales, or make it with saveRatingScale.`, {
    reason: "UNKNOWN_SCALE",
    path: "scale",
    values: { key },
  });

export const findScale = (context: Context, key: string) => context.prisma.ratingScale.findUnique({ where: { key } });

export async function requireScale(context: Context, key: string): Promise<RatingScale> {
  const scale = await findScale(context, key);
  if (!scale) throw missingScale(key);
  return scale;
}

/** The scale's own label for `symbol`. */
export function requireRating({ key, ratings }: RatingScale, symbol: string): string {
  const place = matchRating(symbol, ratings);
  if (place !== undefined) return ratings[place];
  throw badInput(`rating ${inQuotes(symbol)} is not on the ${describeScale(key)}. Use one of ${ratings.join(", ")}.`, {
    reason: "UNKNOWN_RATING",
    path: "rating",
    values: { value: symbol, ratings },
  });
}

/** Refuses to go on if `scale` has changed since it was read, and keeps it as it is until the transaction ends. */
export async function holdScale(transaction: Queryable, scale: Omit<RatingScale, "builtIn">): Promise<void> {
  const held = await readLockedScale(transaction, scale.key, "SHARE");
  if (held && sameRatings(held.ratings, scale.ratings)) return;
  throw conflict(`The ${describeScale(scale.key)} was changed meanwhile. Try again.`, {
    reason: "CHANGED_MEANWHILE",
    path: "scale",
    values: { key: scale.key },
  });
}

export function listScales(context: Context, search: string | undefined, page: PageRequest) {
  const { ratingScale } = context.prisma;
  const where = { key: search === undefined ? undefined : containing(search) };
  return readPage(
    page,
    [{ name: "key", type: "text" }],
    (window) => ratingScale.findMany({ ...window, where: { AND: [where, window.where] } }),
    () => ratingScale.count({ where }),
  );
}

/** Labels that mean something else on this scale than they usually do. */
export function scaleWarnings(ratings: string[]): Notice[] {
  const doubt = (meaning: string) => (value: string) =>
    caution(`${inQuotes(value)} is ${meaning}.`, { reason: "UNUSUAL_LABEL", path: "ratings", values: { value } });
  return [
    ...ratings.filter(isWithdrawal).map(doubt("a rating on this scale, not a withdrawal")),
    ...ratings.slice(0, -1).filter(isDefaultSymbol).map(doubt("a live rating: only the last one is default")),
  ];
}

export function checkScale(field: string, ratings: string[]): string[] {
  checkRatings(field, ratings);
  const last = ratings[ratings.length - 1];
  if (!isWithdrawal(last) || !ratings.some(isDefaultSymbol)) return ratings;
  throw badInput(
    `${field} ends in ${inQuotes(last)}, which would be default. Leave it out: withdrawals need no label.`,
    {
      reason: "WITHDRAWAL_AS_DEFAULT",
      path: field,
      values: { value: last },
    },
  );
}

export function saveRatingScale(context: Context, key: string, ratings: string[]): Promise<RatingScale> {
  checkLabel("key", key);
  checkScale("ratings", ratings);
  return change(context, "saveRatingScale", describeScale(key), async (transaction) => {
    await transaction.ratingScale.createMany({ data: [{ key, ratings }], skipDuplicates: true });
    const stored = await lockScale(transaction, key);
    if (sameRatings(stored.ratings, ratings)) return stored;
    refuseBuiltIn(stored);
    await refuseNewMeanings(transaction, stored, ratings);
    return transaction.ratingScale.update({ where: { key }, data: { ratings } });
  });
}

export function deleteRatingScale(context: Context, key: string, withHistories: boolean): Promise<boolean> {
  return change(context, "deleteRatingScale", describeScale(key), async (transaction) => {
    refuseBuiltIn(await lockScale(transaction, key));
    const where = { scale: key };
    const user = await transaction.calibration.findFirst({ where, select: { key: true } });
    if (user)
      throw conflict(`The ${describeScale(key)} is used by calibration ${inQuotes(user.key)}. Delete that first.`, {
        reason: "IN_USE",
        path: "key",
        values: { key, calibration: user.key },
      });
    if (!withHistories && (await transaction.ratingEvent.findFirst({ where }))) {
      throw conflict(`The ${describeScale(key)} has rating histories. To delete them too, pass withHistories: true.`, {
        reason: "HAS_HISTORIES",
        path: "withHistories",
        values: { key },
      });
    }
    await transaction.ratingEvent.deleteMany({ where });
    await transaction.ratingScale.delete({ where: { key } });
    return true;
  });
}

async function lockScale(transaction: Queryable, key: string): Promise<RatingScale> {
  const scale = await readLockedScale(transaction, key, "UPDATE");
  if (!scale) throw missingScale(key);
  return scale;
}

function refuseBuiltIn({ key, builtIn }: RatingScale): void {
  if (builtIn)
    throw conflict(`The ${describeScale(key)} is built in and stays as it is. Use a key of your own.`, {
      reason: "BUILT_IN",
      path: "key",
      values: { key },
    });
}

/** A scale may change as long as every stored record reads as it did, and as live or defaulted as it was. */
async function refuseNewMeanings(transaction: Queryable, stored: RatingScale, ratings: string[]): Promise<void> {
  const records = await transaction.ratingEvent.groupBy({ by: ["symbol", "rating"], where: { scale: stored.key } });
  const changed = records.filter(({ symbol, rating }) => {
    if (rating === null) return ratings.includes(symbol);
    const place = matchRating(symbol, ratings);
    if (place === undefined || ratings[place] !== rating) return true;
    return (rating === ratings.at(-1)) !== (rating === stored.ratings.at(-1));
  });
  if (changed.length === 0) return;
  const symbols = listSome(changed.map(({ symbol }) => inQuotes(symbol)).sort());
  throw conflict(
    `The ${describeScale(stored.key)} has records of ${symbols}, whose meaning these ratings would change. ` +
      "Save them under a new key, and import the histories there.",
    { reason: "MEANINGS_WOULD_CHANGE", path: "ratings", values: { symbols: changed.map(({ symbol }) => symbol) } },
  );
}
