// What can be read from a stored calibration.
import { compareGenerators } from "../../calibration/compare.ts";
import { defaultCurveRows, rateRows, transitionRows } from "../../calibration/rows.ts";
import { matrixOver } from "../../calibration/tasks.ts";
import { checkTime } from "../../common/checks.ts";
import { badInput } from "../../common/errors.ts";
import { WORK_PER, type Cost } from "../../common/work.ts";
import { checkLimit } from "../../compute/limits.ts";
import { threadTask } from "../../compute/task.ts";
import type { VersionReference } from "../../store/versions.ts";
import type { Context } from "../context.ts";
import { chargeIntervals } from "../ratings/migrations.ts";
import { generatorOf, requireCalibration, type Calibration } from "./calibrations.ts";

const ratesOnThread = threadTask("calibration/rows", rateRows);
const matrixOnThread = threadTask("calibration/tasks", matrixOver);
const curvesOnThread = threadTask("calibration/rows", defaultCurveRows);
const compareOnThread = threadTask("calibration/compare", compareGenerators);

const costOfMatrices = ({ ratings }: Calibration, count: number): Cost => [
  count * WORK_PER.matrixExponential * ratings.length ** 3,
  `${count} transition matrices`,
];

export function rates(context: Context, calibration: Calibration, level: number) {
  const { counts, exposures, precision } = calibration.observed ?? {};
  const charged = chargeIntervals(context, calibration.ratings);
  return charged.run(ratesOnThread, { ...generatorOf(calibration), counts, exposures, precision, level });
}

export function matrixAt(context: Context, calibration: Calibration, horizon: number) {
  checkTime("horizon", horizon);
  const input = { rates: calibration.generator, horizon };
  return context.compute.runSmall(matrixOnThread, input, ...costOfMatrices(calibration, 1));
}

export async function transitions(context: Context, calibration: Calibration, horizon: number) {
  return transitionRows(calibration.ratings, await matrixAt(context, calibration, horizon));
}

export function defaultCurves(context: Context, calibration: Calibration, horizons: number[]) {
  if (horizons.length === 0)
    throw badInput("horizons is empty. Give at least one.", { reason: "EMPTY", path: "horizons" });
  checkLimit(context.limits, "pageSize", "horizons", horizons.length, "Ask for fewer.");
  const input = { ...generatorOf(calibration), horizons };
  return context.compute.runSmall(curvesOnThread, input, ...costOfMatrices(calibration, horizons.length));
}

export interface ComparisonRequest extends VersionReference {
  otherKey?: string;
  otherVersion?: number;
  horizon: number;
}

export async function compareCalibrations(context: Context, request: ComparisonRequest) {
  const horizon = checkTime("horizon", request.horizon);
  const calibration = await requireCalibration(context, request);
  const other = await requireCalibration(context, await otherReference(context, calibration, request));
  const input = { own: generatorOf(calibration), other: generatorOf(other), horizon };
  const comparison = await context.compute.runSmall(compareOnThread, input, ...costOfMatrices(calibration, 2));
  return { calibration, other, ...comparison };
}

/** With neither a key nor a version for the other, it is the version before. */
async function otherReference(context: Context, { key, version }: Calibration, request: ComparisonRequest) {
  const { otherKey, otherVersion } = request;
  if ((otherKey ?? otherVersion) !== undefined) return { key: otherKey ?? key, version: otherVersion };
  const earlier = await context.prisma.calibration.findFirst({
    where: { key, version: { lt: version } },
    orderBy: { version: "desc" },
    select: { key: true, version: true },
  });
  if (earlier) return earlier;
  throw badInput(`Version ${version} has no earlier one to be compared with. Give otherKey or otherVersion.`, {
    reason: "NO_EARLIER_VERSION",
    path: "otherVersion",
    values: { key, version },
  });
}
