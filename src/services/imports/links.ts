import { LIMITS } from "../../compute/limits.ts";
import { threadTask } from "../../compute/task.ts";
import type { FileSource } from "../../files/source.ts";
import type { FileResult } from "../../files/tasks.ts";
import { TWO_STATES } from "../../model/generator.ts";
import type { Context } from "../context.ts";
import { draftOf } from "../models/check-model.ts";
import { costOfSaving, storeModel, type StoredModel } from "../models/models.ts";
import { resolveModel, type ResolvedModel } from "../models/resolve-model.ts";
import { sectorsAsJson } from "../ratings/stored-ratings.ts";
import { addLinks, readPackedLinks, rejectUnknownObligors, type PackedLinks } from "./link-tasks.ts";
import { accepted, readOnThread } from "./reading.ts";

const TASKS = "services/imports/link-tasks";
const REJECT_UNKNOWN = threadTask(TASKS, rejectUnknownObligors);
const ADD_LINKS = threadTask(TASKS, addLinks);

const ratingsOf = ({ spec }: ResolvedModel) => [...(spec.generator ?? TWO_STATES).ratings];

/** Reads links for `model`, and rejects the rows that name an obligor who is not stored. */
export async function readLinksFor(
  context: Context,
  model: ResolvedModel,
  file: FileSource,
): Promise<FileResult<PackedLinks>> {
  const limits = { ...context.limits, rows: context.limits.links, rowsSetting: LIMITS.links.setting };
  const reading = await readOnThread(
    context,
    readPackedLinks,
    { file, ratings: ratingsOf(model) },
    { module: TASKS, limits },
  );
  if (reading.problem !== undefined) return reading;
  const { content: links, report } = reading;
  const charged = context.compute.charge(...costOfSaving(links.lines.length));
  const sectorsJson = await sectorsAsJson(context, links.idsJson);
  const checked = await charged.run(REJECT_UNKNOWN, { links, sectorsJson, report });
  return checked.problem === undefined ? reading : { ...checked, report: Object.assign(report, checked.report) };
}

/** Stores the next version of the model under `key`, with the file's links after its own or instead of them. */
export async function importLinks(
  context: Context,
  key: string,
  file: FileSource,
  replace: boolean,
): Promise<StoredModel> {
  const model = await resolveModel(context, { base: key, ...(replace && { links: [] }) });
  const { content, report } = accepted(await readLinksFor(context, model, file));
  const charged = context.compute.charge(...costOfSaving(content.lines.length + (model.fields.links?.length ?? 0)));
  const input = { draft: draftOf(model, context.limits), pieces: content.pieces, ratings: ratingsOf(model) };
  const checked = await charged.run(ADD_LINKS, input);
  const warnings = [...report.warnings, ...checked.warnings];
  return storeModel(context, key, model, { ...checked, warnings }, { action: "importLinks", amends: true });
}
