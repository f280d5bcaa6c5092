// Pins what a calculation depends on: after this, no change to stored data reaches it.
import type { Day } from "../../common/days.ts";
import { badInput } from "../../common/errors.ts";
import { WORK_PER, type Cost } from "../../common/work.ts";
import { threadTask } from "../../compute/task.ts";
import type { ModelSpec } from "../../model/spec.ts";
import type { Numerics } from "../../numerics/estimate.ts";
import { checkRiskSettings, type BookInputs, type RiskInputs, type RiskSettings } from "../../portfolio/inputs.ts";
import { pricingNames, type PricingNames } from "../../portfolio/pricing-names.ts";
import type { Context } from "../context.ts";
import { fitNotices } from "../estimation/fit-notices.ts";
import { resolveModel, type ModelRequest, type ResolvedModel } from "../models/resolve-model.ts";
import { checkNumerics } from "../numerics.ts";
import { seriousImportNotices, takenTodayNotices } from "../portfolios/book-notices.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { costOfBinding } from "./binding-cost.ts";
import { positionsOf, storedObligorsOf } from "./loaded-books.ts";
import { loadObligorsJson } from "./stored-obligors.ts";

export interface RiskRequest extends RiskSettings {
  model: ModelRequest;
  revaluation?: ModelRequest;
  asOf?: Day;
  numerics?: Numerics;
}

interface PinnedRisk {
  inputs: RiskInputs;
  /** For the stored versions that were used. */
  model: ResolvedModel;
  revaluation?: ResolvedModel;
}

const mergeIntoNames = threadTask("portfolio/pricing-names", pricingNames);

const costOfRows = (rows: number): Cost => [WORK_PER.loadedRow * rows, `${rows} positions and links`];

export async function pinRisk(context: Context, portfolio: Portfolio, request: RiskRequest): Promise<PinnedRisk> {
  const { copula, mode, horizon } = request;
  checkRiskSettings(request);
  const { method, paths, seed } = checkNumerics(context.limits, request.numerics);
  if (method === "EXACT") {
    throw badInput(
      "numerics.method is EXACT, but a portfolio's loss distribution is only simulated. Leave the method out, or ask " +
        "for expectedLossByYear, which is exact.",
      { reason: "NO_EXACT_ENGINE", path: "input.numerics.method" },
    );
  }
  const model = await resolveModel(context, request.model);
  const revaluation = request.revaluation && (await resolveModel(context, request.revaluation, "revaluation"));
  const book = await pinBook(context, portfolio, model, request.asOf);
  const ofFit = await fitNotices(context, { request: request.model, model, portfolio, asOf: book.asOf });
  const inputs = {
    ...book,
    notices: [...(book.notices ?? []), ...ofFit],
    copula: copula && { ...copula },
    mode,
    horizon,
    paths,
    seed,
    revaluation: revaluation?.spec,
  };
  return { inputs, model, revaluation };
}

/** Reads the positions, and whatever they leave to the stored obligors. */
export async function pinBook(
  context: Context,
  portfolio: Portfolio,
  { spec: model, scale }: { spec: ModelSpec; scale?: string },
  day?: Day,
  needRatings = model.generator !== undefined,
): Promise<BookInputs> {
  const { id, positionCount } = portfolio;
  const asOf = day ?? context.today;
  const notices = [...seriousImportNotices(portfolio), ...(day ? [] : takenTodayNotices(portfolio, asOf))];
  const charged = context.compute.charge(...costOfRows(positionCount + (model.links?.length ?? 0)));
  const positionsJson = await positionsOf(context, id);
  const book = { model, positionsJson, asOf };
  const source = { needRatings, scale, asOf, modelRatings: model.generator?.ratings };
  const load = () => loadObligorsJson(context, charged, book, source);
  return { ...book, notices, obligorsJson: await storedObligorsOf(context, book, { id, ...source }, load) };
}

/** A stored portfolio as a pricer takes it: one name per obligor, with notionals, recoveries and guarantees. */
export async function portfolioNames(
  context: Context,
  portfolio: Portfolio,
  model: ResolvedModel,
  asOf?: Day,
): Promise<PricingNames> {
  const inputs = await pinBook(context, portfolio, model, asOf);
  return context.compute.charge(...costOfBinding(inputs)).plan(mergeIntoNames, inputs);
}
