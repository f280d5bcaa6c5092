// Keeps what has been worked out from a finished scenario, for every later request on any server. The losses behind
// it never change, and each release keeps its own, so that a corrected formula reaches old runs.
import DataLoader from "dataloader";
import { findAnswers, keepAnswers, type ReadingAddress, type ScenarioAddress } from "../../store/run-readings.ts";
import { perRequest, type Context } from "../context.ts";

const MOST_PER_QUERY = 2000;

const kept = perRequest((context) => {
  const options = { cache: false, maxBatchSize: MOST_PER_QUERY };
  return new DataLoader((addresses: readonly ReadingAddress[]) => findAnswers(context.prisma, addresses), options);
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
    await tryToKeep(context, keepAnswers(context.prisma, address, readings));
  }
  return answers as Answer[];
}

/** What is kept only saves time, so a run that was deleted meanwhile or a full disk must not fail a read. */
export async function tryToKeep({ log }: Context, writing: PromiseLike<unknown>): Promise<void> {
  await writing.then(undefined, (error: unknown) => log.warn({ err: error }, "A run's figures could not be kept."));
}
