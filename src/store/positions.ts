import { FIELD_ENTRIES, type FieldKind } from "../model/position-fields.ts";
import { forgetPlans, Prisma, type Queryable } from "./database.ts";

const SQL_TYPES: Record<FieldKind, string> = {
  label: "text",
  rating: "text",
  choice: "text",
  day: "date",
  money: "float8",
  millions: "float8",
  share: "float8",
  rate: "float8",
  whole: "int",
};

const listOf = (item: (field: string, column: string, type: string) => string) =>
  Prisma.raw(
    FIELD_ENTRIES.map(([field, { column, type }]) => item(`"${field}"`, `"${column}"`, SQL_TYPES[type.kind])).join(),
  );

const FIELDS = listOf((field) => field);
const TYPED_FIELDS = listOf((field, _, type) => `${field} ${type}`);
const COLUMNS = listOf((_, column) => column);
const COLUMNS_AS_FIELDS = listOf((field, column) => `${column} AS ${field}`);

/** Stores a portfolio's positions, and creates the obligors and guarantors that are new. */
export async function insertPositions(transaction: Queryable, portfolioId: number, positionsJson: string) {
  await forgetPlans(transaction);
  // Sorted, so that two imports lock the obligors that they share in the same order.
  await transaction.$executeRaw`
    WITH given AS (
      SELECT * FROM ROWS FROM (json_to_recordset(${positionsJson}::text::json) AS (${TYPED_FIELDS})) WITH ORDINALITY
    ), new_obligors AS (
      INSERT INTO obligor (id)
      SELECT obligor FROM given UNION SELECT guarantor FROM given WHERE guarantor IS NOT NULL ORDER BY 1
      ON CONFLICT DO NOTHING
    )
    INSERT INTO "position" (portfolio_id, number, ${COLUMNS})
    SELECT ${portfolioId}, ordinality, ${FIELDS} FROM given`;
}

/** All positions in order, as the JSON of a `Position[]`. One string passes to a thread without holding up this one. */
export async function loadPositionsJson(database: Queryable, portfolioId: number): Promise<string> {
  const [{ json }] = await database.$queryRaw<{ json: string }[]>`
    SELECT coalesce(json_strip_nulls(json_agg(row)), '[]')::text AS json FROM (
      SELECT ${COLUMNS_AS_FIELDS} FROM "position" WHERE portfolio_id = ${portfolioId} ORDER BY number
    ) AS row`;
  return json;
}
