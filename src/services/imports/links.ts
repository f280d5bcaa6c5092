import { unnamed } from "../../common/notices.ts";
import { linkKey, type LinksFile } from "../../files/links.ts";
import type { FileSource } from "../../files/source.ts";
import { attempt, readLinks, type Reading } from "../../files/tasks.ts";
import { TWO_STATES } from "../../model/generator.ts";
import type { LinkSpec } from "../../model/spec.ts";
import type { Context } from "../context.ts";
import { saveModel, type StoredModel } from "../models/models.ts";
import { resolveModel, type ResolvedModel } from "../models/resolve-model.ts";
import { storedTraits } from "../ratings/stored-ratings.ts";
import { accepted, readOnThread } from "./reading.ts";

const ratingsOf = ({ spec }: ResolvedModel) => [...(spec.generator ?? TWO_STATES).ratings];

/** Reads links for `model`, and rejects the rows that name an obligor who is not stored. */
export async function readLinksFor(
  context: Context,
  model: ResolvedModel,
  file: FileSource,
): Promise<Reading<LinksFile>> {
  const reading = await readOnThread(context, readLinks, { file, ratings: ratingsOf(model) });
  if (reading.problem !== undefined) return reading;
  const { links, lines } = reading.content;
  const ids = [...new Set(links.flatMap(({ source, target }) => [source, target]))];
  const stored = await storedTraits(context, ids, { needRatings: false, asOf: context.today });
  const message = "No such obligor is stored. Import its portfolio or rating history first.";
  return attempt((report) => {
    links.forEach((link, index) => {
      const field = (["source", "target"] as const).find((end) => !stored.has(link[end]));
      const header = report.columns.find((column) => column.field === field)?.header;
      if (field) report.reject({ line: lines[index], header, value: link[field], message });
    });
    report.refuseBadRows();
    return reading.content;
  }, reading.report);
}

/** Stores the next version of the model under `key`, with the file's links after its own or instead of them. */
export async function importLinks(
  context: Context,
  key: string,
  file: FileSource,
  replace: boolean,
): Promise<StoredModel> {
  const model = await resolveModel(context, { base: key });
  const { content, report } = accepted(await readLinksFor(context, model, file));
  const earlier = replace ? [] : (model.fields.links ?? []);
  const links = mergeLinks(earlier, content.links, ratingsOf(model));
  const replaced = earlier.length + content.links.length - links.length;
  if (replaced > 0)
    report.warnings.push(unnamed(`Stored links that the file replaces, for the same names and ratings: ${replaced}.`));
  const request = { base: key, baseVersion: model.base?.version, links };
  return saveModel(context, key, request, { action: "importLinks", warnings: report.warnings, amends: true });
}

/** A link that is given again replaces the stored one: kept beside it, it would act twice. */
function mergeLinks(earlier: LinkSpec[], given: LinkSpec[], ratings: string[]): LinkSpec[] {
  const keys = new Set(given.map((link) => linkKey(link, ratings)));
  return [...earlier.filter((link) => !keys.has(linkKey(link, ratings))), ...given];
}
