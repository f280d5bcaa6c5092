// A pricer's entry points. Jobs travel in lists, and one that is refused does not spoil the others.
import { causeOf, ObligoError, type ErrorCode } from "../common/errors.ts";
import type { Cause } from "../common/notices.ts";
import { WORK_SIZE } from "../common/work.ts";
import { planJob, valuationOf, type Job } from "./questions.ts";
import { simulateBatches, type Results, type SimulationOrder } from "./valuer.ts";

export type Reply = { results: Results } | { refusal: { code: ErrorCode; message: string; cause: Cause } };

/** A job that has yet to be charged for. */
export interface CostEstimate {
  /** Apart from the simulation's. */
  work: number;
  simulation?: SimulationOrder;
}

export function estimateCosts(jobs: Job[]): (Reply | CostEstimate)[] {
  return jobs.map((job) =>
    orRefusal(() => {
      const plan = planJob(job);
      const { work, simulation } = plan;
      if (simulation && job.exactOrNothing) return { results: [] };
      return work + (simulation?.work ?? 0) <= WORK_SIZE.quick ? { results: plan.run() } : { work, simulation };
    }),
  );
}

export function answerJobs(jobs: { job: Job; totals?: Float64Array }[]): Reply[] {
  return jobs.map(({ job, totals }) => orRefusal(() => ({ results: planJob(job).run(totals) })));
}

export function simulateJob({ job, items, edges }: { job: Job; items: number[]; edges: number[] }): Float64Array {
  return simulateBatches(valuationOf(job), items, job.setting.numerics.seed, edges);
}

function orRefusal<Value>(compute: () => Value): Value | Reply {
  try {
    return compute();
  } catch (error) {
    if (error instanceof ObligoError)
      return { refusal: { code: error.code, message: error.message, cause: causeOf(error) } };
    throw error;
  }
}
