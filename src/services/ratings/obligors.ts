import { checkLabel } from "../../common/checks.ts";
import type { Day } from "../../common/days.ts";
import { badInput, conflict, notFound, inQuotes } from "../../common/errors.ts";
import { breaksReference } from "../../store/database.ts";
import type { Obligor } from "../../store/generated/client.ts";
import { pageOfObligors, readNames } from "../../store/obligor-lookups.ts";
import type { PageRequest } from "../../store/pages.ts";
import { change, type Context } from "../context.ts";
import { requireRating, requireScale } from "./scales.ts";

export type { Obligor };

export interface ObligorFilter {
  search?: string;
  sector?: string;
  scale?: string;
  rating?: string;
  asOf?: Day;
}

/** A field that is left out stays as it is, and a null clears it. */
export interface ObligorEdit {
  id: string;
  name?: string | null;
  sector?: string | null;
}

export const describeObligor = (id: string) => `obligor ${inQuotes(id)}`;

export const findObligor = (context: Context, id: string) => context.prisma.obligor.findUnique({ where: { id } });

/** One for each of `ids`. Null where no name, or no such obligor, is stored. */
export const obligorNames = ({ prisma }: Context, ids: readonly string[]) => readNames(prisma, ids);

export async function listObligors(context: Context, filter: ObligorFilter, page: PageRequest) {
  const { search, sector, scale, rating, asOf } = filter;
  if (rating !== undefined && scale === undefined) {
    throw badInput("rating needs scale. Say which scale it is on.", { reason: "NEEDS_SCALE", path: "rating" });
  }
  if (asOf !== undefined && rating === undefined) {
    throw badInput("asOf needs rating. Give one, or leave asOf out.", { reason: "NEEDS_RATING", path: "asOf" });
  }
  const stored = scale === undefined ? undefined : await requireScale(context, scale);
  const rated =
    stored && rating !== undefined ? { rating: requireRating(stored, rating), asOf: asOf ?? context.today } : undefined;
  return pageOfObligors(context.prisma, { search, sector, scale, rated }, page);
}

export async function listSectors(context: Context) {
  const groups = await context.prisma.obligor.groupBy({
    by: ["sector"],
    where: { sector: { not: null } },
    orderBy: { sector: "asc" },
    _count: true,
  });
  return groups.map(({ sector, _count }) => ({ name: sector, obligorCount: _count }));
}

export function saveObligor(context: Context, { id, name, sector }: ObligorEdit): Promise<Obligor> {
  checkLabel("id", id);
  if (typeof name === "string") checkLabel("name", name);
  if (typeof sector === "string") checkLabel("sector", sector);
  return change(context, "saveObligor", describeObligor(id), async (transaction) => {
    await transaction.obligor.createMany({ data: [{ id }], skipDuplicates: true });
    return transaction.obligor.update({ where: { id }, data: { name, sector } });
  });
}

/** With its rating histories. */
export async function deleteObligor(context: Context, id: string): Promise<boolean> {
  try {
    return await change(context, "deleteObligor", describeObligor(id), async (transaction) => {
      const { count } = await transaction.obligor.deleteMany({ where: { id } });
      if (count === 0)
        throw notFound(`There is no ${describeObligor(id)}. Check the id.`, {
          reason: "UNKNOWN_OBLIGOR",
          path: "id",
          values: { id },
        });
      return true;
    });
  } catch (error) {
    if (!breaksReference(error)) throw error;
    throw conflict(`The ${describeObligor(id)} owes or guarantees a position of a portfolio. Delete that first.`, {
      reason: "IN_USE",
      path: "id",
      values: { id },
    });
  }
}
