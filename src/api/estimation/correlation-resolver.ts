import { Ctx, FieldResolver, Float, Query, Resolver, Root } from "type-graphql";
import type { CohortOutcomes } from "../../calibration/dependence/cohorts.ts";
import { defaultProbabilities } from "../../calibration/dependence/correlation/asset-correlation.ts";
import type { Context } from "../../services/context.ts";
import * as correlations from "../../services/estimation/correlation.ts";
import { MayTake, Takes } from "../common/decorators.ts";
import { FileInput } from "../common/file-input.ts";
import { TakesLevel } from "../ratings/migration-types.ts";
import {
  AssetCorrelationType,
  CohortOutcomesEnum,
  CycleRegressionType,
  MacroScenarioType,
} from "./correlation-types.ts";
import { HistoryInput } from "./shared-types.ts";

const TakesValues = () => Takes("values", () => [Float], "One for each variable, in the units of its series.");

@Resolver(() => AssetCorrelationType)
export class AssetCorrelationResolver {
  @Query(() => AssetCorrelationType, {
    description: "The `correlation` for a Gaussian copula. Give `history` or `counts`.",
  })
  assetCorrelation(
    @Ctx() context: Context,
    @MayTake("history", () => HistoryInput, "Its whole years from `from` are the cohorts.")
    history: HistoryInput | undefined,
    @MayTake(
      "counts",
      () => FileInput,
      "With the columns period, rating, obligors and defaults, one period being a year.",
    )
    counts: FileInput | undefined,
    @Takes("outcomes", () => CohortOutcomesEnum, "What is fitted.", "DEFAULTS") outcomes: CohortOutcomes,
    @TakesLevel() level: number,
  ) {
    return correlations.assetCorrelation(context, { history, counts, outcomes, level });
  }

  @FieldResolver(() => [Float], {
    description: "Per rating, over one year: the long-run value, or the one given the common factor `index`.",
  })
  defaultProbabilities(
    @Root() fit: correlations.AskedCorrelation,
    @MayTake("index", () => Float, "In standard deviations. Below zero is a bad year.") index?: number,
  ) {
    return defaultProbabilities(fit, index);
  }

  @FieldResolver(() => CycleRegressionType, { description: "Of the index on macro series." })
  regression(
    @Ctx() context: Context,
    @Root() fit: correlations.AskedCorrelation,
    @Takes("series", () => FileInput, "A column `period` that covers every period, and one column for each variable.")
    series: FileInput,
  ) {
    return correlations.regression(context, fit, series);
  }

  @FieldResolver(() => [String], { description: "What the data cannot tell. It covers any `regression` beside it." })
  warnings(@Root() fit: correlations.AskedCorrelation) {
    return correlations.correlationWarnings(fit);
  }
}

@Resolver(() => CycleRegressionType)
export class CycleRegressionResolver {
  @FieldResolver(() => Float, { description: "The expected common factor at these values, one per variable." })
  index(@Root() regression: correlations.AskedRegression, @TakesValues() values: number[]) {
    return correlations.scenarioAt(regression, values).commonFactor.value;
  }

  @FieldResolver(() => [Float], { description: "Per rating, at that index." })
  defaultProbabilities(@Root() regression: correlations.AskedRegression, @TakesValues() values: number[]) {
    return correlations.scenarioAt(regression, values).defaultProbabilities.map(({ value }) => value);
  }

  @FieldResolver(() => MacroScenarioType, {
    description: "`index` and `defaultProbabilities` with intervals and warnings.",
  })
  scenario(@Root() regression: correlations.AskedRegression, @TakesValues() values: number[]) {
    return correlations.scenarioAt(regression, values);
  }

  @FieldResolver(() => [MacroScenarioType], {
    description: "`scenario` for each coming year. Their common factors make a path for the allowance.",
  })
  path(
    @Root() regression: correlations.AskedRegression,
    @Takes("values", () => [[Float]], "For each year, one value for each variable.") values: number[][],
  ) {
    return correlations.scenarioPath(regression, values);
  }

  @FieldResolver(() => [String], {
    description:
      "Says when the relation is weak, and when values that are asked about beside it lie outside those seen.",
  })
  warnings(@Root() regression: correlations.AskedRegression) {
    return correlations.regressionWarnings(regression);
  }
}
