// Runs the years of a planned backtest.
import {
  judgeByPaths,
  judgeExactly,
  type BacktestYear,
  type PlannedYear,
} from "../../calibration/dependence/backtest/backtest.ts";
import { exactTail } from "../../calibration/dependence/backtest/exact-law.ts";
import { simulateYear } from "../../calibration/dependence/backtest/simulated-law.ts";
import { evenCuts, sum } from "../../common/lists.ts";
import { clamp } from "../../common/numbers.ts";
import { WORK_PER, WORK_SIZE } from "../../common/work.ts";
import type { Account } from "../../compute/account.ts";
import { threadTask } from "../../compute/task.ts";
import type { Numerics } from "../../numerics/estimate.ts";

const EXACT_TAIL = threadTask("calibration/dependence/backtest/exact-law", exactTail);
const SIMULATE_YEAR = threadTask("calibration/dependence/backtest/simulated-law", simulateYear);

/** For each year, unless the request says. They are enough to turn a light red. */
export const BACKTEST_PATHS = 20_000;

export function judgeYears(account: Account, years: PlannedYear[], { paths, seed }: Numerics): Promise<BacktestYear[]> {
  const workOf = (year: PlannedYear) =>
    "pools" in year ? WORK_PER.backtestPool * year.pools.length : paths * year.plan.workPerPath;
  const what = years.some((year) => "plan" in year)
    ? `${paths} paths for each of ${years.length} years`
    : `${years.length} years`;
  const charged = account.charge(sum(years.map(workOf)), `a backtest of ${what}`);
  const judgeYear = async (year: PlannedYear) => {
    const { defaults } = year;
    if ("pools" in year)
      return judgeExactly(year, year.pools, await charged.run(EXACT_TAIL, { pools: year.pools, defaults }));
    const cuts = evenCuts(paths, clamp(Math.ceil(workOf(year) / WORK_SIZE.longTask), 1, paths));
    const blocks = cuts.slice(1).map((end, k) => ({ plan: year.plan, seen: defaults, seed, first: cuts[k], end }));
    return judgeByPaths(year, await charged.runEach(SIMULATE_YEAR, blocks));
  };
  return Promise.all(years.map(judgeYear));
}
