import { notFound } from "../common/errors.ts";
import { FIELD_ENTRIES, type FieldKind } from "../model/position-fields.ts";
import { Prisma, type Queryable } from "./database.ts";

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
/** A null leaves its member out, which spares a second pass to strip it. */
const JSON_MEMBERS = listOf((field, column) => `'${field}:' || to_json(${column})`);

/** Each such query's answer takes the event loop a few milliseconds. */
const ROWS_PER_QUERY = 20_000;

/** Adds positions after a portfolio's first `before`, and counts them. Their obligors and guarantors must be stored. */
export function insertPositions(transaction: Queryable, portfolioId: number, before: number, json: string) {
  return transaction.$executeRaw`
    INSERT INTO "position" (portfolio_id, number, ${COLUMNS})
    SELECT ${portfolioId}, ${before} + ordinality, ${FIELDS}
    FROM ROWS FROM (json_to_recordset(${json}::text::json) AS (${TYPED_FIELDS})) WITH ORDINALITY`;
}

/** All positions in order, as the JSON of a `Position[]`. One string passes to a thread without holding up this one. */
export async function loadPositionsJson(database: Queryable, portfolioId: number): Promise<string> {
  const slice = async (index: number) => {
    const [found] = await database.$queryRaw<{ json: string | null; total: number | null }[]>`
      SELECT string_agg('{' || concat_ws(',', ${JSON_MEMBERS}) || '}', ',' ORDER BY number) AS json,
             (SELECT position_count FROM portfolio WHERE id = ${portfolioId}) AS total
      FROM "position"
      WHERE portfolio_id = ${portfolioId}
        AND number BETWEEN ${index * ROWS_PER_QUERY + 1} AND ${(index + 1) * ROWS_PER_QUERY}`;
    if (found.json !== null) return found;
    throw notFound("The portfolio was deleted while it was being read.", { reason: "PORTFOLIO_DELETED" });
  };
  const first = await slice(0);
  const slices = [first.json];
  const count = Math.ceil(first.total! / ROWS_PER_QUERY);
  // Two at a time, so that the database works on one while the other arrives.
  for (let index = 1; index < count; index += 2) {
    const pair = await Promise.all([index, index + 1].filter((next) => next < count).map(slice));
    slices.push(...pair.map(({ json }) => json));
  }
  return `[${slices.join()}]`;
}
