// The bookkeeping of a sweep's blocks. Each write is one statement that first locks the run's row: the database
// decides races, and a worker that freezes holds no lock.
import type { Notice } from "../common/notices.ts";
import { Prisma, type Queryable } from "./database.ts";
import { UNFINISHED } from "./statuses.ts";

export interface BlockAddress {
  run: number;
  scenario: number;
  block: number;
}

/** `json` is a list of { number, definition, gridValues }. */
export async function insertScenarios(transaction: Queryable, run: number, blocks: number, json: string) {
  await transaction.$executeRaw`
    INSERT INTO run_scenario (run_id, number, definition, grid_values, blocks_left, warnings)
    SELECT ${run}, number, definition, "gridValues", ${blocks}, '[]'
    FROM json_to_recordset(${json}::text::json) AS (number int, definition jsonb, "gridValues" float8[])`;
}

/** The scenarios that still lack blocks, the base first, with the numbers of the blocks that they have. */
export function unfinishedScenarios(database: Queryable, run: number) {
  return database.$queryRaw<{ scenario: number; blocks: number; stored: number[] }[]>`
    SELECT s.number AS scenario, run.blocks_per_scenario AS blocks,
           ARRAY(SELECT number FROM run_block WHERE run_id = run.id AND scenario = s.number) AS stored
    FROM run JOIN run_scenario s ON s.run_id = run.id
    WHERE run.id = ${run} AND run.status = ANY(${UNFINISHED}) AND s.blocks_left > 0 AND s.error IS NULL
    ORDER BY s.number <> run.base_number, s.number`;
}

/** Says whether the block was its scenario's last. Does nothing if it is already stored or the run has ended. */
export async function storeBlock(
  database: Queryable,
  { run, scenario, block }: BlockAddress,
  { losses, weights }: { losses: Uint8Array; weights?: Uint8Array | null },
  warnings: Notice[],
): Promise<boolean> {
  const ended = await database.$queryRaw<{ finished: boolean }[]>`
    WITH live AS (${lockIfUnfinished(run)}),
    stored AS (
      INSERT INTO run_block (run_id, scenario, number, losses, weights)
      SELECT id, ${scenario}, ${block}, ${losses}, ${weights}::bytea FROM live
      ON CONFLICT DO NOTHING RETURNING run_id
    ), ended AS (
      UPDATE run_scenario SET blocks_left = blocks_left - 1, warnings = ${JSON.stringify(warnings)}::text::jsonb
      WHERE run_id = (SELECT run_id FROM stored) AND number = ${scenario} AND error IS NULL
      RETURNING run_id, 1 AS blocks, NULL::text AS error, blocks_left = 0 AS finished
    ) ${COUNT_ENDED} RETURNING finished`;
  return ended.some(({ finished }) => finished);
}

/** Gives up on what is left of a scenario. `label` names it in the run's own error. */
export async function failScenario(
  database: Queryable,
  { run, scenario }: BlockAddress,
  label: string,
  reason: string,
): Promise<void> {
  await database.$executeRaw`
    WITH live AS (${lockIfUnfinished(run)}),
    ended AS (
      UPDATE run_scenario SET error = ${reason}
      WHERE run_id = (SELECT id FROM live) AND number = ${scenario} AND error IS NULL AND blocks_left > 0
      RETURNING run_id, blocks_left AS blocks, ${`${label} failed: ${reason}`}::text AS error
    ) ${COUNT_ENDED}`;
}

const lockIfUnfinished = (run: number) =>
  Prisma.sql`SELECT id FROM run WHERE id = ${run} AND status = ANY(${UNFINISHED}) FOR NO KEY UPDATE`;

/** Takes the `ended` blocks off the run's count, and ends the run with its last. */
const COUNT_ENDED = Prisma.sql`
  UPDATE run SET
    blocks_left = blocks_left - ended.blocks,
    error = coalesce(run.error, ended.error),
    status = CASE WHEN blocks_left > ended.blocks THEN 'RUNNING'
                  WHEN coalesce(run.error, ended.error) IS NULL THEN 'SUCCEEDED' ELSE 'FAILED' END,
    finished_at = CASE WHEN blocks_left = ended.blocks THEN clock_timestamp() END
  FROM ended WHERE run.id = ended.run_id`;
