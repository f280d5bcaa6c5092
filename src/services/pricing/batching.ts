// Gathers the questions that a request's fields ask at the same moment, and answers them in few thread tasks.
import DataLoader from "dataloader";
import { badInput, ObligoError } from "../../common/errors.ts";
import { range, sum } from "../../common/lists.ts";
import { WORK_PER, WORK_SIZE } from "../../common/work.ts";
import type { Charged } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Job, Setting } from "../../pricing/questions.ts";
import { answerJobs, estimateCosts, simulateJob, type CostEstimate, type Reply } from "../../pricing/tasks.ts";
import type { Results, SimulationOrder } from "../../pricing/valuer.ts";
import { perRequest, type Computing } from "../context.ts";

const estimateTask = threadTask("pricing/tasks", estimateCosts);
const answerTask = threadTask("pricing/tasks", answerJobs);
const simulateTask = threadTask("pricing/tasks", simulateJob);

interface ChargedJob {
  job: Job;
  charged: Charged;
}

const loader = perRequest(
  (context: Computing) => new DataLoader((asked: readonly ChargedJob[]) => answerAll(context, asked), { cache: false }),
);

export function setupWork({ network, scenarios, guarantees }: Setting): number {
  return (
    WORK_PER.pricerElement *
    (network.names.length + network.links.length + guarantees.length) *
    Math.max(1, scenarios.length)
  );
}

const planningWork = (job: Job) => WORK_SIZE.quick + setupWork(job.setting);

export function ask(context: Computing, job: Job): Promise<Results> {
  const charged = context.compute.charge(
    planningWork(job),
    `fields on a pricer of ${job.setting.network.names.length} names`,
  );
  return loader(context).load({ job, charged });
}

export function chargeRows(context: Computing, rows: number, what: string): void {
  context.compute.charge(WORK_PER.resultRow * rows, `${rows} ${what}`);
}

/** For results that have a value unless the inputs are so extreme that numbers overflow. */
export function required(estimate: Estimate | undefined, refusal?: string): Estimate {
  if (estimate) return estimate;
  throw badInput(refusal ?? "The result is too large to be a number. Check the short rate and the discount curve.", {
    reason: refusal ? "NO_VALUE" : "RESULT_OVERFLOWS",
  });
}

/** Every job is planned and charged for before any long one starts. */
async function answerAll(context: Computing, asked: readonly ChargedJob[]): Promise<(Results | Error)[]> {
  const { compute } = context;
  const costs = await inTasks(
    context,
    asked,
    ({ job }) => planningWork(job),
    (some) =>
      some[0].charged.plan(
        estimateTask,
        some.map(({ job }) => job),
      ),
  );
  const open = costs.flatMap((cost, index) => {
    if (!("work" in cost)) return [];
    const { job } = asked[index];
    const { numerics, network } = job.setting;
    const how = cost.simulation ? `${numerics.paths} paths` : "an exact engine";
    const work = cost.work + (cost.simulation?.work ?? 0);
    return [
      { ...cost, job, index, charged: compute.charge(work, `${how} on a pricer of ${network.names.length} names`) },
    ];
  });
  const isLong = ({ simulation }: CostEstimate) => simulation !== undefined && simulation.work > WORK_SIZE.task;
  const replies = costs as Reply[];
  await Promise.all([
    inTasks(
      context,
      open.filter((cost) => !isLong(cost)),
      ({ job, work, simulation }) => setupWork(job.setting) + work + (simulation?.work ?? 0),
      async (some) => {
        const answers = await some[0].charged.run(
          answerTask,
          some.map(({ job }) => ({ job })),
        );
        return some.map(({ index }, place) => (replies[index] = answers[place]));
      },
    ),
    ...open.filter(isLong).map(async ({ job, index, simulation, charged }) => {
      const totals = simulation && (await simulateInTasks(charged, job, simulation));
      [replies[index]] = await charged.run(answerTask, [{ job, totals }]);
    }),
  ]);
  return replies.map((reply) =>
    "results" in reply
      ? reply.results
      : new ObligoError(reply.refusal.code, reply.refusal.message, reply.refusal.cause),
  );
}

/** The batches are fixed by the order, so how they are shared among tasks changes no digit. */
async function simulateInTasks(
  charged: Charged,
  job: Job,
  { items, edges, work, networks }: SimulationOrder,
): Promise<Float64Array> {
  const batches = edges.length - 1;
  const perTask = Math.ceil((batches * Math.max(WORK_SIZE.task, 10 * (1 + networks) * setupWork(job.setting))) / work);
  const tasks = range(Math.ceil(batches / perTask)).map((task) => ({
    job,
    items,
    edges: edges.slice(task * perTask, (task + 1) * perTask + 1),
  }));
  const parts = await charged.runEach(simulateTask, tasks);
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
  const most = Math.min(
    WORK_SIZE.task,
    Math.max(WORK_SIZE.task / 10, sum(items.map(workOf)) / context.compute.threads),
  );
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
