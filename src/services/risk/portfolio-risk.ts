import type { Scenario } from "../../model/spec.ts";
import type { Context } from "../context.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { pinRisk, type RiskRequest } from "./inputs.ts";
import { SimulatedRisk } from "./risk.ts";

/** Refuses bad input at once, and simulates when a field needs it. */
export async function portfolioRisk(context: Context, portfolio: Portfolio, request: RiskRequest, scenario?: Scenario) {
  const { inputs } = await pinRisk(context, portfolio, request);
  const risk = new SimulatedRisk(context.compute, inputs, { scenario });
  await risk.book();
  return risk;
}
