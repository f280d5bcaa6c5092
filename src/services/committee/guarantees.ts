// What each guarantee of a stored book is worth to its holder.
import { checkNonNegative } from "../../common/checks.ts";
import type { Scenario } from "../../model/spec.ts";
import { DEFAULT_NUMERICS } from "../../numerics/estimate.ts";
import type { GuaranteePage } from "../../portfolio/guarantees/values.ts";
import type { Context } from "../context.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { reportingDay } from "../regulatory/regulatory.ts";
import { pinRisk, type RiskRequest } from "../risk/inputs.ts";
import { valueGuarantees } from "./guarantee-simulation.ts";

export type { GuaranteeValue } from "../../portfolio/guarantees/values.ts";
export type { GuaranteeValues } from "./guarantee-simulation.ts";

/** A path runs several times, and means need fewer than a tail does. */
const USUAL_PATHS = 20_000;

export interface GuaranteeRequest extends Partial<GuaranteePage> {
  input: RiskRequest;
  scenario?: Scenario;
}

export async function guaranteeValues(context: Context, portfolio: Portfolio, request: GuaranteeRequest) {
  const { input, scenario, sortBy = "NET_SAVING", descending = true, first, offset = 0 } = request;
  checkNonNegative("first", first ?? 0);
  checkNonNegative("offset", offset);
  const numerics = input.numerics ?? { ...DEFAULT_NUMERICS, paths: USUAL_PATHS };
  const { inputs } = await pinRisk(context, portfolio, {
    ...input,
    numerics,
    asOf: reportingDay(context, portfolio, input.asOf),
  });
  return valueGuarantees(context.compute, inputs, scenario, { sortBy, descending, first, offset });
}
