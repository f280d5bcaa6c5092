import type { GeneratorMethod } from "../../calibration/fits/fit-generator.ts";
import type { Estimator, MigrationEstimate } from "../../calibration/histories/estimate.ts";
import type { Evidence } from "../../calibration/rows.ts";
import type { FittedQuote } from "../../calibration/term-structures.ts";
import { conflict } from "../../common/errors.ts";
import type { Notice } from "../../common/notices.ts";
import { checkGenerator, type Generator } from "../../model/generator.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { asJson, breaksReference } from "../../store/database.ts";
import type { Calibration as CalibrationRow } from "../../store/generated/client.ts";
import { mapPage, type PageRequest } from "../../store/pages.ts";
import { listVersions, type VersionFilter } from "../../store/version-lists.ts";
import { byReference, requireVersion, type VersionReference } from "../../store/versions.ts";
import type { Context } from "../context.ts";
import { deleteVersion, saveVersion } from "../versions.ts";

/** The data behind a generator. */
export interface Observed extends Evidence {
  /** Years that `matrix` spans. */
  horizon: number;
  matrix: Matrix;
  obligorCount?: number;
  setAside?: MigrationEstimate["setAside"];
}

export type Calibration = Omit<CalibrationRow, "generator" | "observed" | "quotes"> & {
  generator: Matrix;
  observed: Observed | null;
  quotes: FittedQuote[] | null;
};

export type CalibrationMethod = GeneratorMethod | "DURATION" | "SPREADS" | "GIVEN";

interface NewCalibration extends Generator {
  method: CalibrationMethod;
  /** What it was made from, in words. */
  source?: string;
  warnings: Notice[];
  unobservedRatings?: string[];
  fitError?: number;
  logLikelihood?: number;
  observed?: Observed;
  quotes?: FittedQuote[];
  scale?: string;
  sector?: string;
  estimator?: Estimator;
  windowFrom?: Date;
  windowTo?: Date;
}

export interface CalibrationFilter extends VersionFilter {
  method?: CalibrationMethod;
  scale?: string;
}

export const fromRow = (row: CalibrationRow) => row as Calibration;

export const generatorOf = ({ ratings, generator }: Calibration): Generator => ({ ratings, rates: generator });

export async function findCalibration(context: Context, reference: VersionReference): Promise<Calibration | null> {
  const row = await context.prisma.calibration.findFirst(byReference(reference));
  return row && fromRow(row);
}

export async function requireCalibration(context: Context, reference: VersionReference): Promise<Calibration> {
  return requireVersion("calibration", reference, await findCalibration(context, reference));
}

export async function listCalibrations(context: Context, filter: CalibrationFilter, page: PageRequest) {
  const { prisma } = context;
  const list = { ...filter, table: "calibration", columns: { method: filter.method, scale: filter.scale } };
  const rows = await listVersions(prisma, list, page, (selection) => prisma.calibration.findMany(selection));
  return mapPage(rows, fromRow);
}

/** Stores the next version under `key`. `action` names the mutation, for the record of changes. */
export function storeCalibration(context: Context, action: string, key: string, fit: NewCalibration) {
  const { rates, observed, quotes, unobservedRatings = [], ...rest } = fit;
  const json = { generator: rates, observed: observed && asJson(observed), quotes: quotes && asJson(quotes) };
  const data = { ...rest, ...json, unobservedRatings, warnings: asJson(fit.warnings) };
  const names = { action, kind: "calibration", table: "calibration" };
  return saveVersion(context, names, key, async (transaction, stamp) =>
    fromRow(await transaction.calibration.create({ data: { ...data, ...stamp } })),
  ).catch((error: unknown) => {
    throw breaksReference(error)
      ? conflict("The calibration's rating scale was deleted meanwhile.", {
          reason: "DELETED_MEANWHILE",
          path: "scale",
        })
      : error;
  });
}

export function saveGenerator(context: Context, key: string, generator: Generator): Promise<Calibration> {
  const warnings: Notice[] = [];
  const checked = checkGenerator("generator", generator, warnings);
  return storeCalibration(context, "saveGenerator", key, { ...checked, method: "GIVEN", warnings });
}

export function deleteCalibration(context: Context, reference: Required<VersionReference>): Promise<boolean> {
  const names = { action: "deleteCalibration", kind: "calibration", usedBy: "a stored model or a run" };
  return deleteVersion(context, names, reference, (transaction) =>
    transaction.calibration.deleteMany({ where: reference }),
  );
}
