// The figures that are kept for a sweep's finished scenarios. Each release keeps its own.
import type { Queryable } from "./database.ts";
import { PROGRAM_VERSION } from "./package-files.ts";

/** Any reader can ask at ever new levels. Past this many, a scenario's readings are worked out each time. */
const MOST_PER_SCENARIO = 100;

export interface ScenarioAddress {
  run: number;
  scenario: number;
}

export interface ReadingAddress extends ScenarioAddress {
  question: string;
}

export async function findAnswers(
  database: Queryable,
  addresses: readonly ReadingAddress[],
): Promise<(string | null)[]> {
  const [{ json }] = await database.$queryRaw<{ json: string }[]>`
    SELECT json_agg(answer_json ORDER BY ordinality)::text AS json
    FROM ROWS FROM (json_to_recordset(${JSON.stringify(addresses)}::text::json) AS (run int, scenario int, question text))
      WITH ORDINALITY AS wanted
    LEFT JOIN run_reading kept ON (run_id, kept.scenario, program_version, kept.question)
      = (run, wanted.scenario, ${PROGRAM_VERSION}, wanted.question)`;
  return JSON.parse(json) as (string | null)[];
}

export function keepAnswers(database: Queryable, { run, scenario }: ScenarioAddress, readings: object[]) {
  // In order, so that two requests that keep the same readings cannot deadlock.
  return database.$executeRaw`
    INSERT INTO run_reading (run_id, scenario, program_version, question, answer_json)
    SELECT ${run}, ${scenario}, ${PROGRAM_VERSION}, question, answer
    FROM json_to_recordset(${JSON.stringify(readings)}::text::json) AS (question text, answer text)
    ORDER BY question
    LIMIT (SELECT greatest(0, ${MOST_PER_SCENARIO} - count(*)) FROM run_reading
           WHERE run_id = ${run} AND scenario = ${scenario} AND program_version = ${PROGRAM_VERSION})
    ON CONFLICT DO NOTHING`;
}
