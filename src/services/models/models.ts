import { conflict } from "../../common/errors.ts";
import { WORK_PER, type Cost } from "../../common/work.ts";
import { textsOfPieces } from "../../compute/long-lists.ts";
import { threadTask } from "../../compute/task.ts";
import { asJson, breaksReference, type Queryable } from "../../store/database.ts";
import type { StoredModel as ModelRow } from "../../store/generated/client.ts";
import { writeModelJson } from "../../store/models.ts";
import type { PageRequest } from "../../store/pages.ts";
import { listVersions, type VersionFilter } from "../../store/version-lists.ts";
import { byReference, describeVersion, type VersionReference } from "../../store/versions.ts";
import { type Context } from "../context.ts";
import { deleteVersion, saveVersion } from "../versions.ts";
import { checkModel, draftOf, type CheckedModel } from "./check-model.ts";
import { resolveModel, type ModelRequest, type ResolvedModel } from "./resolve-model.ts";
import type { ModelFields } from "./stored-fields.ts";

/** Without the definition, which can hold a great many links. */
export type StoredModel = Omit<ModelRow, "spec"> & { calibration: { key: string; version: number } | null };

export const CHECK_MODEL = threadTask("services/models/check-model", checkModel);
const SUMMARY = { omit: { spec: true }, include: { calibration: { select: { key: true, version: true } } } } as const;

export function findModel(context: Context, reference: VersionReference): Promise<StoredModel | null> {
  return context.prisma.storedModel.findFirst({ ...byReference(reference), ...SUMMARY });
}

export async function listModels(context: Context, filter: VersionFilter, page: PageRequest) {
  const { prisma } = context;
  return listVersions<StoredModel>(prisma, { ...filter, table: "model" }, page, (selection) =>
    prisma.storedModel.findMany({ ...selection, ...SUMMARY }),
  );
}

/** Stores the next version, with its base merged in and its calibration pinned to the version that it has now. */
export async function saveModel(context: Context, key: string, request: ModelRequest): Promise<StoredModel> {
  const model = await resolveModel(context, request);
  return storeModel(context, key, model, await readyToStore(context, model), { action: "saveModel" });
}

export function readyToStore(context: Context, model: ResolvedModel): Promise<CheckedModel> {
  const cost = costOfSaving(rowsOf(model.fields));
  return context.compute.runSmall(CHECK_MODEL, draftOf(model, context.limits), ...cost);
}

export const rowsOf = ({ links = [], quotes = [] }: ModelFields) => links.length + quotes.length;

export const costOfSaving = (rows: number): Cost => [WORK_PER.savedRow * rows, `${rows} links and quotes`];

/** One that `amends` its base is refused if that is no longer the latest version, since it would undo the other change. */
export function storeModel(
  context: Context,
  key: string,
  { base, calibration }: ResolvedModel,
  checked: CheckedModel,
  { action, amends = false }: { action: string; amends?: boolean },
): Promise<StoredModel> {
  return saveVersion<StoredModel>(
    context,
    { action, kind: "model", table: "model" },
    key,
    async (transaction, stamp) => {
      if (amends && (await transaction.storedModel.count({ where: { key, version: { gt: base?.version } } })) > 0) {
        throw conflict(`The ${describeVersion("model", { key })} was changed meanwhile. Try again.`, {
          reason: "CHANGED_MEANWHILE",
          values: { key },
        });
      }
      return insertModel(transaction, { ...stamp, calibrationId: calibration?.id }, checked);
    },
  ).catch((error: unknown) => {
    throw breaksReference(error)
      ? conflict("model.calibration was deleted meanwhile. Name another.", {
          reason: "DELETED_MEANWHILE",
          path: "model.calibration",
        })
      : error;
  });
}

export async function insertModel(
  transaction: Queryable,
  columns: Required<VersionReference> & { createdBy: string; calibrationId?: number },
  { warnings, fieldsJson, links }: CheckedModel,
): Promise<StoredModel> {
  const data = { ...columns, spec: {}, warnings: asJson(warnings) };
  const saved = await transaction.storedModel.create({ data, ...SUMMARY });
  await writeModelJson(transaction, saved.id, { fields: fieldsJson, links: textsOfPieces(links) });
  return saved;
}

export function deleteModel(context: Context, reference: Required<VersionReference>): Promise<boolean> {
  return deleteVersion(context, { action: "deleteModel", kind: "model", usedBy: "a run" }, reference, (transaction) =>
    transaction.storedModel.deleteMany({ where: reference }),
  );
}
