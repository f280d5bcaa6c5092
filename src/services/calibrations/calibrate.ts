import { fitWork, type GeneratorMethod } from "../../calibration/fits/fit-generator.ts";
import { methodFor } from "../../calibration/histories/generator.ts";
import { observeTable, type MatrixUnit } from "../../calibration/tables/observed-table.ts";
import { fitToEstimate, fitToMatrix } from "../../calibration/tasks.ts";
import { checkLabel } from "../../common/checks.ts";
import { dateOf } from "../../common/days.ts";
import { badInput } from "../../common/errors.ts";
import { threadTask } from "../../compute/task.ts";
import type { FileSource } from "../../files/source.ts";
import { readMatrix } from "../../files/tasks.ts";
import type { Context } from "../context.ts";
import { accepted, readOnThread } from "../imports/reading.ts";
import { migrations, type StudyRequest } from "../ratings/migrations.ts";
import { describeScale } from "../ratings/scales.ts";
import { storeCalibration, type Calibration } from "./calibrations.ts";

export interface MatrixRequest {
  key: string;
  file: FileSource;
  horizon: number;
  method: GeneratorMethod;
  unit?: MatrixUnit;
}

export interface HistoryRequest extends StudyRequest {
  key: string;
  method?: GeneratorMethod;
}

const fitToMatrixOnThread = threadTask("calibration/tasks", fitToMatrix);
const fitToEstimateOnThread = threadTask("calibration/tasks", fitToEstimate);

export async function calibrateFromMatrix(context: Context, request: MatrixRequest): Promise<Calibration> {
  const { key, file, horizon, method, unit } = request;
  checkLabel("key", key);
  const source = file.name?.trim() ? checkLabel("file.name", file.name) : "a matrix";
  const { percentSigns, warnings, ...table } = accepted(
    await readOnThread(context, readMatrix, { file, horizon }),
  ).content;
  if (percentSigns && unit && unit !== "PERCENTAGES") {
    throw badInput(`unit is ${unit}, but the cells have percent signs. Leave unit out.`, {
      reason: "UNIT_CONTRADICTED",
      path: "unit",
      values: { unit },
    });
  }
  const preferCounts = method === "EXPECTATION_MAXIMIZATION";
  const observed = observeTable(table, { horizon, unit: percentSigns ? "PERCENTAGES" : unit, preferCounts }, warnings);
  const { ratings, matrix, counts, starters, unobservedRatings } = observed;
  const { precision, ...fit } = await chargeFit(context, ratings.length).run(fitToMatrixOnThread, { observed, method });
  return storeCalibration(context, "calibrateFromMatrix", key, {
    ...fit,
    method,
    source,
    unobservedRatings,
    observed: { horizon, matrix, counts, exposures: starters, precision },
    warnings: [...warnings, ...fit.warnings],
  });
}

export async function calibrateFromHistory(context: Context, request: HistoryRequest): Promise<Calibration> {
  const { key, scale, sector, estimator, from, to } = request;
  checkLabel("key", key);
  const method = methodFor(estimator, request.method);
  const estimate = await migrations(context, request);
  const { ratings, horizon, matrix, counts, exposures, obligorCount, setAside, unobservedRatings } = estimate;
  // The duration estimate is a generator already.
  const charged = chargeFit(context, method === "DURATION" ? 0 : ratings.length);
  const { precision, ...fit } = await charged.run(fitToEstimateOnThread, { estimate, method: request.method });
  return storeCalibration(context, "calibrateFromHistory", key, {
    ...fit,
    method,
    source: `histories on the ${describeScale(scale)} from ${from} to ${to}`,
    scale,
    sector,
    estimator,
    windowFrom: dateOf(from),
    windowTo: dateOf(to),
    unobservedRatings,
    observed: { horizon, matrix, counts, exposures, precision, obligorCount, setAside },
    warnings: [...estimate.warnings, ...fit.warnings],
  });
}

function chargeFit(context: Context, ratings: number) {
  return context.compute.charge(fitWork(ratings), `a fit of ${ratings} ratings`);
}
