import { badInput } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import type { Context } from "../context.ts";
import { resolveModel } from "../models/resolve-model.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { portfolioNames } from "../risk/inputs.ts";
import type { PricerRequest } from "./open-pricer.ts";
import { bindPricer, type Pricer } from "./pricer.ts";

/** It covers the obligors that owe something at `asOf`. */
export async function portfolioPricer(context: Context, portfolio: Portfolio, request: PricerRequest): Promise<Pricer> {
  const model = await resolveModel(context, request.model);
  const pricer = await bindPricer(context, request, await portfolioNames(context, portfolio, model, request.asOf));
  const { names } = pricer.setting.network;
  const covered = range(names.length).filter((place) => names[place].notional > 0);
  if (covered.length === 0)
    throw badInput("The portfolio has no exposure left at asOf. Choose an earlier day.", {
      reason: "NO_LIVE_EXPOSURE",
      path: "asOf",
    });
  return { ...pricer, covered, onPortfolio: true };
}
