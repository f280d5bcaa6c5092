import { checkLabel } from "../../common/checks.ts";
import type { Day } from "../../common/days.ts";
import { badInput, conflict, notFound, quote } from "../../common/errors.ts";
import { breaksReference, containing, Prisma } from "../../store/database.ts";
import type { Obligor } from "../../store/generated/client.ts";
import { readPage, type PageRequest } from "../../store/pages.ts";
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

export const describeObligor = (id: string) => `obligor ${quote(id)}`;

export const findObligor = (context: Context, id: string) => context.prisma.obligor.findUnique({ where: { id } });

/** One for each of `ids`. Null where no name, or no such obligor, is stored. */
export async function obligorNames(context: Context, ids: readonly string[]): Promise<(string | null)[]> {
  const [{ json }] = await context.prisma.$queryRaw<{ json: string }[]>`
    SELECT json_agg(name ORDER BY place)::text AS json
    FROM json_array_elements_text(${JSON.stringify(ids)}::text::json) WITH ORDINALITY AS given (id, place)
    LEFT JOIN obligor USING (id)`;
  return JSON.parse(json) as (string | null)[];
}

/** In SQL, because Prisma's filters cannot say "the latest event by a date". */
export async function listObligors(context: Context, filter: ObligorFilter, page: PageRequest) {
  const matches = Prisma.join([Prisma.sql`true`, ...(await conditions(context, filter))], " AND ");
  return readPage(
    page,
    [{ name: "id", type: "text" }],
    ({ take }, { after, before }) => context.prisma.$queryRaw<Obligor[]>`
      SELECT id, name, sector FROM obligor WHERE ${matches}
      ${after ? Prisma.sql`AND id > ${after[0]}` : Prisma.empty}
      ${before ? Prisma.sql`AND id < ${before[0]}` : Prisma.empty}
      ORDER BY id ${Prisma.raw(page.fromEnd ? "DESC" : "ASC")} LIMIT ${take}`,
    async () => {
      const [{ count }] = await context.prisma.$queryRaw<{ count: number }[]>`
        SELECT count(*)::int FROM obligor WHERE ${matches}`;
      return count;
    },
  );
}

async function conditions(context: Context, { search, sector, scale, rating, asOf }: ObligorFilter) {
  if (rating !== undefined && scale === undefined) throw badInput("rating needs scale. Say which scale it is on.");
  if (asOf !== undefined && rating === undefined) throw badInput("asOf needs rating. Give one, or leave asOf out.");
  const found: Prisma.Sql[] = [];
  if (search !== undefined) {
    const pattern = `%${containing(search).contains}%`;
    found.push(Prisma.sql`(id ILIKE ${pattern} OR name ILIKE ${pattern})`);
  }
  if (sector !== undefined) found.push(Prisma.sql`sector = ${sector}`);
  if (scale === undefined) return found;
  const stored = await requireScale(context, scale);
  const events = Prisma.sql`SELECT rating FROM rating_event WHERE obligor_id = id AND scale = ${scale}`;
  if (rating === undefined) return [...found, Prisma.sql`EXISTS (${events})`];
  const latest = Prisma.sql`${events} AND day <= ${asOf ?? context.today}::date ORDER BY day DESC LIMIT 1`;
  return [...found, Prisma.sql`(${latest}) = ${requireRating(stored, rating)}`];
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
      if (count === 0) throw notFound(`There is no ${describeObligor(id)}. Check the id.`);
      return true;
    });
  } catch (error) {
    if (!breaksReference(error)) throw error;
    throw conflict(`The ${describeObligor(id)} owes or guarantees a position of a portfolio. Delete that first.`);
  }
}
