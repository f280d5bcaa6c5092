import { checkInteger } from "../common/checks.ts";
import { badInput } from "../common/errors.ts";
import { checkLimit, type Limits } from "../compute/limits.ts";
import { DEFAULT_NUMERICS, type Numerics } from "../numerics/estimate.ts";

/** With fewer, the standard error is itself mostly noise. */
const FEWEST_PATHS = 100;

export function checkNumerics(limits: Limits, numerics: Numerics = DEFAULT_NUMERICS): Numerics {
  const { method, paths, seed } = numerics;
  if (paths < FEWEST_PATHS) {
    throw badInput(`numerics.paths must be at least ${FEWEST_PATHS}, but is ${paths}.`, {
      reason: "TOO_FEW_PATHS",
      path: "numerics.paths",
      values: { value: paths, low: FEWEST_PATHS },
    });
  }
  checkLimit(limits, "paths", "numerics.paths", paths, "Ask for fewer paths.");
  checkInteger("numerics.paths", paths, FEWEST_PATHS, Infinity);
  return { method, paths, seed: checkInteger("numerics.seed", seed, -(2 ** 31), 2 ** 31 - 1) };
}
