// Who has defaulted by a horizon.
import { factorNodes } from "./common-factor.ts";
import { ConditionalDefaults, type Pool } from "./conditional.ts";
import { nthDefaultPayoff } from "./passage.ts";
import { LossRecursion } from "./recursion.ts";

/** Averages over the factor a law with `size` entries, which `lawOf` gives for independent names. */
function mixed(pool: Pool, horizon: number, size: number, lawOf: (probabilities: Float64Array) => Float64Array) {
  const defaults = new ConditionalDefaults(pool);
  const total = new Float64Array(size);
  defaults.setTime(horizon);
  for (const node of factorNodes(pool)) {
    defaults.setNode(node);
    const law = lawOf(defaults.probabilities);
    for (let entry = 0; entry < law.length; entry++) total[entry] += node.weight * law[entry];
  }
  return total;
}

/** Entry k is the probability of exactly k defaults. */
export function countLaw(pool: Pool, horizon: number): Float64Array {
  const names = pool.marginals.length;
  const recursion = new LossRecursion(nthDefaultPayoff(names, names + 1), false);
  return mixed(pool, horizon, names + 1, (probabilities) => recursion.law(probabilities, 1));
}

/** Entry s is the probability that just those names default whose bits are set in s. */
export function subsetLaw(pool: Pool, horizon: number): Float64Array {
  const law = new Float64Array(2 ** pool.marginals.length);
  return mixed(pool, horizon, law.length, (probabilities) => {
    law[0] = 1;
    probabilities.forEach((probability, name) => {
      for (let subset = 0, bit = 1 << name; subset < bit; subset++) {
        law[bit + subset] = law[subset] * probability;
        law[subset] *= 1 - probability;
      }
    });
    return law;
  });
}
