import type { Day } from "../../common/days.ts";
import { badInput, someOf } from "../../common/errors.ts";
import { range } from "../../common/lists.ts";
import { caution, info } from "../../common/notices.ts";
import { linksThatReach } from "../../model/links.ts";
import type { NameSpec } from "../../model/spec.ts";
import type { Context } from "../context.ts";
import { resolveModel, type ModelRequest } from "../models/resolve-model.ts";
import { completeNames, storedTraits } from "../ratings/stored-ratings.ts";
import { clockless, clockWarnings } from "./clockless.ts";
import { bindPricer, type Pricer, type PricerOptions } from "./pricer.ts";

export interface PricerRequest extends PricerOptions {
  model: ModelRequest;
  asOf?: Day;
}

export async function openPricer(context: Context, request: PricerRequest, given: NameSpec[]): Promise<Pricer> {
  const { spec, scale } = await resolveModel(context, request.model);
  const asOf = request.asOf ?? context.today;
  const rated = spec.generator !== undefined;
  // A stored model may link many obligors, of which few matter. Links in the request must join names of the request.
  const ids = given.map(({ id }) => id);
  const { links, sources: outsiders } = request.model.links
    ? { links: spec.links, sources: [] }
    : linksThatReach(spec.links ?? [], ids);
  await refuseUnknown(context, outsiders, asOf);
  const names = await completeNames(context, [...given, ...outsiders.map((id) => ({ id, notional: 0 }))], {
    modelRatings: spec.generator?.ratings,
    scale,
    asOf,
  });
  const unclocked = clockless(spec, names.slice(given.length));
  if (unclocked.length > 0) {
    throw badInput(
      `The stored model has links from ${someOf(unclocked)}, and no clock for them. Add each to names, with a clock.`,
      { reason: "LINK_SOURCE_WITHOUT_CLOCK", path: "names", values: { names: unclocked } },
    );
  }

  const warnings = clockWarnings(spec, names);
  if (outsiders.length > 0) {
    warnings.push(
      info(`The stored model links these obligors to the names, so they take part as stored: ${someOf(outsiders)}.`, {
        reason: "LINKED_OBLIGORS_ADDED",
        path: "model.base",
        values: { count: outsiders.length },
      }),
    );
  }
  if (request.asOf && !(rated && (outsiders.length > 0 || given.some(({ rating }) => rating === undefined)))) {
    warnings.push(
      caution("asOf changes nothing, because no name takes a stored rating.", { reason: "IDLE_INPUT", path: "asOf" }),
    );
  }
  const pricer = await bindPricer(context, request, { model: { ...spec, links }, names, warnings });
  return { ...pricer, covered: range(given.length), onPortfolio: false };
}

async function refuseUnknown(context: Context, outsiders: string[], asOf: Day): Promise<void> {
  const stored = await storedTraits(context, outsiders, { asOf, needRatings: false });
  const unknown = outsiders.filter((id) => !stored.has(id));
  if (unknown.length === 0) return;
  throw badInput(
    `The stored model has links from ${someOf(unknown)}, and no such obligor is stored. Add each to names.`,
    { reason: "UNKNOWN_LINK_SOURCE", path: "names", values: { names: unknown } },
  );
}
