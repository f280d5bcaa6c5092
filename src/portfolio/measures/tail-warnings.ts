import { caution, type Notice } from "../../common/notices.ts";
import { countBelow, countUpTo, tailOf, type LossDistribution } from "./distribution.ts";
import type { Measure } from "./measures.ts";
import { stepAt } from "./path-values.ts";

/** With fewer paths in the tail, a measure of it is rough and its standard error is no safe guide. */
const ENOUGH_IN_TAIL = 100;
const ENOUGH_WITH_LOSS = 10;

/** Says which of `measures` rest on too few paths. */
export function tailWarnings({ distribution, measures }: { distribution: LossDistribution; measures: Measure[] }) {
  const { sorted } = distribution;
  const advice = `Ask for more paths${distribution.weights ? "" : ", or under a copula set copula.importanceLevel"}.`;
  const few = (count: number, what: string, reason: string, values?: Notice["values"]) =>
    caution(`Only ${count} of ${sorted.length} paths ${what} rough. ${advice}`, {
      reason,
      path: "input.numerics.paths",
      values: { count, paths: sorted.length, ...values },
    });
  const warnings = measures.flatMap((measure) => {
    if ("level" in measure) {
      const { level } = measure;
      const count = pathsInTail(distribution, level);
      const what = `lie in the tail at the level ${level}, so its measures and their errors are`;
      return count < ENOUGH_IN_TAIL ? few(count, what, "FEW_PATHS_IN_TAIL", { level }) : [];
    }
    const loss = "loss" in measure ? measure.loss : 0;
    const count = sorted.length - countUpTo(sorted, loss) + ("loss" in measure ? 0 : countBelow(sorted, 0));
    const what = "loss" in measure ? `lose more than ${loss}, so that probability is` : "have a loss, so measures are";
    return count < ENOUGH_WITH_LOSS ? few(count, what, "FEW_PATHS_WITH_LOSS", { loss }) : [];
  });
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

/** With weights, the number of equal paths that would be as informative: (Σw)² / Σw². */
function pathsInTail(distribution: LossDistribution, level: number): number {
  const { losses, weights, totalWeight } = distribution;
  const tail = tailOf(distribution, level);
  const shares = stepAt(losses, tail.valueAtRisk, (loss) => tail.shareOf(loss));
  let squares = 0;
  for (let path = 0; path < shares.length; path++)
    squares += shares[path] * (weights ? weights[path] * weights[path] : 1);
  return Math.round((tail.mass * totalWeight) ** 2 / squares);
}
