// Lists of immutable versions. Prisma's filters cannot say "the latest of its key".
import { containing, Prisma, type Queryable } from "./database.ts";
import { BY_KEY_NEWEST_FIRST, readPage, type PageRequest } from "./pages.ts";
import type { VersionReference } from "./versions.ts";

export interface VersionFilter {
  key?: string;
  search?: string;
  latestOnly?: boolean;
}

interface VersionList extends VersionFilter {
  /** It has the columns id, key and version. */
  table: string;
  /** Further text columns, and the value that each must have. */
  columns?: Record<string, string | undefined>;
}

/** Ready for Prisma's `findMany`. */
interface Selection {
  where: { id: { in: number[] } };
  orderBy: Record<string, "asc" | "desc">[];
}

/** One page of versions, by key and the newest first. */
export function listVersions<Row extends Required<VersionReference>>(
  database: Queryable,
  list: VersionList,
  page: PageRequest,
  findMany: (selection: Selection) => Promise<Row[]>,
) {
  const matching = matchingRows(list);
  const order = Prisma.raw(page.fromEnd ? "key DESC, version" : "key, version DESC");
  return readPage(
    page,
    BY_KEY_NEWEST_FIRST,
    async ({ orderBy, take }, { after, before }) => {
      const rows = await database.$queryRaw<{ id: number }[]>`
        SELECT id ${matching}
        ${after ? Prisma.sql`AND (key, -version::bigint) > (${after[0]}, -${after[1]}::bigint)` : Prisma.empty}
        ${before ? Prisma.sql`AND (key, -version::bigint) < (${before[0]}, -${before[1]}::bigint)` : Prisma.empty}
        ORDER BY ${order} LIMIT ${take}`;
      return findMany({ where: { id: { in: rows.map(({ id }) => id) } }, orderBy });
    },
    async () => (await database.$queryRaw<{ count: number }[]>`SELECT count(*)::int AS count ${matching}`)[0].count,
  );
}

const identifier = (name: string) => Prisma.raw(`"${name}"`);

function matchingRows({ table, key, search, latestOnly, columns }: VersionList): Prisma.Sql {
  const conditions = Object.entries({ ...columns, key }).flatMap(([name, value]) =>
    value === undefined ? [] : Prisma.sql`${identifier(name)} = ${value}`,
  );
  if (search !== undefined) conditions.push(Prisma.sql`key ILIKE ${`%${containing(search).contains}%`}`);
  if (latestOnly) {
    conditions.push(Prisma.sql`
      NOT EXISTS (SELECT FROM ${identifier(table)} later WHERE later.key = own.key AND later.version > own.version)`);
  }
  return Prisma.sql`FROM ${identifier(table)} own WHERE ${Prisma.join([Prisma.sql`true`, ...conditions], " AND ")}`;
}
