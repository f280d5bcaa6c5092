// Names share exact curves only if their clocks and recoveries agree, so a book with many pds needs many curves.
import { LONGEST_TIME } from "../../common/checks.ts";
import { sum } from "../../common/lists.ts";
import { WORK_PER, type Cost } from "../../common/work.ts";
import type { Account } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import { buildModel } from "../../model/credit-model.ts";
import { defaultRating } from "../../model/network.ts";
import type { Scenario } from "../../model/spec.ts";
import { bindBook, type Book } from "../../portfolio/book.ts";
import type { BookInputs, RiskInputs } from "../../portfolio/inputs.ts";
import { bindVariant } from "../../portfolio/prepare.ts";
import { curveKey } from "../../portfolio/revaluation.ts";
import { singleNameWork } from "../../pricing/single-name.ts";
import { costOfBinding } from "./binding-cost.ts";

/** Counting so few would cost more than drawing them. */
const FEW_CURVES = 20;

interface CurveRequest {
  inputs: BookInputs | RiskInputs;
  scenario?: Scenario;
  /** The longest maturity, if omitted. */
  years?: number;
}

const COUNT_CURVES = threadTask("services/risk/curve-work", countCurves);

/** What the curves of exact losses or bond values cost. */
export async function costOfCurves(account: Account, request: CurveRequest): Promise<Cost> {
  const { model } = request.inputs;
  const { sectorShocks, obligorShocks } = request.scenario ?? {};
  const revaluationQuotes = "mode" in request.inputs ? request.inputs.revaluation?.quotes : undefined;
  const exceptions = sum(
    [model.sectorClocks, model.quotes, revaluationQuotes, sectorShocks, obligorShocks].map((list) => list?.length ?? 0),
  );
  if (model.generator && exceptions <= FEW_CURVES) return [0, "a few exact curves"];
  const { curves, work } = await account.charge(...costOfBinding(request.inputs)).plan(COUNT_CURVES, request);
  return [work, `exact curves for ${curves} distinct pds, clocks and ratings`];
}

export function countCurves({ inputs, scenario, years }: CurveRequest): { curves: number; work: number } {
  const book = "mode" in inputs ? bindVariant(inputs, { scenario }) : bindBook(inputs, scenario);
  const { network } = book;
  const revaluation = "mode" in inputs && inputs.revaluation && buildModel({ ...inputs.revaluation, links: [] });
  const horizon = years ?? longestMaturity(book);
  const clocks = new Map(book.holdings.map(({ name }) => [curveKey(network.names[name]), network.names[name].clock]));
  const costs = [...(horizon > 0 ? clocks.values() : [])].map((clock) =>
    revaluation ? singleNameWork(revaluation, revaluation.clock, horizon) : singleNameWork(network, clock, horizon),
  );
  const liveRatings = defaultRating(network);
  // A curve that cannot be drawn gets a refusal of its own, which says more.
  const work = sum(costs.filter(Number.isFinite).map((cost) => WORK_PER.exactCurve + cost));
  return { curves: liveRatings * costs.length, work: liveRatings * work };
}

function longestMaturity({ holdings }: Book): number {
  const longest = holdings.reduce((most, { maturity = 0 }) => Math.max(most, maturity), 0);
  return Math.min(LONGEST_TIME, longest);
}
