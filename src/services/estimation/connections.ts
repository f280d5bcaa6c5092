// The stored books and models that a joint fit takes its pairs from.
import { caution, type Notice } from "../../common/notices.ts";
import { WORK_PER } from "../../common/work.ts";
import { loadPositionsJson } from "../../store/positions.ts";
import { describeVersion, requireVersion, type VersionReference } from "../../store/versions.ts";
import type { Context } from "../context.ts";
import { findModel } from "../models/models.ts";
import { storedFields } from "../models/stored-fields.ts";
import { hasNetWorths, requirePortfolio } from "../portfolios/portfolios.ts";

export interface ConnectionSources<Reference = VersionReference> {
  /** A model. */
  linksOf?: Reference;
  /** Portfolios. */
  guaranteesOf?: Reference;
  groupsOf?: Reference;
}

export type PinnedSources = ConnectionSources<Required<VersionReference>>;

const requireModel = async (context: Context, reference: VersionReference) =>
  requireVersion("model", reference, await findModel(context, reference));

/** Each at the version that it has now. */
export async function pinSources(context: Context, sources: ConnectionSources): Promise<PinnedSources> {
  const pin = async (reference: VersionReference | undefined, require: typeof requireModel | typeof requirePortfolio) =>
    reference && { key: reference.key, version: (await require(context, reference)).version };
  return {
    linksOf: await pin(sources.linksOf, requireModel),
    guaranteesOf: await pin(sources.guaranteesOf, requirePortfolio),
    groupsOf: await pin(sources.groupsOf, requirePortfolio),
  };
}

export async function loadSources(context: Context, { linksOf, guaranteesOf, groupsOf }: PinnedSources) {
  const warnings: Notice[] = [];
  const storedLinks = linksOf && ((await storedFields(context, (await requireModel(context, linksOf)).id)).links ?? []);
  if (storedLinks?.some(({ when }) => when !== undefined)) {
    const message =
      "The links of linksOf are fitted and stored as acting after the source's default, whatever their `when`.";
    warnings.push(caution(message, { reason: "LINK_CONDITIONS_IGNORED", path: "linksOf" }));
  }
  const guaranteesJson = guaranteesOf && (await loadBook(context, "guaranteesOf", guaranteesOf, warnings));
  const groupsJson = groupsOf && (await loadBook(context, "groupsOf", groupsOf, warnings));
  return { storedLinks, guaranteesJson, groupsJson, warnings };
}

/** The JSON of its positions. `path` is the argument that names it. */
export async function loadBook(context: Context, path: string, reference: VersionReference, warnings: Notice[]) {
  const { id, positionCount } = await requirePortfolio(context, reference);
  context.compute.charge(WORK_PER.loadedRow * positionCount, `${positionCount} positions`);
  const message =
    `The connections in the ${describeVersion("portfolio", reference)} are taken to have held from the start of the ` +
    "window. Those that ended with a default before the book was drawn up are missed.";
  warnings.push(caution(message, { reason: "CONNECTIONS_FROM_BOOK", path, values: { ...reference } }));
  if (path !== "groupsOf" && (await hasNetWorths(context, id))) {
    const unused =
      "The book's net worths are not used here, so every guarantor takes the whole effect. Risk uses them.";
    warnings.push(caution(unused, { reason: "NET_WORTH_UNUSED", path }));
  }
  return loadPositionsJson(context.prisma, id);
}
