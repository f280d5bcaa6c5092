// Keeps what has been worked out from a finished scenario, for every later request on any server. The losses behind
// it never change, and each release keeps its own, so that a corrected formula reaches old runs.
import DataLoader from "dataloader";
import { PROGRAM_VERSION } from "../../store/package-files.ts";
import { perRequest, type Context } from "../context.ts";

/** Any reader can ask at ever new levels. Past this many, a scenario's readings are worked out each time. */
const MOST_PER_SCENARIO = 100;
const MOST_PER_QUERY = 2000;

interface ScenarioAddress {
  run: number;
  scenario: number;
}

interface ReadingAddress extends ScenarioAddress {
  question: string;
}

const kept = perRequest((context) => {
  const options = { cache: false, maxBatchSize: MOST_PER_QUERY };
  return new DataLoader((addresses: readonly ReadingAddress[]) => findAnswers(context, addresses), options);
});

/**
 * The answer to each question on a `topic`. `work` gives those that are not kept yet, as plain JSON. A question counts
 * as the same if its JSON is.
 */
export async function recall<Question, Answer>(
  context: Context,
  { topic, ...address }: ScenarioAddress & { topic: string },
  questions: readonly Question[],
  work: (open: Question[]) => Promise<Answer[]>,
): Promise<Answer[]> {
  const labels = questions.map((question) => `${topic} ${JSON.stringify(question)}`);
  const found = await Promise.all(labels.map((question) => kept(context).load({ ...address, question })));
  const answers = found.map((json) => (json === null ? undefined : (JSON.parse(json) as Answer)));
  const open = found.flatMap((json, place) => (json === null ? [place] : []));
  if (open.length > 0) {
    const fresh = await work(open.map((place) => questions[place]));
    open.forEach((place, at) => (answers[place] = fresh[at]));
    const readings = open.map((place) => ({ question: labels[place], answer: JSON.stringify(answers[place]) }));
    await tryToKeep(context, keepAnswers(context, address, readings));
  }
  return answers as Answer[];
}

/** What is kept only saves time, so a run that was deleted meanwhile or a full disk must not fail a read. */
export async function tryToKeep({ log }: Context, writing: PromiseLike<unknown>): Promise<void> {
  await writing.then(undefined, (error: unknown) => log.warn({ err: error }, "A run's figures could not be kept."));
}

async function findAnswers({ prisma }: Context, addresses: readonly ReadingAddress[]): Promise<(string | null)[]> {
  const [{ json }] = await prisma.$queryRaw<{ json: string }[]>`
    SELECT json_agg(answer_json ORDER BY ordinality)::text AS json
    FROM ROWS FROM (json_to_recordset(${JSON.stringify(addresses)}::text::json) AS (run int, scenario int, question text))
      WITH ORDINALITY AS wanted
    LEFT JOIN run_reading kept ON (run_id, kept.scenario, program_version, kept.question)
      = (run, wanted.scenario, ${PROGRAM_VERSION}, wanted.question)`;
  return JSON.parse(json) as (string | null)[];
}

function keepAnswers({ prisma }: Context, { run, scenario }: ScenarioAddress, readings: object[]) {
  // In order, so that two requests that keep the same readings cannot deadlock.
  return prisma.$executeRaw`
    INSERT INTO run_reading (run_id, scenario, program_version, question, answer_json)
    SELECT ${run}, ${scenario}, ${PROGRAM_VERSION}, question, answer
    FROM json_to_recordset(${JSON.stringify(readings)}::text::json) AS (question text, answer text)
    ORDER BY question
    LIMIT (SELECT greatest(0, ${MOST_PER_SCENARIO} - count(*)) FROM run_reading
           WHERE run_id = ${run} AND scenario = ${scenario} AND program_version = ${PROGRAM_VERSION})
    ON CONFLICT DO NOTHING`;
}
