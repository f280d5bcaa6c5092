// A model against the defaults in the stored histories.
import type { BacktestYear } from "../../calibration/dependence/backtest/backtest.ts";
import { dayOf, yearsBetween } from "../../common/days.ts";
import { caution, type Notice } from "../../common/notices.ts";
import { WORK_PER } from "../../common/work.ts";
import { threadTask } from "../../compute/task.ts";
import type { CopulaSpec } from "../../model/spec.ts";
import { DEFAULT_NUMERICS, type Numerics } from "../../numerics/estimate.ts";
import type { VersionReference } from "../../store/versions.ts";
import type { Context } from "../context.ts";
import { resolveModel, type ModelRequest, type ResolvedModel } from "../models/resolve-model.ts";
import { checkNumerics } from "../numerics.ts";
import { loadBook } from "./connections.ts";
import { fitOf } from "./estimate-model.ts";
import { BACKTEST_PATHS, judgeYears } from "./judge-years.ts";
import { costOfWindow, loadWindow, type HistoryRequest } from "./stored-history.ts";
import { planStoredBacktest } from "./tasks.ts";

export interface BacktestRequest {
  history: HistoryRequest;
  model: ModelRequest;
  /** Replaces the model's. */
  copula?: CopulaSpec;
  /** A portfolio, for its guarantees and groups. */
  connectionsOf?: VersionReference;
  numerics?: Numerics;
}

const PLAN = threadTask("services/estimation/tasks", planStoredBacktest);

export async function backtest(context: Context, request: BacktestRequest): Promise<BacktestYear[]> {
  const { history, copula, connectionsOf } = request;
  const numerics = checkNumerics(context.limits, request.numerics ?? { ...DEFAULT_NUMERICS, paths: BACKTEST_PATHS });
  const resolved = await resolveModel(context, request.model);
  const { window, warnings } = await loadWindow(context, history, true);
  const bookJson = connectionsOf && (await loadBook(context, "connectionsOf", connectionsOf, warnings));
  warnings.push(...(await inSampleWarnings(context, resolved, history)));
  const model = { ...resolved.spec, ...(copula && { copula }) };
  const links = model.links?.length ?? 0;
  context.compute.charge(WORK_PER.pricerElement * links * yearsBetween(history.from, history.to), `${links} links`);
  const charged = context.compute.charge(...costOfWindow(window, WORK_PER.pricerElement));
  const planned = await charged.plan(PLAN, { window, model, bookJson, method: numerics.method });
  const years = await judgeYears(context.compute, planned, numerics);
  return years.map((year) => ({ ...year, warnings: [...year.warnings, ...warnings] }));
}

/** A model passes more easily on the years that it was fitted to. */
async function inSampleWarnings(
  context: Context,
  { base, calibration }: ResolvedModel,
  tested: HistoryRequest,
): Promise<Notice[]> {
  const fitted = calibration
    ? calibration.windowFrom &&
      calibration.windowTo && {
        scale: calibration.scale,
        from: dayOf(calibration.windowFrom),
        to: dayOf(calibration.windowTo),
      }
    : base && (await fitOf(context, base))?.source;
  if (fitted?.scale !== tested.scale || fitted.to <= tested.from || fitted.from >= tested.to) return [];
  const { from, to } = fitted;
  const message = `The model was fitted to these histories from ${from} to ${to}, so it passes more easily in those years.`;
  return [caution(message, { reason: "IN_SAMPLE", path: "history", values: { from, to } })];
}
