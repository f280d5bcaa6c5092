import { forgetPlans, type Queryable } from "./database.ts";

/** Stores a portfolio's positions, and creates the obligors and guarantors that are new. */
export async function insertPositions(transaction: Queryable, portfolioId: number, positionsJson: string) {
  await forgetPlans(transaction);
  // Sorted, so that two imports lock the obligors that they share in the same order.
  await transaction.$executeRaw`
    WITH given AS (
      SELECT * FROM ROWS FROM (json_to_recordset(${positionsJson}::text::json) AS (
        id text, obligor text, exposure float8, rating text, pd float8, sector text, recovery float8,
        maturity date, coupon float8, guarantor text, "guaranteedShare" float8)) WITH ORDINALITY
    ), new_obligors AS (
      INSERT INTO obligor (id)
      SELECT obligor FROM given UNION SELECT guarantor FROM given WHERE guarantor IS NOT NULL ORDER BY 1
      ON CONFLICT DO NOTHING
    )
    INSERT INTO "position" (portfolio_id, number, id, obligor_id, exposure, rating, pd, sector, recovery,
                            maturity, coupon, guarantor_id, guaranteed_share)
    SELECT ${portfolioId}, ordinality, id, obligor, exposure, rating, pd, sector, recovery,
           maturity, coupon, guarantor, "guaranteedShare"
    FROM given`;
}

/** All positions in order, as the JSON of a `Position[]`. One string passes to a thread without holding up this one. */
export async function loadPositionsJson(database: Queryable, portfolioId: number): Promise<string> {
  const [{ json }] = await database.$queryRaw<{ json: string }[]>`
    SELECT coalesce(json_strip_nulls(json_agg(row)), '[]')::text AS json FROM (
      SELECT id, obligor_id AS obligor, exposure, rating, pd, sector, recovery, maturity, coupon,
             guarantor_id AS guarantor, guaranteed_share AS "guaranteedShare"
      FROM "position" WHERE portfolio_id = ${portfolioId} ORDER BY number
    ) AS row`;
  return json;
}
