// What a new loan, a sale or a guarantee would do to a stored book's risk.
import type { Notice } from "../../common/notices.ts";
import { WORK_PER } from "../../common/work.ts";
import { checkLimit } from "../../compute/limits.ts";
import { threadTask } from "../../compute/task.ts";
import type { Position } from "../../model/positions.ts";
import { packAdded, takenAsNew } from "../../portfolio/changes/proposal.ts";
import type { Context } from "../context.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { reportingDay } from "../regulatory/regulatory.ts";
import { pinRisk, type RiskRequest } from "../risk/inputs.ts";
import { loadObligorsJson } from "../risk/stored-obligors.ts";
import { compareProposal } from "./proposal.ts";

const PACK_ADDED = threadTask("portfolio/changes/proposal", packAdded);
const MOST_NAMES_LOOKED_UP = 100;

export interface WhatIfRequest {
  input: RiskRequest;
  add?: Position[];
  remove?: string[];
}

export async function whatIf(context: Context, portfolio: Portfolio, { input, add = [], remove = [] }: WhatIfRequest) {
  checkLimit(
    context.limits,
    "rows",
    "add",
    add.length,
    "Store the changed book as a version, and ask for changeSince.",
  );
  const asOf = reportingDay(context, portfolio, input.asOf);
  const { inputs, model } = await pinRisk(context, portfolio, { ...input, asOf });
  const charged = context.compute.charge(
    (WORK_PER.loadedRow + 2 * WORK_PER.boundRow) * add.length,
    `${add.length} added positions`,
  );
  const addedJson = await charged.plan(PACK_ADDED, add);
  const added = { model: { ...inputs.model, links: undefined }, positionsJson: addedJson, asOf };
  const modelRatings = inputs.model.generator?.ratings;
  const source = { needRatings: modelRatings !== undefined, modelRatings, scale: model.scale, asOf };
  const addedObligorsJson = await loadObligorsJson(context, charged, added, source);
  const notices = [...(inputs.notices ?? []), ...(await namesForIds(context, portfolio, add))];
  return compareProposal(context.compute, { inputs: { ...inputs, notices }, addedJson, addedObligorsJson, remove });
}

/** A customer's name in place of its id makes another obligor. Someone who types names adds few loans. */
async function namesForIds({ prisma }: Context, { id: portfolioId }: Portfolio, add: Position[]): Promise<Notice[]> {
  const given = add.slice(0, MOST_NAMES_LOOKED_UP).map(({ obligor }) => obligor);
  if (given.length === 0) return [];
  const named = await prisma.obligor.findFirst({
    where: { name: { in: given, mode: "insensitive" }, id: { notIn: given }, positions: { some: { portfolioId } } },
    orderBy: { id: "asc" },
  });
  return named?.name ? [takenAsNew(named.name, named.id)] : [];
}
