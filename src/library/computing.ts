import { checkChoice } from "../common/checks.ts";
import { Compute } from "../compute/compute.ts";
import { STANDARD_LIMITS } from "../compute/limits.ts";
import type { ThreadPool } from "../compute/thread-pool.ts";
import { DEFAULT_NUMERICS, type Numerics } from "../numerics/estimate.ts";
import type { Computing } from "../services/context.ts";
import { checkNumerics } from "../services/numerics.ts";

const LIMITS = { ...STANDARD_LIMITS, work: Infinity, seconds: Infinity };

const CALLING_THREAD: Pick<ThreadPool, "threads" | "run"> = {
  threads: 1,
  run: async (task, input) => task.call(input),
};

/** Runs the server's calculations on the calling thread, with no budget and no deadline. */
export const inProcess = (): Computing => ({
  compute: new Compute(CALLING_THREAD, LIMITS),
  limits: LIMITS,
  memory: new Map(),
});

export function fullNumerics({
  method,
  paths = DEFAULT_NUMERICS.paths,
  seed = DEFAULT_NUMERICS.seed,
}: Partial<Numerics> = {}) {
  if (method) checkChoice("numerics.method", method, ["EXACT", "MONTE_CARLO"]);
  return checkNumerics(LIMITS, { method, paths, seed });
}
