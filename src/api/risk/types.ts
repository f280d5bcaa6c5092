import { Float, ObjectType } from "type-graphql";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Bin } from "../../portfolio/measures/histogram.ts";
import type { Change } from "../../portfolio/measures/measures.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { EstimateType } from "../common/estimate.ts";

/** Its resolvers read from a `RiskReader`. */
@ObjectType("Risk", { description: "A portfolio's loss distribution. All its fields share one simulation." })
export class RiskType {}

/** Its resolvers read from a `ComparisonReader`. */
@ObjectType("RiskComparison", { description: "A subject risk against a baseline, on the same random numbers." })
export class RiskComparisonType {}

@ObjectType("MeasureChange", { description: "One measure of two risks. Each figure has a standard error of its own." })
export class MeasureChangeType implements Change {
  @Has(() => EstimateType, "The subject's measure.")
  subject!: Estimate;

  @Has(() => EstimateType, "The baseline's measure.")
  baseline!: Estimate;

  @Has(() => EstimateType, "subject - baseline")
  difference!: Estimate;

  @MayHave(() => EstimateType, "difference / subject. Null if the subject is zero.")
  share?: Estimate;

  @MayHave(() => EstimateType, "difference / baseline. Null if the baseline is zero.")
  relativeChange?: Estimate;
}

@ObjectType("LossBin", { description: "One bar of a histogram of losses." })
export class LossBinType implements Bin {
  @Has(() => Float, "Losses above this. The first bin includes it.")
  from!: number;

  @Has(() => Float, "Losses up to and including this.")
  to!: number;

  @Has(() => Float, "Of a loss in the bin.")
  probability!: number;

  @Has(() => Float, "Of `probability`.")
  standardError!: number;

  @Has(() => Float, "Of a loss above `to`.")
  probabilityAbove!: number;
}

@ObjectType("ComparedLossBin", { description: "One bar of the subject's histogram, with the baseline's beside it." })
export class ComparedLossBinType extends LossBinType {
  @Has(() => Float, "The baseline's `probability`.")
  baselineProbability!: number;

  @Has(() => Float, "The baseline's `probabilityAbove`.")
  baselineProbabilityAbove!: number;
}
