// What can be said of a stored portfolio without simulation.
import { checkBetween, checkNonNegative, LONGEST_TIME } from "../../common/checks.ts";
import type { Day } from "../../common/days.ts";
import { WORK_PER } from "../../common/work.ts";
import { checkLimit } from "../../compute/limits.ts";
import { threadTask } from "../../compute/task.ts";
import type { Scenario } from "../../model/spec.ts";
import { concentration, type ExposureGrouping } from "../../portfolio/analysis/concentration.ts";
import { connections } from "../../portfolio/analysis/connections.ts";
import { expectedLossByYear, presentValues } from "../../portfolio/analysis/stand-alone.ts";
import type { Context } from "../context.ts";
import { resolveModel, type ModelRequest } from "../models/resolve-model.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { costOfBinding } from "./binding-cost.ts";
import { costOfCurves } from "./curve-work.ts";
import { pinBook } from "./inputs.ts";

const CONCENTRATION = threadTask("portfolio/analysis/concentration", concentration);
const CONNECTIONS = threadTask("portfolio/analysis/connections", connections);
const LOSS_BY_YEAR = threadTask("portfolio/analysis/stand-alone", expectedLossByYear);
const PRESENT_VALUES = threadTask("portfolio/analysis/stand-alone", presentValues);

export interface ModelledRequest {
  model: ModelRequest;
  asOf?: Day;
  scenario?: Scenario;
}

function checkFirst({ limits }: Context, first: number): number {
  checkLimit(limits, "pageSize", "first", checkNonNegative("first", first), "Ask for fewer.");
  return first;
}

export async function portfolioConcentration(
  context: Context,
  portfolio: Portfolio,
  { by, first, asOf, scale }: { by: ExposureGrouping; first: number; asOf?: Day; scale?: string },
) {
  checkFirst(context, first);
  const inputs = await pinBook(context, portfolio, { spec: {}, scale }, asOf, by === "RATING");
  return context.compute.charge(...costOfBinding(inputs)).run(CONCENTRATION, { inputs, by, first });
}

export async function portfolioNetwork(
  context: Context,
  portfolio: Portfolio,
  { model = {}, asOf, first, obligor }: Partial<ModelledRequest> & { first: number; obligor?: string },
) {
  checkFirst(context, first);
  const inputs = await pinBook(context, portfolio, await resolveModel(context, model), asOf);
  return context.compute.charge(...costOfBinding(inputs)).run(CONNECTIONS, { inputs, first, obligor });
}

export async function portfolioLossByYear(
  context: Context,
  portfolio: Portfolio,
  { model, asOf, scenario, years }: ModelledRequest & { years: number },
) {
  checkBetween("years", years, 1, LONGEST_TIME);
  const { positionCount } = portfolio;
  context.compute.charge(WORK_PER.positionDate * positionCount * years, `${positionCount} positions × ${years} years`);
  const inputs = await pinBook(context, portfolio, await resolveModel(context, model), asOf);
  const charged = context.compute.charge(...(await costOfCurves(context.compute, { inputs, scenario, years })));
  return charged.run(LOSS_BY_YEAR, { inputs, scenario, years });
}

export async function portfolioValues(
  context: Context,
  portfolio: Portfolio,
  { model, asOf, scenario, first, offset }: ModelledRequest & { first: number; offset: number },
) {
  checkFirst(context, first);
  checkNonNegative("offset", offset);
  const inputs = await pinBook(context, portfolio, await resolveModel(context, model), asOf);
  const charged = context.compute.charge(...(await costOfCurves(context.compute, { inputs, scenario })));
  return charged.run(PRESENT_VALUES, { inputs, scenario, first, offset });
}
