import { limitExceeded } from "../common/errors.ts";
import { sum } from "../common/lists.ts";
import { WORK_PER } from "../common/work.ts";
import type { Factor } from "../model/factors.ts";
import type { JumpSource } from "../model/spec.ts";
import { MOMENTS_PER_STEP, writeMoments } from "./factor-steps.ts";

const FEWEST_STEPS = 12;
const MOST_STEPS = 4096;
const MOST_DATES = 400;
const MOST_JUMPS = 100_000;

/** The steps on which factors are simulated. Plain data. */
export interface FactorGrid {
  factors: Factor[];
  jumpSources: JumpSource[];
  /** From 0 to the horizon. */
  times: Float64Array;
  /** By factor, then by step. */
  moments: Float64Array;
  /** Per path, in the units of `Compute.charge`. */
  work: number;
}

/**
 * Integrals are unbiased at `dates` and at the horizon, and linear between the grid's times. The grid does not depend
 * on the factors' starting values, so that scenarios share it.
 */
export function factorGrid(
  { factors, jumpSources }: { factors: Factor[]; jumpSources: JumpSource[] },
  horizon: number,
  dates: Iterable<number> = [],
): FactorGrid {
  const jumps = factors.length === 0 ? 0 : horizon * sum(jumpSources.map(({ rate }) => rate));
  if (jumps > MOST_JUMPS) {
    throw limitExceeded(
      `model.jumpSources would jump ${Math.round(jumps)} times on each path, and simulation takes at most ` +
        `${MOST_JUMPS}. Lower their rates, or use a factor's volatility for many small moves.`,
      { reason: "TOO_MANY_JUMPS", path: "model.jumpSources", values: { jumps, most: MOST_JUMPS } },
    );
  }
  const times = factors.length === 0 ? [0, horizon] : gridTimes(factors, horizon, dates);
  const steps = times.length - 1;
  const moments = new Float64Array(factors.length * steps * MOMENTS_PER_STEP);
  factors.forEach((factor, place) => {
    for (let step = 0; step < steps; step++) {
      writeMoments(moments, (place * steps + step) * MOMENTS_PER_STEP, factor, times[step + 1] - times[step]);
    }
  });
  const work = factors.length * (steps * WORK_PER.factorStep + jumps * WORK_PER.factorJump);
  return { factors, jumpSources: jumps > 0 ? jumpSources : [], times: Float64Array.from(times), moments, work };
}

function gridTimes(factors: Factor[], horizon: number, dates: Iterable<number>): number[] {
  const wanted = factors.reduce((step, factor) => Math.min(step, longestStep(factor)), horizon / FEWEST_STEPS);
  const step = Math.max(wanted, horizon / MOST_STEPS);
  const inside = [...new Set(dates)].filter((date) => date > 0 && date < horizon).sort((a, b) => a - b);
  const stride = Math.ceil(inside.length / MOST_DATES);
  const times = [0];
  for (const end of [...inside.filter((_, place) => place % stride === 0), horizon]) {
    const start = times[times.length - 1];
    // The step of a tiny horizon underflows to 0.
    const count = step > 0 ? Math.ceil((end - start) / step - 1e-9) : 1;
    for (let part = 1; part < count; part++) times.push(start + ((end - start) * part) / count);
    times.push(end);
  }
  return times;
}

/** In years: short against the time that the factor takes to revert, and to diffuse from its level to zero. */
function longestStep({ meanReversion, level, volatility }: Factor): number {
  const nearZero = volatility > 0 ? Math.max(1 / 32, (0.5 * level) / volatility ** 2) : Infinity;
  return Math.min(0.25, 0.25 / meanReversion, 0.1 / volatility, nearZero);
}
