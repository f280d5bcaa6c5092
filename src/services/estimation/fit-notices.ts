// What a reader of any figure must know about the fit behind its model.
import { yearsBetween, type Day } from "../../common/days.ts";
import { caution, type Notice } from "../../common/notices.ts";
import type { Context } from "../context.ts";
import type { ModelRequest, ResolvedModel } from "../models/resolve-model.ts";
import { hasNetWorths, type Portfolio } from "../portfolios/portfolios.ts";
import { fitOf } from "./estimate-model.ts";

/** Years. */
const FRESH_FOR = 1;

export async function fitNotices(
  context: Context,
  { request, model, portfolio, asOf }: { request: ModelRequest; model: ResolvedModel; portfolio: Portfolio; asOf: Day },
): Promise<Notice[]> {
  const fit = model.base && (await fitOf(context, model.base));
  if (!fit) return [];
  const notices: Notice[] = fit.warnings
    .filter(({ severity }) => severity === "SERIOUS")
    .map((notice) => ({ ...notice, path: undefined, message: `When the model was fitted: ${notice.message}` }));
  const { to } = fit.source;
  if (fit.cycle && !request.factors && Math.abs(yearsBetween(to, asOf)) > FRESH_FOR) {
    const message =
      `The cycle starts where it stood on ${to}, when the history ends, and not on ${asOf}. Fit the model up to that ` +
      "day, or set the cycle's start in a scenario.";
    notices.push(caution(message, { reason: "CYCLE_OF_OTHER_DAY", path: "model.base", values: { to, asOf } }));
  }
  if (fit.guarantees && !request.guaranteeEffect && (await hasNetWorths(context, portfolio.id))) {
    const message =
      "The multiplier of the guarantees was fitted as an average over guarantors of any net worth. This book's net " +
      "worths scale it down again, so the contagion may be too low. Leave them out of the book to use it in full.";
    notices.push(caution(message, { reason: "FITTED_EFFECT_SCALED", path: "positions.netWorth" }));
  }
  return notices;
}
