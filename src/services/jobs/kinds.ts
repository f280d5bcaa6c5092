import { PACK } from "../committee/pack.ts";
import { MODEL_FIT } from "../estimation/estimate-model.ts";
import type { JobKind } from "./job-kind.ts";

/** Every kind of job that workers take on. */
export const JOB_KINDS: JobKind[] = [MODEL_FIT, PACK];
