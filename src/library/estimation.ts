import { planBacktest, type BacktestYear as JudgedYear } from "../calibration/dependence/backtest/backtest.ts";
import {
  cohortsOfCounts,
  cohortsOfHistories,
  type CohortOutcomes,
  type DefaultCount,
} from "../calibration/dependence/cohorts.ts";
import {
  defaultProbabilities,
  fitCorrelation,
  type CorrelationFit,
} from "../calibration/dependence/correlation/asset-correlation.ts";
import { macroScenario, type MacroScenario as Scenario } from "../calibration/dependence/correlation/macro-scenario.ts";
import { seriesOfRows, type MacroRow } from "../calibration/dependence/correlation/macro-series.ts";
import { regressCycle, type CycleRegression as Regression } from "../calibration/dependence/correlation/regression.ts";
import type { FittedValue, LikelihoodRatioTest } from "../calibration/dependence/inference.ts";
import { gatherEvidence } from "../calibration/dependence/joint/evidence.ts";
import { fittedModel, type JointFit } from "../calibration/dependence/joint/joint-fit.ts";
import { checkBookConnections, type BookConnections, type Pair } from "../calibration/dependence/joint/pairs.ts";
import { USUAL_SETTINGS, type JointSettings } from "../calibration/dependence/joint/settings.ts";
import { historiesOfEvents, type RatingEvent } from "../calibration/histories/events.ts";
import { checkBetween, checkDay } from "../common/checks.ts";
import type { Day } from "../common/days.ts";
import type { Notice } from "../common/notices.ts";
import type { CopulaSpec, ModelSpec } from "../model/spec.ts";
import type { Numerics } from "../numerics/estimate.ts";
import { chooseData } from "../services/estimation/choose-data.ts";
import { fitJointly } from "../services/estimation/fit-jointly.ts";
import { BACKTEST_PATHS, judgeYears } from "../services/estimation/judge-years.ts";
import { fullNumerics, inProcess } from "./computing.ts";
import { COPULA, MODEL, NUMERICS, unknownFieldNotices, type FieldsOf } from "./unknown-fields.ts";
import { warned } from "./warnings.ts";

export type { DefaultCount, FittedValue, LikelihoodRatioTest, MacroRow, RatingEvent };

type Warned<Result> = Omit<Result, "warnings"> & { warnings: string[]; notices: Notice[] };

/** Moves count after `from`, up to and including `to`. Earlier events set the starting ratings. */
export interface RatingHistory {
  /** From best to worst. The last is default. */
  ratings: string[];
  events: RatingEvent[];
  from: Day;
  to: Day;
}

/** Give `counts` or `history`. */
export interface CorrelationOptions {
  counts?: DefaultCount[];
  history?: RatingHistory;
  outcomes?: CohortOutcomes;
  /** Of the intervals. 0.95 if omitted. */
  level?: number;
}

export interface AssetCorrelation extends Warned<Omit<CorrelationFit, "loading" | "defaultThresholds">> {
  /** For each rating, over one year: in the long run, or given the common factor `index`. */
  defaultProbabilities(index?: number): number[];
  regression(series: MacroRow[]): CycleRegression;
}

export interface CycleRegression extends Warned<
  Pick<Regression, "terms" | "variables" | "fitted" | "rSquared" | "pValue">
> {
  /** One value for each of `variables`. */
  scenario(values: number[]): MacroScenario;
}

export type MacroScenario = Warned<Scenario>;

export function assetCorrelation(options: CorrelationOptions): AssetCorrelation {
  const { outcomes = "DEFAULTS", level = USUAL_SETTINGS.level } = options;
  const data = chooseData({ ...options, outcomes });
  const read = data.history && windowOf(data.history);
  const cohorts = read ? cohortsOfHistories(read.window, outcomes) : cohortsOfCounts(data.counts ?? []);
  const { loading, defaultThresholds, warnings, ...fit } = fitCorrelation({ cohorts, level });
  const law = { loading, defaultThresholds };
  return {
    ...fit,
    ...warned([...warnings, ...(read?.warnings ?? [])]),
    defaultProbabilities: (index) =>
      defaultProbabilities(
        law,
        index === undefined ? index : checkBetween("index", index, -Number.MAX_VALUE, Number.MAX_VALUE),
      ),
    regression(rows) {
      const regression = regressCycle({ ...fit, series: seriesOfRows(rows) });
      const { terms, variables, fitted, rSquared, pValue } = regression;
      const scenario = (values: number[]) => withTexts(macroScenario(law, regression, values));
      return { terms, variables, fitted, rSquared, pValue, scenario, ...warned(regression.warnings) };
    },
  };
}

