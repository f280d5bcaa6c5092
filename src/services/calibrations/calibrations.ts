import { checkGenerator, type Generator } from "../../model/generator.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import type { Calibration as CalibrationRow } from "../../store/generated/client.ts";
import {
  byReference,
  describeVersion,
  nextVersion,
  requireVersion,
  type VersionReference,
} from "../../store/versions.ts";
import { change, type Context } from "../context.ts";

export type Calibration = Omit<CalibrationRow, "generator"> & { generator: Matrix };

export interface NewCalibration extends Generator {
  method: string;
  warnings: string[];
  scale?: string;
  unobservedRatings?: string[];
  fitError?: number;
  logLikelihood?: number;
}

export const fromRow = (row: CalibrationRow) => row as Calibration;

export async function findCalibration(context: Context, reference: VersionReference): Promise<Calibration | null> {
  const row = await context.prisma.calibration.findFirst(byReference(reference));
  return row && fromRow(row);
}

export async function requireCalibration(context: Context, reference: VersionReference): Promise<Calibration> {
  return requireVersion("calibration", reference, await findCalibration(context, reference));
}

/** Stores the next version under `key`. `action` names the mutation, for the record of changes. */
export function storeCalibration(context: Context, action: string, key: string, fit: NewCalibration) {
  const { rates, ...rest } = fit;
  return change<Calibration>(
    context,
    action,
    (saved) => describeVersion("calibration", saved),
    async (transaction) => {
      const version = await nextVersion(transaction, "calibration", key);
      const data = { unobservedRatings: [], ...rest, key, version, generator: rates, createdBy: context.actor.name };
      return fromRow(await transaction.calibration.create({ data }));
    },
  );
}

export function saveGenerator(context: Context, key: string, generator: Generator): Promise<Calibration> {
  const warnings: string[] = [];
  const checked = checkGenerator("generator", generator, warnings);
  return storeCalibration(context, "saveGenerator", key, { ...checked, method: "GIVEN", warnings });
}
