// Counts and deletes the examples. The tables and their references are read from Postgres' catalogue, so that every
// kind of stored thing that records its author is covered.
import { Prisma, type Queryable } from "../database.ts";
import { readMigrations } from "../migrate.ts";
import {
  BY_EXAMPLE_AUTHOR,
  EXAMPLE_SCALES,
  isExampleId,
  OLD_SCALE,
  oldExamples,
  type OldExamples,
} from "./identity.ts";

export interface StoredCount {
  /** The name of a table. */
  kind: string;
  count: number;
}

/** A foreign key that forbids deleting the parent's row. The columns are lists in SQL. */
interface Reference {
  parent: string;
  parentColumns: string;
  child: string;
  childColumns: string;
}

/** The rows of a table that meet a condition. */
interface Selection {
  table: string;
  where: Prisma.Sql;
}

const quoted = (table: string) => Prisma.raw(`"${table}"`);

/** Others in the same schema are not ours to touch. */
async function authoredTables(database: Queryable): Promise<string[]> {
  const rows = await database.$queryRaw<{ name: string }[]>`
    SELECT relname::text AS name FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relkind = 'r' AND pg_table_is_visible(pg_class.oid) AND attname IN ('created_by', 'created_at')
      AND relname <> 'api_key'
    GROUP BY relname HAVING count(*) = 2 ORDER BY relname`;
  const migrations = readMigrations();
  return rows.map(({ name }) => name).filter((name) => migrations.some(({ sql }) => sql.includes(`"${name}"`)));
}

function references(database: Queryable): Promise<Reference[]> {
  const columns = (table: string, places: string) =>
    Prisma.raw(`(SELECT string_agg(quote_ident(attname), ',' ORDER BY array_position(${places}, attnum))
                 FROM pg_attribute WHERE attrelid = ${table} AND attnum = ANY(${places}))`);
  return database.$queryRaw<Reference[]>`
    SELECT parent.relname::text AS parent, ${columns("confrelid", "confkey")} AS "parentColumns",
           child.relname::text AS child, ${columns("conrelid", "conkey")} AS "childColumns"
    FROM pg_constraint JOIN pg_class parent ON parent.oid = confrelid JOIN pg_class child ON child.oid = conrelid
    WHERE confdeltype IN ('r', 'a') AND pg_table_is_visible(parent.oid) AND pg_table_is_visible(child.oid)`;
}

const authoredExamples = (tables: string[]): Selection[] =>
  tables.map((table) => ({ table, where: Prisma.raw(BY_EXAMPLE_AUTHOR) }));

const otherExamples = (old: OldExamples): Selection[] => [
  { table: "obligor", where: isExampleId("id", old) },
  { table: "rating_scale", where: Prisma.sql`key = ANY(${EXAMPLE_SCALES}::text[])` },
];

async function countRows(database: Queryable, selections: Selection[]): Promise<StoredCount[]> {
  const counts = selections.map(
    ({ table, where }) => Prisma.sql`SELECT ${table}::text AS kind, count(*)::int FROM ${quoted(table)} WHERE ${where}`,
  );
  const rows = await database.$queryRaw<StoredCount[]>`${Prisma.join(counts, " UNION ALL ")} ORDER BY kind`;
  return rows.filter(({ count }) => count > 0);
}

/** The examples, and the user's own things, by kind. */
export async function countStored(database: Queryable): Promise<Record<"examples" | "own", StoredCount[]>> {
  const examples = [...authoredExamples(await authoredTables(database)), ...otherExamples(await oldExamples(database))];
  const own = examples.map(({ table, where }) => ({
    table,
    where: Prisma.sql`NOT (${where}) ${table === "rating_scale" ? Prisma.sql`AND NOT built_in` : Prisma.empty}`,
  }));
  return { examples: await countRows(database, examples), own: await countRows(database, own) };
}

/** The rows that are built on `selection`, however indirectly. Each comes before what it refers to. */
function dependentsOf({ table, where }: Selection, links: Reference[]): Selection[] {
  return links
    .filter(({ parent }) => parent === table)
    .flatMap((link) => {
      const parents = Prisma.sql`SELECT ${Prisma.raw(link.parentColumns)} FROM ${quoted(table)} WHERE ${where}`;
      const rows = { table: link.child, where: Prisma.sql`(${Prisma.raw(link.childColumns)}) IN (${parents})` };
      const further = links.filter((other) => other !== link);
      return [...dependentsOf(rows, further), rows];
    });
}

function unreferenced({ table, where }: Selection, links: Reference[]): Selection {
  const free = links
    .filter(({ parent }) => parent === table)
    .map(({ parentColumns, child, childColumns }) => {
      const parent = parentColumns.replace(/[^,]+/g, (column) => `doomed.${column}`);
      return Prisma.raw(`NOT EXISTS (SELECT FROM "${child}" WHERE (${childColumns}) = (${parent}))`);
    });
  // A history that is left is the user's, and would be deleted with its obligor.
  if (table === "obligor") free.push(Prisma.sql`NOT EXISTS (SELECT FROM rating_event WHERE obligor_id = doomed.id)`);
  return { table, where: Prisma.join([where, ...free], " AND ") };
}

/** Of release 0.1.0's records, only those that are still as it stored them: the user's share their scale. */
const exampleEvents = (old: OldExamples): Selection => ({
  table: "rating_event",
  where: Prisma.sql`${isExampleId("obligor_id", { ...old, ids: [] })} OR (scale = ${OLD_SCALE} AND (obligor_id, day, symbol) IN (
    SELECT * FROM json_to_recordset(${JSON.stringify(old.events)}::text::json) AS (obligor text, day date, symbol text)))`,
});

/** Deletes the examples, except those that the user's own things use. `withDependents` deletes those things first. */
export async function deleteExamples(
  transaction: Queryable,
  withDependents: boolean,
): Promise<Record<"removed" | "kept", StoredCount[]>> {
  const [tables, links] = [await authoredTables(transaction), await references(transaction)];
  const old = await oldExamples(transaction);
  const examples = [...authoredExamples(tables), ...otherExamples(old)];
  const removed = new Map<string, number>();
  const remove = async (selections: Selection[]) => {
    let total = 0;
    for (const { table, where } of selections) {
      const count = await transaction.$executeRaw`DELETE FROM ${quoted(table)} AS doomed WHERE ${where}`;
      if (count > 0) removed.set(table, (removed.get(table) ?? 0) + count);
      total += count;
    }
    return total;
  };
  await remove([exampleEvents(old)]);
  const wholeThings = links.filter(({ child }) => tables.includes(child));
  if (withDependents) await remove(examples.flatMap((selection) => dependentsOf(selection, wholeThings)));
  // Each round frees what the rows of the last one referred to.
  const free = examples.map((selection) => unreferenced(selection, links));
  while ((await remove(free)) > 0);
  const counts = [...removed].map(([kind, count]) => ({ kind, count }));
  return { removed: counts.sort((a, b) => a.kind.localeCompare(b.kind)), kept: await countRows(transaction, examples) };
}