/** Each of `links`, `guarantees` and `groups` that is given gets a multiplier of its own. */
export interface EstimationOptions extends Partial<JointSettings>, Partial<BookConnections> {
  history: RatingHistory;
  links?: Pick<Pair, "source" | "target">[];
}

export type ModelFit = Warned<JointFit>;

const CONNECTION_FIELDS = { history: true, guarantees: true, groups: true } as const;
const ESTIMATION_FIELDS = {
  ...CONNECTION_FIELDS,
  links: true,
  cycle: true,
  periodMonths: true,
  linkDuration: true,
  groupDuration: true,
  sectorDuration: true,
  level: true,
} satisfies FieldsOf<EstimationOptions>;

/** Fits a generator, a credit cycle and contagion together. `model` is ready for `portfolioRisk` and `pricer`. */
export async function estimateModel(options: EstimationOptions): Promise<{ model: ModelSpec; fit: ModelFit }> {
  const { links, guarantees, groups, sectorDuration } = options;
  const {
    cycle = USUAL_SETTINGS.cycle,
    periodMonths = USUAL_SETTINGS.periodMonths,
    linkDuration = USUAL_SETTINGS.linkDuration,
    groupDuration = USUAL_SETTINGS.groupDuration,
    level = USUAL_SETTINGS.level,
  } = options;
  checkBookConnections(options);
  const { window, warnings } = windowOf(options.history);
  warnings.push(...unknownFieldNotices(options, ESTIMATION_FIELDS));
  const settings = { cycle, periodMonths, linkDuration, groupDuration, sectorDuration, level };
  const gathered = gatherEvidence(window, settings, { links, guarantees, groups });
  const fit = await fitJointly(inProcess().compute, gathered);
  return { model: fittedModel(fit, gathered.targets), fit: withTexts(fit, warnings) };
}

export interface BacktestOptions extends Partial<BookConnections> {
  history: RatingHistory;
  model: ModelSpec;
  /** Replaces the model's. */
  copula?: CopulaSpec;
  numerics?: Partial<Numerics>;
}

export type BacktestYear = Warned<JudgedYear>;

const BACKTEST_FIELDS = {
  ...CONNECTION_FIELDS,
  model: MODEL,
  copula: COPULA,
  numerics: NUMERICS,
} satisfies FieldsOf<BacktestOptions>;

/** Each yearly cohort's defaults against the law that the model gives them. */
export async function backtest(options: BacktestOptions): Promise<BacktestYear[]> {
  const { model, copula = model.copula, guarantees, groups } = options;
  const numerics = fullNumerics(options.numerics ?? { paths: BACKTEST_PATHS });
  checkBookConnections(options);
  const { window, warnings } = windowOf(options.history);
  warnings.push(...unknownFieldNotices(options, BACKTEST_FIELDS));
  const book = (guarantees ?? groups) && { guarantees: guarantees ?? [], groups: groups ?? [] };
  const planned = planBacktest(window, { ...model, copula }, book, numerics.method);
  return (await judgeYears(inProcess().compute, planned, numerics)).map((year) => withTexts(year, warnings));
}

function windowOf({ ratings, events, from, to }: RatingHistory) {
  const { histories, warnings } = historiesOfEvents(ratings, events, checkDay("history.to", to));
  return { window: { ratings, histories, from: checkDay("history.from", from), to }, warnings };
}

function withTexts<Result extends { warnings: Notice[] }>(result: Result, more: Notice[] = []): Warned<Result> {
  return { ...result, ...warned([...result.warnings, ...more]) };
}
