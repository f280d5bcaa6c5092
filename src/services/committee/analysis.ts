// A book's risk, capital and allowance on one day and one model, brought together by obligor.
import { checkLevel } from "../../common/checks.ts";
import { causeOf, ObligoError } from "../../common/errors.ts";
import { threadTask } from "../../compute/task.ts";
import { isOmitted, type Omitted } from "../../files/pack/contents.ts";
import type { RiskInputs } from "../../portfolio/inputs.ts";
import { tabulateObligors } from "../../portfolio/obligors/table.ts";
import { checkAllowanceSettings, type AllowanceSettings } from "../../portfolio/regulatory/allowance.ts";
import type { Context } from "../context.ts";
import type { ModelRequest, ResolvedModel } from "../models/resolve-model.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { portfolioAllowance, portfolioCapital, reportingDay } from "../regulatory/regulatory.ts";
import { costOfBinding } from "../risk/binding-cost.ts";
import { pinRisk, type RiskRequest } from "../risk/inputs.ts";
import { SimulatedRisk } from "../risk/risk.ts";
import { replayTailSums } from "../risk/simulation.ts";

export interface AnalysisRequest {
  risk: RiskRequest;
  /** Of the expected shortfall. */
  level: number;
  allowance?: AllowanceSettings;
}

/** Its request names a day, and a version of all that is stored, so it means the same at any later time. */
export interface PinnedAnalysis {
  request: Required<AnalysisRequest>;
  inputs: RiskInputs;
  model: ResolvedModel;
}

export const USUAL_NOTCHES = 2;

const TABULATE = threadTask("portfolio/obligors/table", tabulateObligors, { shared: true });

export async function pinAnalysis(
  context: Context,
  portfolio: Portfolio,
  request: AnalysisRequest,
): Promise<PinnedAnalysis> {
  const { risk, level, allowance = { notches: USUAL_NOTCHES } } = request;
  checkLevel("level", level);
  const asOf = reportingDay(context, portfolio, risk.asOf);
  const { inputs, model, revaluation } = await pinRisk(context, portfolio, { ...risk, asOf });
  try {
    checkAllowanceSettings(allowance, { ...model.spec, copula: inputs.copula ?? model.spec.copula });
  } catch (error) {
    refuseRules(error);
  }
  const pinned = {
    ...risk,
    asOf,
    model: withVersions(risk.model, model),
    revaluation: risk.revaluation && revaluation && withVersions(risk.revaluation, revaluation),
    numerics: { paths: inputs.paths, seed: inputs.seed },
  };
  return { request: { risk: pinned, level, allowance }, inputs, model };
}

/** The allowance's refusals name the fields of its own `input`, which here are those of `allowance`. */
function refuseRules(error: unknown): never {
  if (!(error instanceof ObligoError)) throw error;
  const renamed = (text: string) => text.replace(/\binput\.(?=scenarios|notches|lowRiskRating)/g, "allowance.");
  throw new ObligoError(error.code, renamed(error.message), {
    ...causeOf(error),
    path: error.path && renamed(error.path),
  });
}

const withVersions = (request: ModelRequest, { base, calibration }: ResolvedModel): ModelRequest => ({
  ...request,
  baseVersion: base?.version,
  calibrationVersion: calibration?.version,
});

/** The model, with the copula that replaces its own. */
export const modelOf = ({ model, copula }: RiskRequest): ModelRequest => (copula ? { ...model, copula } : model);

/** A refusal becomes the reason for leaving a part out, if `isExcusable`. */
export function orOmitted<Part>(
  part: Promise<Part>,
  isExcusable: (error: ObligoError) => boolean,
): Promise<Part | Omitted> {
  return part.catch((error: unknown) => {
    if (error instanceof ObligoError && isExcusable(error)) return { omitted: error.message };
    throw error;
  });
}

/** Faults of the request itself are still refused. */
const isAboutBook = ({ path }: ObligoError) => path?.startsWith("positions") ?? false;

export async function analyseBook(context: Context, portfolio: Portfolio, { request, inputs }: PinnedAnalysis) {
  const { compute } = context;
  const risk = new SimulatedRisk(compute, inputs, {});
  const book = await risk.book();
  const charged = compute.charge(...costOfBinding(inputs));
  const modelled = { model: modelOf(request.risk), asOf: inputs.asOf };
  const [capital, allowance, tail] = await Promise.all([
    orOmitted(portfolioCapital(context, portfolio, modelled), isAboutBook),
    orOmitted(
      portfolioAllowance(context, portfolio, { ...request.allowance, ...modelled }).catch(refuseRules),
      isAboutBook,
    ),
    replayTailSums(compute, book, risk.distribution, { level: request.level, by: "OBLIGOR" }),
    // Asked for only so that the risk's warnings cover this level.
    risk.measure({ kind: "expectedShortfall", level: request.level }),
  ]);
  const table = await charged.run(TABULATE, {
    inputs,
    capital: isOmitted(capital) ? undefined : capital.columns,
    allowance: isOmitted(allowance) ? undefined : allowance.columns,
    tail: tail.sums,
  });
  return { risk, capital, allowance, table };
}
