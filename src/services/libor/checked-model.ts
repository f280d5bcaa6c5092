import { WORK_PER } from "../../common/work.ts";
import { threadTask } from "../../compute/task.ts";
import type { Matrix } from "../../numerics/matrix.ts";
import { impliedIntensities } from "../../libor/intensities.ts";
import { buildLiborModel, type LiborModel } from "../../libor/model.ts";
import { pathWork } from "../../libor/simulate.ts";
import type { LiborSpec } from "../../libor/spec.ts";
import type { Computing } from "../context.ts";

const INTENSITIES = threadTask("libor/intensities", impliedIntensities);

export interface CheckedLiborModel {
  model: LiborModel;
  /** By period, then by class. */
  intensities: Matrix;
}

/** Runs every check, that of the curves against the migration rates on a thread. */
export async function checkLiborModel({ compute }: Computing, spec: LiborSpec): Promise<CheckedLiborModel> {
  const model = buildLiborModel(spec);
  const charged = compute.charge(
    pathWork(model) + WORK_PER.liborPeriod * spec.tenor.length,
    "the checks of a Libor model",
  );
  return { model, intensities: await charged.run(INTENSITIES, model) };
}
