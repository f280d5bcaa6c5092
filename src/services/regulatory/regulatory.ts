// Capital, the allowance and large exposures of a stored portfolio.
import { checkNonNegative } from "../../common/checks.ts";
import { dateOf, dayOf, type Day } from "../../common/days.ts";
import { rowOf } from "../../common/lists.ts";
import { WORK_PER } from "../../common/work.ts";
import { checkLimit } from "../../compute/limits.ts";
import { threadTask } from "../../compute/task.ts";
import type { ModelSpec, Scenario } from "../../model/spec.ts";
import type { BookInputs } from "../../portfolio/inputs.ts";
import {
  checkAllowanceSettings,
  expectedCreditLoss,
  type AllowanceSettings,
} from "../../portfolio/regulatory/allowance.ts";
import { irbCapital } from "../../portfolio/regulatory/capital.ts";
import {
  checkExposureLimits,
  largeExposures,
  type ExposureLimits,
} from "../../portfolio/regulatory/large-exposures.ts";
import { readGuarantorsInDefault } from "../../store/obligor-lookups.ts";
import type { Context } from "../context.ts";
import { resolveModel, type ModelRequest } from "../models/resolve-model.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { costOfBinding } from "../risk/binding-cost.ts";
import { costOfCurves } from "../risk/curve-work.ts";
import { pinBook } from "../risk/inputs.ts";

const CAPITAL = threadTask("portfolio/regulatory/capital", irbCapital, { shared: true });
const ALLOWANCE = threadTask("portfolio/regulatory/allowance", expectedCreditLoss, { shared: true });
const LARGE_EXPOSURES = threadTask("portfolio/regulatory/large-exposures", largeExposures);

/** Of a usual position, for the cost of its allowance. */
const USUAL_YEARS = 5;

export interface CapitalRequest {
  model: ModelRequest;
  asOf?: Day;
  scenario?: Scenario;
}

export interface AllowanceRequest extends AllowanceSettings {
  model: ModelRequest;
  asOf?: Day;
}

/** The positions that a result's columns are about: those of the portfolio that are live on `asOf`. */
export interface LivePositions {
  portfolioId: number;
  asOf: Day;
}

/** The day given, or else the book's reporting date, or else today. */
export const reportingDay = ({ today }: Context, { reportingDate }: Portfolio, asOf?: Day): Day =>
  asOf ?? (reportingDate ? dayOf(reportingDate) : today);

export async function portfolioCapital(context: Context, portfolio: Portfolio, request: CapitalRequest) {
  const { scenario } = request;
  const asOf = reportingDay(context, portfolio, request.asOf);
  const inputs = await pinBook(context, portfolio, await resolveModel(context, request.model), asOf);
  const charged = await chargeCurves(context, portfolio, inputs, [scenario], 1);
  return { ...(await charged.run(CAPITAL, { inputs, scenario })), portfolioId: portfolio.id, asOf };
}

export async function portfolioAllowance(context: Context, portfolio: Portfolio, request: AllowanceRequest) {
  const { notches, lowRiskRating, scenarios } = request;
  const asOf = reportingDay(context, portfolio, request.asOf);
  const model = await resolveModel(context, request.model);
  checkAllowanceSettings(request, model.spec);
  const inputs = await pinBook(context, portfolio, model, asOf);
  const charged = await chargeCurves(
    context,
    portfolio,
    inputs,
    scenarios?.map(({ scenario }) => scenario) ?? [undefined],
  );
  const result = await charged.run(ALLOWANCE, { inputs, notches, lowRiskRating, scenarios });
  return { ...result, portfolioId: portfolio.id, asOf };
}

/** `years` is the longest maturity, if omitted. Only a model with factors needs exact curves. */
async function chargeCurves(
  { compute }: Context,
  { positionCount }: Portfolio,
  inputs: BookInputs,
  scenarios: (Scenario | undefined)[],
  years?: number,
) {
  const work = WORK_PER.positionDate * positionCount * scenarios.length * (years ?? USUAL_YEARS);
  compute.charge(work, `${positionCount} positions × ${scenarios.length} scenarios`);
  for (const scenario of inputs.model.factors?.length ? scenarios : []) {
    compute.charge(...(await costOfCurves(compute, { inputs, scenario, years })));
  }
  return compute.charge(...costOfBinding(inputs));
}

export async function portfolioLargeExposures(
  context: Context,
  portfolio: Portfolio,
  request: ExposureLimits & { asOf?: Day; model?: ModelRequest },
) {
  const { tier1, threshold } = request;
  checkExposureLimits(request);
  const asOf = reportingDay(context, portfolio, request.asOf);
  const { spec, scale } = request.model ? await resolveModel(context, request.model) : { spec: {} as ModelSpec };
  const inputs = await pinBook(context, portfolio, { spec: { generator: spec.generator }, scale }, asOf);
  if (!request.model) inputs.obligorsJson = await readGuarantorsInDefault(context.prisma, portfolio.id, asOf);
  return context.compute.charge(...costOfBinding(inputs)).run(LARGE_EXPOSURES, { inputs, tier1, threshold });
}

/** A page of a result's columns as rows, each with its position's id and obligor. */
export async function pageOfPositions<Column extends string>(
  context: Context,
  { portfolioId, asOf, columns }: LivePositions & { columns: Record<Column, ArrayLike<number>> },
  { first, offset }: { first: number; offset: number },
) {
  checkLimit(context.limits, "pageSize", "first", checkNonNegative("first", first), "Ask for fewer.");
  const positions = await context.prisma.position.findMany({
    select: { id: true, obligorId: true },
    where: { portfolioId, OR: [{ maturity: null }, { maturity: { gt: dateOf(asOf) } }] },
    orderBy: { number: "asc" },
    skip: checkNonNegative("offset", offset),
    take: first,
  });
  return positions.map(({ id, obligorId }, place) => ({ id, obligor: obligorId, ...rowOf(columns, offset + place) }));
}
