import { termStructuresOf } from "../../calibration/term-structures.ts";
import { badInput, listSome } from "../../common/errors.ts";
import { caution } from "../../common/notices.ts";
import type { Generator } from "../../model/generator.ts";
import type { Numerics } from "../../numerics/estimate.ts";
import type { LiborSpec } from "../../libor/spec.ts";
import { generatorOf, requireCalibration, type Calibration } from "../calibrations/calibrations.ts";
import type { Context } from "../context.ts";
import { checkNumerics } from "../numerics.ts";
import { checkLiborModel, type CheckedLiborModel } from "./checked-model.ts";
import { LiborPricer } from "./pricer.ts";

/** A Libor model's own fields, as they are stored. */
export type LiborFields = Omit<LiborSpec, "generator"> & { generator?: Generator };

export interface LiborRequest extends LiborFields {
  calibration?: string;
  calibrationVersion?: number;
}

interface ResolvedLiborModel extends CheckedLiborModel {
  fields: LiborFields;
  calibration?: Calibration;
}

/** Fetches the calibration and runs every check. */
export async function resolveLiborModel(context: Context, request: LiborRequest): Promise<ResolvedLiborModel> {
  const { calibration: key, calibrationVersion: version, ...fields } = request;
  if (key === undefined && version !== undefined)
    throw badInput("model.calibrationVersion needs model.calibration.", {
      reason: "VERSION_WITHOUT_KEY",
      path: "model.calibrationVersion",
    });
  if (key !== undefined && fields.generator) {
    throw badInput("model has both a calibration and a generator. Give one of them.", {
      reason: "CALIBRATION_AND_GENERATOR",
      path: "model.generator",
    });
  }
  const calibration = key === undefined ? undefined : await requireCalibration(context, { key, version });
  const generator = calibration ? generatorOf(calibration) : fields.generator;
  if (!generator)
    throw badInput("model needs migration rates. Give model.calibration or model.generator.", {
      reason: "NEEDS_RATINGS",
      path: "model",
    });

  const { model, intensities } = await checkLiborModel(context, { ...fields, generator });
  if (termStructuresOf(calibration?.quotes ?? [])) {
    const message = "The Libor model takes only the calibration's generator, so its term structure is not used.";
    model.warnings.push(caution(message, { reason: "IDLE_INPUT", path: "model.calibration" }));
  }
  if (calibration && calibration.unobservedRatings.length > 0) {
    const ratings = listSome(calibration.unobservedRatings);
    model.warnings.push(
      caution(`Nobody held these ratings in the calibration's data, so they never migrate: ${ratings}.`, {
        reason: "UNOBSERVED_RATING",
        path: "model.calibration",
        values: { ratings: calibration.unobservedRatings },
      }),
    );
  }
  return { model, intensities, fields, calibration };
}

export async function openLiborPricer(context: Context, request: LiborRequest, numerics?: Numerics) {
  const checked = checkNumerics(context.limits, numerics);
  return new LiborPricer(context, await resolveLiborModel(context, request), checked);
}
