import { Float, ObjectType } from "type-graphql";
import type { CohortOutcomes } from "../../calibration/dependence/cohorts.ts";
import type { CyclePeriod } from "../../calibration/dependence/correlation/asset-correlation.ts";
import type { MacroVariable, RegressionTerm } from "../../calibration/dependence/correlation/regression.ts";
import type { Notice } from "../../common/notices.ts";
import { enumOf, Has } from "../common/decorators.ts";
import { FittedValueType, LikelihoodRatioTestType } from "./shared-types.ts";

export const CohortOutcomesEnum = enumOf<CohortOutcomes>("CohortOutcomes", "What counts of a cohort member's year.", {
  DEFAULTS: "Defaulted or not.",
  MIGRATIONS: "The rating a year later. Needs `history`.",
});

@ObjectType("CyclePeriod", { description: "How good or bad one year was." })
class CyclePeriodType implements CyclePeriod {
  @Has(() => String, "Its name.")
  period!: string;

  @Has(() => Float, "Posterior mean of the common factor. Below zero is a bad year.")
  index!: number;

  @Has(() => Float, "Posterior standard deviation of the common factor. At 1, the year's data say nothing.")
  standardDeviation!: number;

  @Has(() => Float, "The cohort's members.")
  obligors!: number;

  @Has(() => Float, "How many of them defaulted.")
  defaults!: number;
}

@ObjectType("AssetCorrelation", { description: "The one-factor Gaussian model that fits yearly cohorts best." })
export class AssetCorrelationType {
  @Has(() => FittedValueType, "With a profile-likelihood interval.")
  correlation!: FittedValueType;

  @Has(() => LikelihoodRatioTestType, "Against a correlation of zero.")
  test!: LikelihoodRatioTestType;

  @Has(() => Float, "Without binomial coefficients.")
  logLikelihood!: number;

  @Has(() => [String], "The scale's live ratings, or the table's in order of first appearance.")
  ratings!: string[];

  @Has(
    () => [CyclePeriodType],
    "A table's periods in order of first appearance. A cohort is named by the year in which its second day falls.",
  )
  periods!: CyclePeriod[];
}

@ObjectType("RegressionTerm", { description: "One coefficient of the index on macro series." })
class RegressionTermType implements RegressionTerm {
  @Has(() => String, "`intercept`, or the variable's name.")
  name!: string;

  @Has(() => Float, "Standard deviations of the common factor for each unit of the variable.")
  coefficient!: number;

  @Has(() => Float, "Of the coefficient.")
  standardError!: number;

  @Has(() => Float, "The lower end of its interval at `level`.")
  lower!: number;

  @Has(() => Float, "The upper end.")
  upper!: number;
}

@ObjectType("MacroVariable", { description: "What was seen of one macro series in the fitted periods." })
class MacroVariableType implements MacroVariable {
  @Has(() => String, "Its column's header, or its field in `series.columns`.")
  name!: string;

  @Has(() => Float, "Its lowest value.")
  lowest!: number;

  @Has(() => Float, "Its highest value.")
  highest!: number;

  @Has(() => Float, "With the regression's weights.")
  mean!: number;

  @Has(() => [Float], "One for each of the fit's `periods`.")
  values!: number[];
}

@ObjectType("CycleRegression", { description: "The cycle's index as a straight line in macro series." })
export class CycleRegressionType {
  @Has(() => [RegressionTermType], "`intercept`, then the variables in the order of their columns.")
  terms!: RegressionTerm[];

  @Has(() => [MacroVariableType], "In the order in which `values` are given.")
  variables!: MacroVariable[];

  @Has(() => [Float], "The line's index for each of the fit's `periods`.")
  fitted!: number[];

  @Has(() => Float, "The share of the cycle's variance that the series explain.")
  rSquared!: number;

  @Has(() => Float, "Of the F test that no variable matters. Above 0.05, the data do not show a relation.")
  pValue!: number;
}

@ObjectType("MacroScenario", { description: "What one year's macro values mean for credit." })
export class MacroScenarioType {
  @Has(() => [Float], "As they were given.")
  values!: number[];

  @Has(
    () => FittedValueType,
    "The expected common factor, with the interval of that expectation. Give its `value` as a scenario's `commonFactor`.",
  )
  commonFactor!: FittedValueType;

  @Has(() => [FittedValueType], "Per rating, over one year: at that factor, and at the two ends of its interval.")
  defaultProbabilities!: FittedValueType[];

  @Has(() => [String], "Says when the relation is weak, or the values lie outside those seen.")
  warnings!: Notice[];
}
