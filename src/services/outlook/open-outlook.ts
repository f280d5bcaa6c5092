import { badInput, someOf } from "../../common/errors.ts";
import { linksThatReach } from "../../model/links.ts";
import type { LinkSpec, NameSpec } from "../../model/spec.ts";
import type { Context } from "../context.ts";
import { resolveModel, type ModelRequest } from "../models/resolve-model.ts";
import { completeNames } from "../ratings/stored-ratings.ts";
import { outlookOn, type Knowledge, type Outlook } from "./outlook.ts";

export interface OutlookRequest extends Knowledge {
  model: ModelRequest;
  names: NameSpec[];
}

export async function openOutlook(context: Context, request: OutlookRequest): Promise<Outlook> {
  const { spec, scale } = await resolveModel(context, request.model);
  const links = request.model.links ?? storedLinksAmong(spec.links ?? [], request.names);
  const stored = { modelRatings: spec.generator?.ratings, scale, asOf: request.asOf ?? context.today };
  const names = await completeNames(context, request.names, stored);
  return outlookOn(context, { ...request, model: { ...spec, links }, names });
}

/** A stored model may link many obligors. Those that cannot affect the names are unobserved, and so tell nothing. */
function storedLinksAmong(all: LinkSpec[], names: NameSpec[]): LinkSpec[] {
  const ids = names.map(({ id }) => id);
  const { links, sources } = linksThatReach(all, ids);
  if (sources.length === 0) return links;
  throw badInput(
    `The stored model has links to the names from ${someOf(sources)}. Add each to names, with a sighting of ` +
      "aliveAt: 0 if nothing is known of it.",
    { reason: "UNKNOWN_LINK_SOURCE", path: "names", values: { names: sources } },
  );
}
