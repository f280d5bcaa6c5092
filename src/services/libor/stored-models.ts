import { conflict } from "../../common/errors.ts";
import type { Numerics } from "../../numerics/estimate.ts";
import { asJson, breaksReference } from "../../store/database.ts";
import type { LiborModel as LiborModelRow } from "../../store/generated/client.ts";
import type { PageRequest } from "../../store/pages.ts";
import { listVersions, type VersionFilter } from "../../store/version-lists.ts";
import { byReference, type VersionReference } from "../../store/versions.ts";
import type { Context } from "../context.ts";
import { deleteVersion, saveVersion } from "../versions.ts";
import { openLiborPricer, resolveLiborModel, type LiborFields, type LiborRequest } from "./resolve-model.ts";

const KIND = "Libor model";
const TABLE = "libor_model";
const WITH_CALIBRATION = { include: { calibration: { select: { key: true, version: true } } } } as const;

export type StoredLiborModel = LiborModelRow & { calibration: Required<VersionReference> | null };

export const definitionOf = ({ spec }: StoredLiborModel) => spec as unknown as LiborFields;

export function findLiborModel(context: Context, reference: VersionReference): Promise<StoredLiborModel | null> {
  return context.prisma.liborModel.findFirst({ ...byReference(reference), ...WITH_CALIBRATION });
}

export async function listLiborModels(context: Context, filter: VersionFilter, page: PageRequest) {
  const { prisma } = context;
  return listVersions<StoredLiborModel>(prisma, { ...filter, table: TABLE }, page, (selection) =>
    prisma.liborModel.findMany({ ...selection, ...WITH_CALIBRATION }),
  );
}

/** Stores the next version, with its calibration pinned to the version that it has now. */
export async function saveLiborModel(context: Context, key: string, request: LiborRequest): Promise<StoredLiborModel> {
  const { model, fields, calibration } = await resolveLiborModel(context, request);
  const data = { spec: asJson(fields), calibrationId: calibration?.id, warnings: asJson(model.warnings) };
  const names = { action: "saveLiborModel", kind: KIND, table: TABLE };
  return saveVersion<StoredLiborModel>(context, names, key, (transaction, stamp) =>
    transaction.liborModel.create({ data: { ...data, ...stamp }, ...WITH_CALIBRATION }),
  ).catch((error: unknown) => {
    throw breaksReference(error)
      ? conflict("model.calibration was deleted meanwhile. Name another.", {
          reason: "DELETED_MEANWHILE",
          path: "model.calibration",
        })
      : error;
  });
}

export function deleteLiborModel(context: Context, reference: Required<VersionReference>): Promise<boolean> {
  const names = { action: "deleteLiborModel", kind: KIND, usedBy: "something stored" };
  return deleteVersion(context, names, reference, (transaction) =>
    transaction.liborModel.deleteMany({ where: reference }),
  );
}

export function openStoredLiborPricer(context: Context, stored: StoredLiborModel, numerics?: Numerics) {
  const pinned = { calibration: stored.calibration?.key, calibrationVersion: stored.calibration?.version };
  return openLiborPricer(context, { ...definitionOf(stored), ...pinned }, numerics);
}
