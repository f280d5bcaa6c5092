import { checkBetween, checkPositive, LONGEST_TIME } from "../../common/checks.ts";
import { yearsBetween, type Day } from "../../common/days.ts";
import { badInput } from "../../common/errors.ts";
import { caution } from "../../common/notices.ts";
import { threadTask } from "../../compute/task.ts";
import { bindBookOutlook, type SeenDefault } from "../../portfolio/outlook.ts";
import type { HiddenSpec } from "../../outlook/hidden.ts";
import { loadFates } from "../../store/fates.ts";
import type { Context } from "../context.ts";
import { resolveModel, type ModelRequest } from "../models/resolve-model.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { costOfBinding } from "../risk/binding-cost.ts";
import { pinBook } from "../risk/inputs.ts";
import { Outlook } from "./outlook.ts";

const BIND = threadTask("portfolio/outlook", bindBookOutlook);

export interface PortfolioOutlookRequest {
  model: ModelRequest;
  hidden?: HiddenSpec;
  from: Day;
  to?: Day;
  signal?: number;
}

export interface PortfolioOutlook {
  outlook: Outlook;
  defaults: SeenDefault[];
  lossAhead(horizon: number): Promise<number>;
}

export async function openPortfolioOutlook(
  context: Context,
  portfolio: Portfolio,
  request: PortfolioOutlookRequest,
): Promise<PortfolioOutlook> {
  const { hidden, from, to = context.today, signal } = request;
  if (to < from || yearsBetween(from, to) > LONGEST_TIME) {
    throw badInput(`to, ${to}, must be on or after from, ${from}, and within ${LONGEST_TIME} years of it.`, {
      reason: "BAD_WINDOW",
      path: "to",
      values: { from, to },
    });
  }
  const model = await resolveModel(context, request.model);
  const book = await pinBook(context, portfolio, model, from);
  const sources = model.spec.links?.map(({ source }) => source) ?? [];
  const fates = await loadFates(context.prisma, { portfolioId: portfolio.id, sources, scale: model.scale, from, to });
  const charged = context.compute.charge(...costOfBinding(book));
  const { situation, loans, outstanding, defaults } = await charged.plan(BIND, {
    book,
    to,
    fates,
    hidden,
    signal,
  });
  if (to > context.today)
    situation.warnings.push(
      caution(`to, ${to}, is in the future, and obligors count as alive until then.`, {
        reason: "WINDOW_IN_FUTURE",
        path: "to",
        values: { to },
      }),
    );
  const outlook = new Outlook(context, situation, { loans, hasRegimes: hidden?.regimes !== undefined, start: from });
  const lossAhead = (horizon: number) => {
    checkBetween("horizon", checkPositive("horizon", horizon), 0, LONGEST_TIME - outlook.now);
    return outlook.expectedLoss(Math.min(LONGEST_TIME, outlook.now + horizon), outstanding);
  };
  return { outlook, defaults, lossAhead };
}
