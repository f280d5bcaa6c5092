// Writes the obligors of an imported file, given as JSON: `{id, name, sector}` for each.
import { forgetPlans, Prisma, type Queryable } from "./database.ts";

const givenObligors = (json: string) =>
  Prisma.sql`json_to_recordset(${json}::text::json) AS given (id text, name text, sector text)`;

/** How many stored obligors have another name or sector than the one given. */
export async function countRenamedObligors(database: Queryable, json: string): Promise<number> {
  const [{ count }] = await database.$queryRaw<{ count: number }[]>`
    SELECT count(*)::int FROM ${givenObligors(json)} JOIN obligor USING (id)
    WHERE given.name <> obligor.name OR given.sector <> obligor.sector`;
  return count;
}

/** Creates the obligors that are new, and leaves the others as they are. */
export async function createObligors(transaction: Queryable, json: string): Promise<void> {
  await transaction.$executeRaw`
    INSERT INTO obligor (id) SELECT id FROM ${givenObligors(json)} ORDER BY id COLLATE "C" ON CONFLICT DO NOTHING`;
}

/** Creates the obligors that are new. A name or sector that is not given stays as it is. */
export async function upsertObligors(transaction: Queryable, json: string): Promise<void> {
  // Sorted, so that two imports lock the obligors that they share in the same order.
  await transaction.$executeRaw`
    INSERT INTO obligor (id, name, sector) SELECT id, name, sector FROM ${givenObligors(json)} ORDER BY id COLLATE "C"
    ON CONFLICT (id) DO UPDATE
    SET name = coalesce(excluded.name, obligor.name), sector = coalesce(excluded.sector, obligor.sector)
    WHERE (coalesce(excluded.name, obligor.name), coalesce(excluded.sector, obligor.sector))
          IS DISTINCT FROM (obligor.name, obligor.sector)`;
  await forgetPlans(transaction);
}
