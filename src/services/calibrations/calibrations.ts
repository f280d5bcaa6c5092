import { checkGenerator, type Generator } from "../../model/generator.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { asJson } from "../../store/database.ts";
import type { Calibration as CalibrationRow } from "../../store/generated/client.ts";
import {
  byReference,
  describeVersion,
  nextVersion,
  requireVersion,
  type VersionReference,
} from "../../store/versions.ts";
import { change, type Context } from "../context.ts";

/** A CDS spread as it was quoted, and as the calibration prices it. */
export interface FittedQuote {
  rating: string;
  maturity: number;
  quoted: number;
  fitted: number;
}

export type Calibration = Omit<CalibrationRow, "generator" | "quotes"> & {
  generator: Matrix;
  quotes: FittedQuote[] | null;
};

export interface NewCalibration extends Generator {
  /** A value of the API's CalibrationMethod, such as GIVEN or SPREADS. */
  method: string;
  /** What it was made from, in words. */
  source?: string;
  quotes?: FittedQuote[];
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
  const { rates, quotes, ...rest } = fit;
  const fields = { unobservedRatings: [], ...rest, generator: rates, quotes: quotes && asJson(quotes) };
  return change<Calibration>(
    context,
    action,
    (saved) => describeVersion("calibration", saved),
    async (transaction) => {
      const version = await nextVersion(transaction, "calibration", key);
      const data = { ...fields, key, version, createdBy: context.actor.name };
      return fromRow(await transaction.calibration.create({ data }));
    },
  );
}

export function saveGenerator(context: Context, key: string, generator: Generator): Promise<Calibration> {
  const warnings: string[] = [];
  const checked = checkGenerator("generator", generator, warnings);
  return storeCalibration(context, "saveGenerator", key, { ...checked, method: "GIVEN", warnings });
}
