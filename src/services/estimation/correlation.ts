// Asset correlation from a table of counts or from stored cohorts, and its cycle against macro series.
import { setImmediate } from "node:timers/promises";
import type { CohortOutcomes, Cohorts } from "../../calibration/dependence/cohorts.ts";
import {
  correlationWork,
  fitCorrelation,
  type CorrelationFit,
} from "../../calibration/dependence/correlation/asset-correlation.ts";
import { macroScenario, type MacroScenario } from "../../calibration/dependence/correlation/macro-scenario.ts";
import { regressCycle, type CycleRegression } from "../../calibration/dependence/correlation/regression.ts";
import { checkCoverage } from "../../calibration/intervals.ts";
import { checkBetween, LONGEST_TIME } from "../../common/checks.ts";
import type { Notice } from "../../common/notices.ts";
import { threadTask } from "../../compute/task.ts";
import type { FileSource } from "../../files/source.ts";
import { readDefaultCounts, readMacroSeries } from "../../files/tasks.ts";
import type { Context } from "../context.ts";
import { accepted, readOnThread } from "../imports/reading.ts";
import { chooseData } from "./choose-data.ts";
import { costOfWindow, loadWindow, type HistoryRequest } from "./stored-history.ts";
import { storedCohorts } from "./tasks.ts";

export interface CorrelationRequest {
  history?: HistoryRequest;
  counts?: FileSource;
  outcomes: CohortOutcomes;
  level: number;
}

const STORED_COHORTS = threadTask("services/estimation/tasks", storedCohorts);
const FIT = threadTask("calibration/dependence/correlation/asset-correlation", fitCorrelation);
const REGRESS = threadTask("calibration/dependence/correlation/regression", regressCycle);

export async function assetCorrelation(context: Context, request: CorrelationRequest): Promise<AskedCorrelation> {
  checkCoverage(request.level);
  const { cohorts, warnings } = await cohortsOf(context, request);
  const charged = context.compute.charge(
    correlationWork(cohorts),
    `a correlation of ${cohorts.periods.length} periods`,
  );
  const fit = await charged.run(FIT, { cohorts, level: request.level });
  return { ...fit, warnings: [...fit.warnings, ...warnings], regressions: [] };
}

async function cohortsOf(
  context: Context,
  request: CorrelationRequest,
): Promise<{ cohorts: Cohorts; warnings: Notice[] }> {
  const data = chooseData(request);
  if (data.history) {
    const { window, warnings } = await loadWindow(context, data.history, false);
    const charged = context.compute.charge(...costOfWindow(window, 5));
    return { cohorts: await charged.plan(STORED_COHORTS, { window, outcomes: request.outcomes }), warnings };
  }
  const { content, report } = accepted(await readOnThread(context, readDefaultCounts, { file: data.counts }));
  return { cohorts: content, warnings: report.warnings };
}

// A bare number cannot carry a warning. So each result remembers what was asked of it, and its `warnings` cover that too.

export interface AskedCorrelation extends CorrelationFit {
  regressions: Promise<AskedRegression>[];
}

export interface AskedRegression extends CycleRegression {
  fit: CorrelationFit;
  scenarios: MacroScenario[];
}

export function regression(context: Context, fit: AskedCorrelation, file: FileSource): Promise<AskedRegression> {
  const regress = async () => {
    const { content: series, report } = accepted(await readOnThread(context, readMacroSeries, { file }));
    const [{ periods, level }, variables] = [fit, series.variables.length];
    const work = 100 * series.rows.length + periods.length * variables ** 3;
    const found = await context.compute.runSmall(REGRESS, { periods, level, series }, work, `${variables} series`);
    return { ...found, fit, scenarios: [], warnings: [...found.warnings, ...report.warnings] };
  };
  const asked = regress();
  fit.regressions.push(asked);
  return asked;
}

export function scenarioAt(regression: AskedRegression, values: number[], path?: string): MacroScenario {
  const scenario = macroScenario(regression.fit, regression, values, path);
  regression.scenarios.push(scenario);
  return scenario;
}

export function scenarioPath(regression: AskedRegression, years: number[][]): MacroScenario[] {
  checkBetween({ label: "The number of years in values", path: "values" }, years.length, 1, LONGEST_TIME);
  return years.map((values, year) => scenarioAt(regression, values, `values[${year}]`));
}

/** Fields resolve side by side, so this lets the others go first. */
export async function regressionWarnings({ warnings, scenarios }: AskedRegression): Promise<Notice[]> {
  await setImmediate();
  return [...warnings, ...scenarios.flatMap((scenario) => scenario.warnings)];
}

export async function correlationWarnings({ warnings, regressions }: AskedCorrelation): Promise<Notice[]> {
  await setImmediate();
  const ofRegressions = regressions.map((asked) => asked.then(regressionWarnings, () => []));
  return [...warnings, ...(await Promise.all(ofRegressions)).flat()];
}
