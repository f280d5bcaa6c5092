import { Args, ArgsType, Ctx, FieldResolver, Float, ObjectType, Resolver, Root } from "type-graphql";
import type { Notice } from "../../common/notices.ts";
import type { Scenario } from "../../model/spec.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Context } from "../../services/context.ts";
import type { Portfolio } from "../../services/portfolios/portfolios.ts";
import type { RiskReader } from "../../services/risk/reader.ts";
import type { MeasureName } from "../../services/sweeps/measures.ts";
import * as reverse from "../../services/sweeps/reverse-stress.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { EstimateType } from "../common/estimate.ts";
import { ScenarioInput } from "../models/scenario-input.ts";
import { PortfolioType } from "../portfolios/types.ts";
import { RiskInput } from "../risk/inputs.ts";
import { RiskType } from "../risk/types.ts";
import { MeasureEnum, ShockInput } from "./inputs.ts";

const OutcomeEnum = enumOf<reverse.ReverseStressOutcome>("ReverseStressOutcome", "Where the limit is reached.", {
  REACHED: "After `from`, and by `to`.",
  ALREADY_REACHED: "At `from` itself.",
  NOT_REACHED: "Neither at `from` nor at `to`.",
});

@ArgsType()
class ReverseStressArgs implements reverse.ReverseStressRequest {
  @Has(() => RiskInput, "As for `risk`.")
  input!: RiskInput;

  @MayHave(() => ScenarioInput, "A stress that holds throughout, under the shock.")
  scenario?: ScenarioInput;

  @Has(() => ShockInput, "The shock whose size is sought.")
  shock!: ShockInput;

  @MayHave(() => Float, "The mildest size to try. No shock if omitted: 1 for a scale, and otherwise 0.")
  from?: number;

  @Has(() => Float, "The severest size to try. It may be less than `from`, as for a fall in recoveries.")
  to!: number;

  @Has(() => MeasureEnum, "What must reach the limit.")
  measure!: MeasureName;

  @MayHave(() => Float, "For VALUE_AT_RISK, EXPECTED_SHORTFALL and ECONOMIC_CAPITAL.")
  level?: number;

  @MayHave(() => Float, "For PROBABILITY_OF_LOSS_ABOVE.")
  loss?: number;

  @Has(() => Float, "It is reached where the measure is this or more.")
  limit!: number;
}

@ObjectType("ReverseStressTrial", { description: "The measure at one size of the shock." })
class TrialType implements reverse.Trial {
  @Has(() => Float, "Of the shock.")
  size!: number;

  @Has(() => Float, "Of the measure.")
  value!: number;

  @Has(() => Float, "Of `value`.")
  standardError!: number;
}

@ObjectType("ReverseStress", { description: "The size of a shock at which a measure reaches a limit." })
class ReverseStressType implements reverse.ReverseStress {
  @Has(() => OutcomeEnum, "Whether the limit lies in the range.")
  outcome!: reverse.ReverseStressOutcome;

  @MayHave(() => EstimateType, "The mildest size found to reach the limit. Null if none does.")
  size?: Estimate;

  @Has(() => ScenarioInput, "The whole scenario at `size`, or at `to` if there is none.")
  scenario!: Scenario;

  @Has(() => RiskType, "Under that scenario.")
  risk!: RiskReader;

  @Has(() => [TrialType], "The sizes that the search tried, mildest first.")
  trials!: reverse.Trial[];

  @Has(() => [String], "What was assumed, and what makes the answer doubtful.")
  warnings!: Notice[];
}

@Resolver(() => PortfolioType)
export class ReverseStressResolver {
  @FieldResolver(() => ReverseStressType, {
    description: "Searches for the size of a shock at which a measure reaches a limit, on the same random numbers.",
  })
  reverseStress(
    @Ctx() context: Context,
    @Root() portfolio: Portfolio,
    @Args(() => ReverseStressArgs) request: ReverseStressArgs,
  ) {
    return reverse.reverseStress(context, portfolio, request);
  }
}
