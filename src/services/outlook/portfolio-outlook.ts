import { checkBetween, checkPositive, LONGEST_TIME } from "../../common/checks.ts";
import { yearsBetween, type Day } from "../../common/days.ts";
import { badInput } from "../../common/errors.ts";
import { unnamed } from "../../common/notices.ts";
import { threadTask } from "../../compute/task.ts";
import { bindBookOutlook, type Fate, type SeenDefault } from "../../portfolio/outlook.ts";
import type { HiddenSpec } from "../../outlook/hidden.ts";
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
    throw badInput(`to, ${to}, must be on or after from, ${from}, and within ${LONGEST_TIME} years of it.`);
  }
  const model = await resolveModel(context, request.model);
  const book = await pinBook(context, portfolio, model, from);
  const sources = model.spec.links?.map(({ source }) => source) ?? [];
  const fates = await loadFates(context, { portfolioId: portfolio.id, sources, scale: model.scale, from, to });
  const charged = context.compute.charge(...costOfBinding(book));
  const { situation, loans, outstanding, defaults } = await charged.plan(BIND, {
    book,
    to,
    fates,
    hidden,
    signal,
  });
  if (to > context.today)
    situation.warnings.push(unnamed(`to, ${to}, is in the future, and obligors count as alive until then.`));
  const outlook = new Outlook(context, situation, { loans, hasRegimes: hidden?.regimes !== undefined, start: from });
  const lossAhead = (horizon: number) => {
    checkBetween("horizon", checkPositive("horizon", horizon), 0, LONGEST_TIME - outlook.now);
    return outlook.expectedLoss(Math.min(LONGEST_TIME, outlook.now + horizon), outstanding);
  };
  return { outlook, defaults, lossAhead };
}

interface FateQuery {
  portfolioId: number;
  /** Obligors that may matter without being in the portfolio. */
  sources: string[];
  /** All scales if omitted. */
  scale?: string;
  from: Day;
  to: Day;
}

/** The rows come back as one JSON text, which is far faster than Prisma's own reading. */
async function loadFates(context: Context, { portfolioId, sources, scale, from, to }: FateQuery): Promise<Fate[]> {
  const [{ json }] = await context.prisma.$queryRaw<{ json: string }[]>`
    WITH wanted AS (
      SELECT unnest(ARRAY[obligor_id, guarantor_id]) AS id FROM position WHERE portfolio_id = ${portfolioId}
      UNION SELECT unnest(${sources}::text[])
    ), by_scale AS (
      SELECT obligor_id,
             min(day) FILTER (WHERE day > ${from}::date AND rating = ratings[cardinality(ratings)]) AS defaulted_on,
             max(day) FILTER (WHERE rating IS NOT NULL) AS last_rated,
             array_agg(day ORDER BY day) FILTER (WHERE rating IS NULL) AS withdrawals
      FROM rating_event JOIN wanted ON id = obligor_id JOIN rating_scale ON key = scale
      WHERE day <= ${to}::date AND scale = coalesce(${scale ?? null}::text, scale)
      GROUP BY obligor_id, scale
    ), ends AS (
      SELECT obligor_id, defaulted_on,
             (SELECT min(day) FROM unnest(withdrawals) AS day WHERE last_rated IS NULL OR day > last_rated) AS withdrawn_on
      FROM by_scale
    ), fates AS (
      SELECT obligor_id AS obligor, min(defaulted_on) AS "defaultedOn",
             CASE WHEN every(withdrawn_on IS NOT NULL) THEN max(withdrawn_on) END AS "withdrawnOn"
      FROM ends GROUP BY obligor_id
    )
    SELECT coalesce(json_agg(fates), '[]')::text AS json FROM fates`;
  return JSON.parse(json) as Fate[];
}
