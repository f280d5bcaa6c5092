// What a new loan, a sale or a guarantee would do to a stored book's risk.
import { WORK_PER } from "../../common/work.ts";
import { checkLimit } from "../../compute/limits.ts";
import { threadTask } from "../../compute/task.ts";
import type { Position } from "../../model/positions.ts";
import { packAdded } from "../../portfolio/changes/proposal.ts";
import type { Context } from "../context.ts";
import type { Portfolio } from "../portfolios/portfolios.ts";
import { reportingDay } from "../regulatory/regulatory.ts";
import { pinRisk, type RiskRequest } from "../risk/inputs.ts";
import { loadObligorsJson } from "../risk/stored-obligors.ts";
import { compareProposal } from "./proposal.ts";

const PACK_ADDED = threadTask("portfolio/changes/proposal", packAdded);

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
  const source = { needRatings: inputs.model.generator !== undefined, scale: model.scale, asOf };
  const addedObligorsJson = await loadObligorsJson(context, charged, added, source);
  return compareProposal(context.compute, { inputs, addedJson, addedObligorsJson, remove });
}
