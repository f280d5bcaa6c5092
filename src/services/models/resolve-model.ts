import { checkLabel } from "../../common/checks.ts";
import { termStructuresOf } from "../../calibration/term-structures.ts";
import { badInput } from "../../common/errors.ts";
import { readyToSend } from "../../compute/long-lists.ts";
import type { ModelSpec } from "../../model/spec.ts";
import { byReference, requireVersion } from "../../store/versions.ts";
import { fromRow, generatorOf, requireCalibration, type Calibration } from "../calibrations/calibrations.ts";
import type { Context } from "../context.ts";
import { storedFields, type ModelFields } from "./stored-fields.ts";

/** A model as a request gives it, which may refer to stored things. */
export interface ModelRequest extends ModelFields {
  base?: string;
  baseVersion?: number;
  calibration?: string;
  calibrationVersion?: number;
}

export interface ResolvedModel {
  /** Complete, but not yet checked: `buildModel` does that. */
  spec: ModelSpec;
  /** Where stored ratings are read, if the model or its calibration says. */
  scale?: string;
  fields: ModelFields;
  /** The stored versions that were used. */
  base?: { id: number; key: string; version: number };
  calibration?: Calibration;
}

/** Merges in the stored base and fetches the calibration. `field` is the input's name, for messages. */
export async function resolveModel(context: Context, request: ModelRequest, field = "model"): Promise<ResolvedModel> {
  const { base: baseKey, baseVersion, calibration: calibrationKey, calibrationVersion, ...own } = request;
  if (baseKey === undefined && baseVersion !== undefined) {
    throw badInput(`${field}.baseVersion needs ${field}.base.`, {
      reason: "VERSION_WITHOUT_KEY",
      path: `${field}.baseVersion`,
    });
  }
  if (own.generator && (calibrationKey ?? calibrationVersion) !== undefined) {
    throw badInput(`${field} has both a calibration and a generator. Give one of them.`, {
      reason: "CALIBRATION_AND_GENERATOR",
      path: `${field}.generator`,
    });
  }
  const base = baseKey === undefined ? undefined : await loadBase(context, baseKey, baseVersion);
  const inherited = base?.calibration ? fromRow(base.calibration) : undefined;
  const key = calibrationKey ?? (calibrationVersion === undefined ? undefined : inherited?.key);
  if (key === undefined && calibrationVersion !== undefined) {
    throw badInput(`${field}.calibrationVersion needs ${field}.calibration.`, {
      reason: "VERSION_WITHOUT_KEY",
      path: `${field}.calibrationVersion`,
    });
  }
  const named = key === undefined ? undefined : await requireCalibration(context, { key, version: calibrationVersion });
  // The generator has two sources, and giving either replaces both of the base's.
  const calibration = own.generator ? undefined : (named ?? inherited);
  const fields: ModelFields = { ...(base && (await storedFields(context, base.id))), ...own };
  await context.compute.preliminaries.include(readyToSend(own.links));
  if (calibration) delete fields.generator;
  // These describe the data behind the base's generator, and no other.
  if (calibration || (own.generator && !own.unobservedRatings)) delete fields.unobservedRatings;

  const { scale, ...spec } = fields;
  if (own.scale !== undefined) checkLabel(`${field}.scale`, own.scale);
  const calibrated = calibration && {
    generator: generatorOf(calibration),
    unobservedRatings: calibration.unobservedRatings,
    termStructures: termStructuresOf(calibration.quotes ?? []),
  };
  return {
    spec: { ...spec, ...calibrated },
    scale: scale ?? calibration?.scale ?? undefined,
    fields,
    base: base && { id: base.id, key: base.key, version: base.version },
    calibration,
  };
}

async function loadBase(context: Context, key: string, version?: number) {
  const query = { ...byReference({ key, version }), omit: { spec: true }, include: { calibration: true } } as const;
  return requireVersion("model", { key, version }, await context.prisma.storedModel.findFirst(query));
}
