import { Args, ArgsType, Ctx, Float, Int, ObjectType, Query, Resolver } from "type-graphql";
import type { BacktestGrade, BacktestYear, TrafficLight } from "../../calibration/dependence/backtest/backtest.ts";
import type { Notice } from "../../common/notices.ts";
import type { Context } from "../../services/context.ts";
import { backtest, type BacktestRequest } from "../../services/estimation/backtest.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { EstimateType, NumericsInput } from "../common/estimate.ts";
import { ModelInput } from "../models/inputs.ts";
import { CopulaInput } from "../models/parts.ts";
import { HistoryInput, VersionReferenceInput } from "./shared-types.ts";

const TrafficLightEnum = enumOf<TrafficLight>(
  "TrafficLight",
  "Whether a year had more defaults than the model allows.",
  {
    GREEN: "A p-value of 0.05 or more.",
    AMBER: "Below 0.05, down to 0.0001.",
    RED: "Below 0.0001.",
  },
);

@ObjectType("BacktestGrade", { description: "One rating's members in one year." })
class BacktestGradeType implements BacktestGrade {
  @Has(() => String, "On the history's scale.")
  rating!: string;

  @Has(() => Int, "Those that began the year in it, less those that were withdrawn.")
  obligors!: number;

  @Has(() => Int, "How many of them defaulted.")
  defaults!: number;

  @Has(() => Float, "The model's, over one year, as a mean over the members.")
  defaultProbability!: number;

  @Has(
    () => Float,
    "Jeffreys' test: the Beta(defaults + 1/2, survivors + 1/2) distribution function at the model's default " +
      "probability. It takes names as independent.",
  )
  pValue!: number;
}

@ObjectType("BacktestYear", { description: "One yearly cohort against the model." })
class BacktestYearType implements BacktestYear {
  @Has(() => String, "The year in which the cohort's second day falls.")
  period!: string;

  @Has(() => Int, "Those that began the year with a live rating, less those that were withdrawn.")
  obligors!: number;

  @Has(() => Int, "How many of them defaulted.")
  defaults!: number;

  @Has(() => EstimateType, "The model's mean.")
  expectedDefaults!: EstimateType;

  @Has(
    () => EstimateType,
    "Probability of at least this many defaults. Exact for one Gaussian factor, and for independent names.",
  )
  pValue!: EstimateType;

  @Has(() => TrafficLightEnum, "From `pValue`.")
  light!: TrafficLight;

  @Has(() => [BacktestGradeType], "The ratings that had members.")
  grades!: BacktestGrade[];

  @Has(() => [String], "About this year, and about the whole test.")
  warnings!: Notice[];
}

@ArgsType()
class BacktestArgs implements BacktestRequest {
  @Has(() => HistoryInput, "Its whole years from `from` are the cohorts.")
  history!: HistoryInput;

  @Has(() => ModelInput, "The model to test.")
  model!: ModelInput;

  @MayHave(() => CopulaInput, "Replaces the model's.")
  copula?: CopulaInput;

  @MayHave(() => VersionReferenceInput, "A stored portfolio, whose guarantees and groups the model's effects act on.")
  connectionsOf?: VersionReferenceInput;

  @MayHave(
    () => NumericsInput,
    "For a model that must be simulated. `paths` is for each year. If omitted, 20,000 paths.",
  )
  numerics?: NumericsInput;
}

@Resolver()
export class BacktestResolver {
  @Query(() => [BacktestYearType], {
    description:
      "Each yearly cohort's defaults against the law that the model gives them. Factors start each year from their " +
      "long-run law, and no effect is active until a default within the year sets it off.",
  })
  backtest(@Ctx() context: Context, @Args(() => BacktestArgs) request: BacktestArgs) {
    return backtest(context, request);
  }
}
