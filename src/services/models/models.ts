import { conflict } from "../../common/errors.ts";
import type { Notice } from "../../common/notices.ts";
import { WORK_PER } from "../../common/work.ts";
import { threadTask } from "../../compute/task.ts";
import { asJson, breaksReference } from "../../store/database.ts";
import type { StoredModel as ModelRow } from "../../store/generated/client.ts";
import type { PageRequest } from "../../store/pages.ts";
import { listVersions, type VersionFilter } from "../../store/version-lists.ts";
import { byReference, describeVersion, type VersionReference } from "../../store/versions.ts";
import { type Context } from "../context.ts";
import { deleteVersion, saveVersion } from "../versions.ts";
import { checkModel } from "./check-model.ts";
import { resolveModel, type ModelRequest } from "./resolve-model.ts";

/** Without the definition, which can hold a great many links. */
export type StoredModel = Omit<ModelRow, "spec"> & { calibration: { key: string; version: number } | null };

const CHECK_MODEL = threadTask("services/models/check-model", checkModel);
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

/**
 * Stores the next version, with its base merged in and its calibration pinned to the version that it has now. One that
 * `amends` its base is refused if that is no longer the latest version, since it would undo the other change.
 */
export async function saveModel(
  context: Context,
  key: string,
  request: ModelRequest,
  { action = "saveModel", warnings = [] as Notice[], amends = false } = {},
): Promise<StoredModel> {
  const { spec, fields, base, calibration } = await resolveModel(context, request);
  const calibrated = { generator: spec.generator, unobservedRatings: spec.unobservedRatings };
  const links = fields.links?.length ?? 0;
  const checked = await context.compute.runSmall(
    CHECK_MODEL,
    { fields, calibrated },
    WORK_PER.savedRow * links,
    `${links} links`,
  );
  const data = { spec: {}, calibrationId: calibration?.id, warnings: asJson([...warnings, ...checked.warnings]) };
  return saveVersion<StoredModel>(
    context,
    { action, kind: "model", table: "model" },
    key,
    async (transaction, stamp) => {
      if (amends && (await transaction.storedModel.count({ where: { key, version: { gt: base?.version } } })) > 0) {
        throw conflict(`The ${describeVersion("model", { key })} was changed meanwhile. Try again.`);
      }
      const saved = await transaction.storedModel.create({ data: { ...data, ...stamp }, ...SUMMARY });
      // As one text, because Prisma would go through every link on the event loop.
      await transaction.$executeRaw`UPDATE model SET spec = ${checked.json}::text::jsonb WHERE id = ${saved.id}`;
      return saved;
    },
  ).catch((error: unknown) => {
    throw breaksReference(error) ? conflict("model.calibration was deleted meanwhile. Name another.") : error;
  });
}

export function deleteModel(context: Context, reference: Required<VersionReference>): Promise<boolean> {
  return deleteVersion(context, { action: "deleteModel", kind: "model", usedBy: "a run" }, reference, (transaction) =>
    transaction.storedModel.deleteMany({ where: reference }),
  );
}
