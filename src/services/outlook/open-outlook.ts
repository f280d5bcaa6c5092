import { buildModel } from "../../model/credit-model.ts";
import { bindNames } from "../../model/network.ts";
import type { NameSpec } from "../../model/spec.ts";
import type { Context } from "../context.ts";
import { resolveModel, type ModelRequest } from "../models/resolve-model.ts";
import { completeNames } from "../ratings/stored-ratings.ts";
import { outlookOn, type Knowledge, type Outlook } from "./outlook.ts";

export interface OutlookRequest extends Knowledge {
  model: ModelRequest;
  names: NameSpec[];
}

export async function openOutlook(context: Context, request: OutlookRequest): Promise<Outlook> {
  const { asOf } = request;
  const { spec, scale } = await resolveModel(context, request.model);
  const model = buildModel(spec);
  const names = await completeNames(context, request.names, { rated: model.rated, scale, asOf: asOf ?? context.today });
  return outlookOn(context, bindNames(model, names), request);
}
