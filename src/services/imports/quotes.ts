import { someOf } from "../../common/errors.ts";
import { info } from "../../common/notices.ts";
import type { FileSource } from "../../files/source.ts";
import { readQuotes } from "../../files/tasks.ts";
import type { Context } from "../context.ts";
import { draftOf } from "../models/check-model.ts";
import { CHECK_MODEL, costOfSaving, rowsOf, storeModel, type StoredModel } from "../models/models.ts";
import { resolveModel } from "../models/resolve-model.ts";
import { accepted, readOnThread } from "./reading.ts";

/** Stores the next version of the model under `key`. A name in the file loses all of its earlier quotes. */
export async function importQuotes(context: Context, key: string, file: FileSource): Promise<StoredModel> {
  const { fields, base } = await resolveModel(context, { base: key });
  const { content: given, report } = accepted(await readOnThread(context, readQuotes, { file }));
  const names = new Set(given.map(({ name }) => name));
  const earlier = fields.quotes ?? [];
  const kept = earlier.filter(({ name }) => !names.has(name));
  const others = [...new Set(kept.map(({ name }) => name))];
  if (others.length > 0) {
    const message = `These names are not in the file, so they keep their earlier quotes: ${someOf(others)}.`;
    report.warnings.push(info(message, { reason: "QUOTES_KEPT", path: "file", values: { count: others.length } }));
  }
  const model = await resolveModel(context, { base: key, baseVersion: base?.version, quotes: [...kept, ...given] });
  const checked = await context.compute.runSmall(
    CHECK_MODEL,
    draftOf(model, context.limits),
    ...costOfSaving(rowsOf(model.fields)),
  );
  const warnings = [...report.warnings, ...checked.warnings];
  return storeModel(context, key, model, { ...checked, warnings }, { action: "importQuotes", amends: true });
}
