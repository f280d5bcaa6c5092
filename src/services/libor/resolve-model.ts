import { badInput, listSome } from "../../common/errors.ts";
import { threadTask } from "../../compute/task.ts";
import type { Generator } from "../../model/generator.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { impliedIntensities } from "../../pricing/libor/intensities.ts";
import { buildLiborModel, type LiborModel } from "../../pricing/libor/model.ts";
import { pathWork } from "../../pricing/libor/simulate.ts";
import type { LiborSpec } from "../../pricing/libor/spec.ts";
import { requireCalibration, type Calibration } from "../calibrations/calibrations.ts";
import type { Context } from "../context.ts";

const INTENSITIES = threadTask("pricing/libor/intensities", impliedIntensities);
/** Building and checking the Gauss rules of one period. */
const WORK_PER_PERIOD = 10_000;

/** A Libor model's own fields, as they are stored. */
export type LiborFields = Omit<LiborSpec, "generator"> & { generator?: Generator };

export interface LiborRequest extends LiborFields {
  calibration?: string;
  calibrationVersion?: number;
}

export interface ResolvedLiborModel {
  model: LiborModel;
  /** By period, then by class. */
  intensities: Matrix;
  fields: LiborFields;
  calibration?: Calibration;
}

/** Fetches the calibration and runs every check. */
export async function resolveLiborModel(context: Context, request: LiborRequest): Promise<ResolvedLiborModel> {
  const { calibration: key, calibrationVersion: version, ...fields } = request;
  if (key === undefined && version !== undefined) throw badInput("model.calibrationVersion needs model.calibration.");
  if (key !== undefined && fields.generator) {
    throw badInput("model has both a calibration and a generator. Give one of them.");
  }
  const calibration = key === undefined ? undefined : await requireCalibration(context, { key, version });
  const generator = calibration ? { ratings: calibration.ratings, rates: calibration.generator } : fields.generator;
  if (!generator) throw badInput("model needs migration rates. Give model.calibration or model.generator.");

  const model = buildLiborModel({ ...fields, generator });
  if (calibration && calibration.unobservedRatings.length > 0) {
    const ratings = listSome(calibration.unobservedRatings);
    model.warnings.push(`Nobody held these ratings in the calibration's data, so they never migrate: ${ratings}.`);
  }
  context.compute.charge(pathWork(model) + WORK_PER_PERIOD * fields.tenor.length, "the checks of a Libor model");
  return { model, intensities: await context.compute.run(INTENSITIES, model), fields, calibration };
}
