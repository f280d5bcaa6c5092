// Each yearly cohort's defaults against the law that a model gives them.
import betainc from "@stdlib/math-base-special-betainc";
import { badInput } from "../../../common/errors.ts";
import { sum } from "../../../common/lists.ts";
import { caution, type Notice } from "../../../common/notices.ts";
import type { ModelSpec } from "../../../model/spec.ts";
import { exact, simulated, type Estimate, type Method } from "../../../numerics/estimate.ts";
import { allowForRareEvents } from "../../../numerics/rare-events.ts";
import type { HistoryWindow } from "../cohorts.ts";
import type { BookConnections } from "../joint/pairs.ts";
import { cohortModels, type ObservedYear } from "./cohort-models.ts";
import { exactPools, type Pool } from "./exact-law.ts";
import { planYear, type PathSums, type YearPlan } from "./simulated-law.ts";

export type TrafficLight = "GREEN" | "AMBER" | "RED";

export interface BacktestGrade {
  rating: string;
  obligors: number;
  defaults: number;
  /** The model's, as a mean over the members. */
  defaultProbability: number;
  /** Of Jeffreys' test, which takes names as independent. */
  pValue: number;
}

export interface BacktestYear {
  period: string;
  obligors: number;
  defaults: number;
  expectedDefaults: Estimate;
  /** The probability of at least this many defaults. */
  pValue: Estimate;
  light: TrafficLight;
  grades: BacktestGrade[];
  warnings: Notice[];
}

export type PlannedYear = ObservedYear & { defaults: number } & ({ pools: Pool[] } | { plan: YearPlan });

/** The Basel Committee's zones for backtests (1996): a p-value below each turns the light. */
const [AMBER_BELOW, RED_BELOW] = [0.05, 0.0001];

export function planBacktest(
  history: HistoryWindow,
  model: ModelSpec,
  book?: BookConnections,
  method?: Method,
): PlannedYear[] {
  return Array.from(cohortModels(history, model, book), ({ observed, network, grades }) => {
    const pools = method === "MONTE_CARLO" ? undefined : exactPools(network, grades);
    if (!pools && method === "EXACT") {
      throw badInput(
        "A backtest is exact only for independent names, or for one Gaussian factor without effects. Leave out numerics.method.",
        { reason: "NOT_EXACT", path: "numerics.method" },
      );
    }
    const defaults = sum(observed.grades.map((grade) => grade.defaults));
    return { ...observed, defaults, ...(pools ? { pools } : { plan: planYear(network, grades) }) };
  });
}

export function judgeExactly(year: PlannedYear, pools: Pool[], tail: number): BacktestYear {
  const expectedOf = (some: Pool[]) => sum(some.map(({ members, defaultProbability }) => members * defaultProbability));
  return judge(year, exact(expectedOf(pools)), exact(tail), (place) =>
    expectedOf(pools.filter(({ grade }) => grade === place)),
  );
}

export function judgeByPaths(year: PlannedYear, blocks: PathSums[]): BacktestYear {
  const totalOf = (part: (block: PathSums) => number) => sum(blocks.map(part));
  const paths = totalOf((block) => block.paths);
  const expectedIn = (grade: number) => totalOf(({ defaults }) => defaults[grade] ?? 0) / paths;
  const mean = sum(year.grades.map(({ grade }) => expectedIn(grade)));
  const variance = Math.max(0, totalOf(({ squares }) => squares) / paths - mean ** 2);
  const expected = allowForRareEvents(simulated(mean, Math.sqrt(variance / (paths - 1))), 1 / paths);
  // The real year counts as one more path, so that too few paths cannot turn the light red (Davison and Hinkley, 1997).
  const share = (totalOf(({ asBad }) => asBad) + 1) / (paths + 1);
  const tail = simulated(share, Math.sqrt((share * (1 - share)) / paths));
  const judged = judge(year, expected, year.defaults === 0 ? tail : allowForRareEvents(tail, 1 / paths), expectedIn);
  return { ...judged, warnings: [...unsureLightWarnings(judged), ...judged.warnings] };
}

function judge(
  year: PlannedYear,
  expectedDefaults: Estimate,
  pValue: Estimate,
  expectedIn: (grade: number) => number,
): BacktestYear {
  const { period, defaults, grades, warnings } = year;
  return {
    period,
    obligors: sum(grades.map(({ obligors }) => obligors)),
    defaults,
    expectedDefaults,
    pValue,
    light: lightAt(pValue.value),
    grades: grades.map(({ grade, ...seen }) => {
      const defaultProbability = Math.min(1, expectedIn(grade) / seen.obligors);
      return {
        ...seen,
        defaultProbability,
        pValue: betainc(defaultProbability, seen.defaults + 0.5, seen.obligors - seen.defaults + 0.5),
      };
    }),
    warnings,
  };
}

const lightAt = (pValue: number): TrafficLight =>
  pValue < RED_BELOW ? "RED" : pValue < AMBER_BELOW ? "AMBER" : "GREEN";

function unsureLightWarnings({ period, pValue: { value, standardError } }: BacktestYear): Notice[] {
  const [worse, better] = [lightAt(value - 2 * standardError), lightAt(value + 2 * standardError)];
  if (worse === better) return [];
  const message = `The light of ${period} may be ${better} or ${worse}, within the error of the simulation. Ask for more paths.`;
  return [
    caution(message, { reason: "LIGHT_UNSURE", path: "numerics.paths", values: { period, lights: [better, worse] } }),
  ];
}
