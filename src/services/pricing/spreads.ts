import { checkLabel } from "../../common/checks.ts";
import { describeVersion } from "../../store/versions.ts";
import { storeCalibration, type Calibration } from "../calibrations/calibrations.ts";
import type { Context } from "../context.ts";
import { resolveModel, type ModelRequest } from "../models/resolve-model.ts";
import { fitSpreads, type SpreadQuote } from "./spread-fit.ts";

export async function calibrateToSpreads(
  context: Context,
  key: string,
  request: ModelRequest,
  quotes: SpreadQuote[],
  termStructure: boolean,
): Promise<Calibration> {
  checkLabel("key", key);
  const { spec, scale, calibration } = await resolveModel(context, request);
  const fit = await fitSpreads(context, spec, quotes, termStructure);
  const scaled = calibration ? `the ${describeVersion("calibration", calibration)}` : "a given generator";
  const source = `${quotes.length} CDS quotes, scaling ${scaled}`;
  return storeCalibration(context, "calibrateToSpreads", key, { ...fit, method: "SPREADS", source, scale });
}
