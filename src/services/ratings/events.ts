import { checkLabel } from "../../common/checks.ts";
import { dateOf, dayOf, type Day } from "../../common/days.ts";
import { notFound } from "../../common/errors.ts";
import { groupBy } from "../../common/lists.ts";
import { caution } from "../../common/notices.ts";
import { isWithdrawal, matchRating } from "../../model/rating-symbols.ts";
import type { RatingEvent as EventRow } from "../../store/generated/client.ts";
import { readCoverages } from "../../store/rating-scales.ts";
import { change, type Context } from "../context.ts";
import { describeObligor } from "./obligors.ts";
import { describeScale, holdScale, requireRating, requireScale } from "./scales.ts";

export type { Coverage } from "../../store/rating-scales.ts";

export interface EventReference {
  obligor: string;
  scale: string;
  date: Day;
}

export type RatingEvent = EventReference & Pick<EventRow, "rating" | "symbol" | "overruled">;

const fromRow = ({ obligorId, day, ...rest }: EventRow): RatingEvent => ({
  ...rest,
  obligor: obligorId,
  date: dayOf(day),
});

const keyOf = ({ obligor, scale, date }: EventReference) => ({ obligorId: obligor, scale, day: dateOf(date) });

const describeEvent = ({ obligor, scale, date }: EventReference) =>
  `record of ${describeObligor(obligor)} for ${date} on the ${describeScale(scale)}`;

/** For each of `ids`, its events by date: on one scale, or on all. */
export async function histories(context: Context, ids: readonly string[], scale?: string): Promise<RatingEvent[][]> {
  if (scale !== undefined) await requireScale(context, scale);
  const rows = await context.prisma.ratingEvent.findMany({
    where: { obligorId: { in: [...ids] }, scale },
    orderBy: [{ day: "asc" }, { scale: "asc" }],
  });
  const events = groupBy(rows.map(fromRow), ({ obligor }) => obligor);
  return ids.map((id) => events.get(id) ?? []);
}

export const coverages = ({ prisma }: Context, scales: readonly string[]) => readCoverages(prisma, scales);

/** Replaces whatever that day held. Creates the obligor if it is new. */
export async function recordRating(context: Context, reference: EventReference, symbol: string) {
  const id = checkLabel("obligor", reference.obligor);
  checkLabel("rating", symbol);
  const scale = await requireScale(context, reference.scale);
  const withdraws = isWithdrawal(symbol) && matchRating(symbol, scale.ratings) === undefined;
  const record = { rating: withdraws ? null : requireRating(scale, symbol), symbol, overruled: [] };
  const where = { obligorId_scale_day: keyOf(reference) };
  return change(context, "recordRating", `${describeEvent(reference)}: ${symbol}`, async (transaction) => {
    await holdScale(transaction, scale);
    const { count: created } = await transaction.obligor.createMany({ data: [{ id }], skipDuplicates: true });
    const earlier = await transaction.ratingEvent.findUnique({ where });
    const create = { ...keyOf(reference), ...record };
    const row = await transaction.ratingEvent.upsert({ where, create, update: record });
    const warnings = [
      ...(created > 0
        ? [
            caution(`The ${describeObligor(id)} was new, and has been created.`, {
              reason: "OBLIGOR_CREATED",
              path: "obligor",
              values: { obligor: id },
            }),
          ]
        : []),
      ...(withdraws || record.rating === symbol
        ? []
        : [
            caution(`${symbol} was read as ${record.rating}.`, {
              reason: "RATING_MAPPED",
              path: "rating",
              values: { symbol, rating: record.rating },
            }),
          ]),
      ...(reference.date > context.today
        ? [
            caution(`${reference.date} is in the future.`, {
              reason: "FUTURE_DATE",
              path: "date",
              values: { date: reference.date },
            }),
          ]
        : []),
    ];
    return { event: fromRow(row), replaced: earlier && fromRow(earlier), warnings };
  });
}

export function deleteRating(context: Context, reference: EventReference): Promise<boolean> {
  return change(context, "deleteRating", describeEvent(reference), async (transaction) => {
    const { count } = await transaction.ratingEvent.deleteMany({ where: keyOf(reference) });
    if (count === 0)
      throw notFound(`There is no ${describeEvent(reference)}. Check the obligor's history.`, {
        reason: "UNKNOWN_RECORD",
        path: "date",
        values: { obligor: reference.obligor, scale: reference.scale, date: reference.date },
      });
    return true;
  });
}
