// Estimates from stored histories.
import { checkStudy, type MigrationEstimate, type Study } from "../../calibration/histories/estimate.ts";
import { estimatedRows } from "../../calibration/rows.ts";
import { estimateAll, estimateSectors } from "../../calibration/tasks.ts";
import { badInput, inQuotes } from "../../common/errors.ts";
import { WORK_PER } from "../../common/work.ts";
import { threadTask } from "../../compute/task.ts";
import { countExampleMix } from "../../store/examples/identity.ts";
import { loadHistories } from "../../store/histories.ts";
import type { Context } from "../context.ts";
import { describeMix, mixedExampleWarnings } from "../examples.ts";
import { describeScale, holdScale, requireScale } from "./scales.ts";

export interface StudyRequest extends Study {
  scale: string;
  sector?: string;
}

export type Migrations = MigrationEstimate & { scale: string; sector?: string };

const estimateAllOnThread = threadTask("calibration/tasks", estimateAll);
const estimateSectorsOnThread = threadTask("calibration/tasks", estimateSectors);
const rowsOnThread = threadTask("calibration/rows", estimatedRows);

export async function migrations(context: Context, request: StudyRequest): Promise<Migrations> {
  const { charged, task } = await prepare(context, request, false);
  const estimate = await charged.run(estimateAllOnThread, task);
  if (estimate.obligorCount === 0) throw nobodyObserved(request);
  const warnings = [...(await mixedExampleWarnings(context, request)), ...estimate.warnings];
  return { ...estimate, warnings, scale: request.scale, sector: request.sector };
}

export async function migrationsBySector(context: Context, request: StudyRequest): Promise<Migrations[]> {
  const { charged, task } = await prepare(context, request, true);
  const estimates = await charged.run(estimateSectorsOnThread, task);
  if (estimates.length === 0) throw nobodyObserved(request);
  const mixes = await countExampleMix(context.prisma, request.scale);
  return estimates.map((estimate) => {
    const mixed = describeMix(mixes.filter(({ sector }) => sector === (estimate.sector ?? null)));
    return { ...estimate, warnings: [...mixed, ...estimate.warnings], scale: request.scale };
  });
}

async function prepare(context: Context, request: StudyRequest, withSectors: boolean) {
  const { estimator, from, to } = request;
  checkStudy(request);
  const { ratings } = await requireScale(context, request.scale);
  const { eventCount, ...packed } = await loadHistories(context.prisma, { ...request, ratings, withSectors });
  // Had the scale gained a rating meanwhile, its events would have been read as withdrawals.
  await holdScale(context.prisma, { key: request.scale, ratings });
  const charged = context.compute.charge(
    eventCount * (WORK_PER.ratingEvent + ratings.length ** 2),
    `${eventCount} rating events`,
  );
  return { charged, task: { packed, study: { estimator, from, to } } };
}

function nobodyObserved({ scale, sector, estimator, from, to }: StudyRequest) {
  const who = sector === undefined ? "No obligor" : `No obligor in sector ${inQuotes(sector)}`;
  const when = estimator === "COHORT" ? `on ${from} and a rating on ${to}` : `between ${from} and ${to}`;
  return badInput(
    `${who} has a live rating ${when} on the ${describeScale(scale)}. ` +
      "Import histories, or check the window against the scale's coverage.",
    { reason: "NOBODY_OBSERVED", path: "scale", values: { scale, sector, from, to } },
  );
}

export function migrationRows(context: Context, estimate: Migrations, level: number) {
  return chargeIntervals(context, estimate.ratings).run(rowsOnThread, { estimate, level });
}

/** For one confidence interval in each cell of a matrix on `ratings`. */
export function chargeIntervals(context: Context, ratings: string[]) {
  return context.compute.charge(WORK_PER.confidenceInterval * ratings.length ** 2, "confidence intervals");
}
