// Gathers the questions that a request's fields ask at the same moment, and answers them in few thread tasks.
import DataLoader from "dataloader";
import { badInput, ObligoError } from "../../common/errors.ts";
import { sum } from "../../common/lists.ts";
import { threadTask } from "../../compute/task.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Job, Setting } from "../../pricing/questions.ts";
import { answerJobs, QUICK_WORK, quoteJobs, simulateJob, type Quote, type Reply } from "../../pricing/tasks.ts";
import type { Results, SimulationOrder } from "../../pricing/valuer.ts";
import { perRequest, type Computing } from "../context.ts";

/** In work units: about a tenth of a second. */
const TASK_WORK = 2e7;
/** To copy one name or link to a thread, stress it and find whether it matters. */
const WORK_PER_ELEMENT = 300;
/** Rows are written out on the event loop, so they are charged far above their cost. */
const WORK_PER_ROW = 5e4;

const quoteTask = threadTask("pricing/tasks", quoteJobs);
const answerTask = threadTask("pricing/tasks", answerJobs);
const simulateTask = threadTask("pricing/tasks", simulateJob);

const desk = perRequest(
  (context: Computing) => new DataLoader((jobs: readonly Job[]) => answerAll(context, jobs), { cache: false }),
);

export function setupWork({ network, scenarios, guarantees }: Setting): number {
  return (
    WORK_PER_ELEMENT * (network.names.length + network.links.length + guarantees.length) * Math.max(1, scenarios.length)
  );
}

const quotingWork = (job: Job) => QUICK_WORK + setupWork(job.setting);

export function ask(context: Computing, job: Job): Promise<Results> {
  context.compute.charge(quotingWork(job), `fields on a pricer of ${job.setting.network.names.length} names`);
  return desk(context).load(job);
}

export function chargeRows(context: Computing, rows: number, what: string): void {
  context.compute.charge(WORK_PER_ROW * rows, `${rows} ${what}`);
}

/** For results that have a value unless the inputs are so extreme that numbers overflow. */
export function required(estimate: Estimate | undefined, refusal?: string): Estimate {
  if (estimate) return estimate;
  throw badInput(refusal ?? "The result is too large to be a number. Check the short rate and the discount curve.");
}

/** Every job is planned and charged for before any long one starts. */
async function answerAll(context: Computing, jobs: readonly Job[]): Promise<(Results | Error)[]> {
  const { compute } = context;
  const quotes = await inTasks(context, jobs, quotingWork, (some) => compute.plan(quoteTask, some));
  const open = quotes.flatMap((quote, index) => ("work" in quote ? [{ job: jobs[index], index, ...quote }] : []));
  for (const { job, work, simulation } of open) {
    const { numerics, network } = job.setting;
    const how = simulation ? `${numerics.paths} paths` : "an exact engine";
    compute.charge(work + (simulation?.work ?? 0), `${how} on a pricer of ${network.names.length} names`);
  }
  const isLong = ({ simulation }: Quote) => simulation !== undefined && simulation.work > TASK_WORK;
  const replies = quotes as Reply[];
  await Promise.all([
    inTasks(
      context,
      open.filter((quote) => !isLong(quote)),
      ({ job, work, simulation }) => setupWork(job.setting) + work + (simulation?.work ?? 0),
      async (some) => {
        const answers = await compute.run(
          answerTask,
          some.map(({ job }) => ({ job })),
        );
        return some.map(({ index }, place) => (replies[index] = answers[place]));
      },
    ),
    ...open.filter(isLong).map(async ({ job, index, simulation }) => {
      const totals = simulation && (await simulateInTasks(context, job, simulation));
      [replies[index]] = await compute.run(answerTask, [{ job, totals }]);
    }),
  ]);
  return replies.map((reply) =>
    "results" in reply ? reply.results : new ObligoError(reply.refusal.code, reply.refusal.message),
  );
}

/** The batches are fixed by the order, so how they are shared among tasks changes no digit. */
async function simulateInTasks(
  context: Computing,
  job: Job,
  { items, edges, work, networks }: SimulationOrder,
): Promise<Float64Array> {
  const batches = edges.length - 1;
  const perTask = Math.ceil((batches * Math.max(TASK_WORK, 10 * (1 + networks) * setupWork(job.setting))) / work);
  const running: Promise<Float64Array>[] = [];
  for (let first = 0; first < batches; first += perTask) {
    running.push(context.compute.run(simulateTask, { job, items, edges: edges.slice(first, first + perTask + 1) }));
  }
  const parts = await Promise.all(running);
  const totals = new Float64Array(sum(parts.map(({ length }) => length)));
  parts.forEach((part, index) => totals.set(part, index * parts[0].length));
  return totals;
}

/** Runs `items` in stretches of a short task's work, and on every thread if they are more than a few. */
async function inTasks<Item, Output>(
  context: Computing,
  items: readonly Item[],
  workOf: (item: Item) => number,
  run: (some: Item[]) => Promise<Output[]>,
): Promise<Output[]> {
  const most = Math.min(TASK_WORK, Math.max(TASK_WORK / 10, sum(items.map(workOf)) / context.compute.threads));
  const stretches: Item[][] = [];
  let filled = Infinity;
  for (const item of items) {
    if (filled >= most) {
      stretches.push([]);
      filled = 0;
    }
    stretches[stretches.length - 1].push(item);
    filled += workOf(item);
  }
  return (await Promise.all(stretches.map(run))).flat();
}
