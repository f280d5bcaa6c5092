// The long-run law of the factors.
import { badInput, inQuotes } from "../common/errors.ts";
import { sum } from "../common/lists.ts";
import type { Factor } from "../model/factors.ts";
import type { JumpSource } from "../model/spec.ts";
import type { Random } from "../numerics/random.ts";
import { MOMENTS_PER_STEP, stepFactor, writeMoments } from "./factor-steps.ts";

interface Factors {
  factors: Factor[];
  jumpSources: JumpSource[];
}

/** After this many times 1 / meanReversion, a jump has shrunk to a millionth. */
const MEMORY = 14;

export const isRandom = ({ volatility, jumpWeights }: Factor) =>
  volatility > 0 || jumpWeights.some((weight) => weight > 0);

/** Factors whose paths start from draws of that law. Their `initial` is its mean. */
export function inLongRun({ factors, jumpSources }: Factors): Factor[] {
  return factors.map((factor, index) => {
    const { id, level, meanReversion, jumpWeights } = factor;
    const inflow = sum(jumpSources.map(({ rate, meanSize }, k) => jumpWeights[k] * rate * meanSize));
    if (meanReversion > 0) return { ...factor, initial: level + inflow / meanReversion, startsInLongRun: true };
    if (!isRandom(factor)) return factor;
    throw badInput(
      `The factor ${inQuotes(id)} has no long-run law to start a year from. Give it a meanReversion above 0.`,
      {
        reason: "NO_LONG_RUN_LAW",
        path: `model.factors[${index}].meanReversion`,
        values: { factor: id },
      },
    );
  });
}

/** Years for which a jump of the source at `place` still matters. */
const memoryOf = (factors: Factor[], place: number) =>
  Math.max(
    0,
    ...factors.map(({ meanReversion, jumpWeights }) => (jumpWeights[place] > 0 ? MEMORY / meanReversion : 0)),
  );

/** How many past jumps one draw goes through. */
export const pastJumps = ({ factors, jumpSources }: Factors) =>
  sum(jumpSources.map(({ rate }, place) => rate * memoryOf(factors, place)));

/**
 * Without jumps, the law is Gamma(2 meanReversion · level / volatility²). A square-root process is a branching one, so
 * each past jump adds what a factor of level 0 would have left of it, which is drawn with its exact mean and variance.
 */
export function drawLongRun({ factors, jumpSources }: Factors, random: Random): number[] {
  const values = factors.map(({ initial, level, meanReversion, volatility }) => {
    if (meanReversion === 0) return initial;
    const scale = volatility ** 2 / (2 * meanReversion);
    return level > 0 && Number.isFinite(level / scale) ? scale * random.gamma(level / scale) : level;
  });
  const [state, moments] = [new Float64Array(2), new Float64Array(MOMENTS_PER_STEP)];
  jumpSources.forEach(({ rate, meanSize }, source) => {
    const memory = memoryOf(factors, source);
    for (let age = random.exponential() / rate; age < memory; age += random.exponential() / rate) {
      const size = meanSize * random.exponential();
      factors.forEach((factor, k) => {
        if (factor.jumpWeights[source] === 0) return;
        state[0] = factor.jumpWeights[source] * size;
        writeMoments(moments, 0, { ...factor, level: 0 }, age);
        stepFactor(state, moments, 0, random);
        values[k] += state[0];
      });
    }
  });
  return values;
}
