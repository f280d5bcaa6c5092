import { buildModel } from "../../model/credit-model.ts";
import type { ModelSpec } from "../../model/spec.ts";
import type { ModelFields } from "./stored-fields.ts";

/** Refuses a bad model. `calibrated` is what its calibration adds to the `fields` that are to be stored. */
export function checkModel({ fields, calibrated }: { fields: ModelFields; calibrated: ModelSpec }) {
  return { warnings: buildModel({ ...fields, ...calibrated }).warnings, json: JSON.stringify(fields) };
}
