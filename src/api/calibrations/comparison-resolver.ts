import { Args, ArgsType, Ctx, Float, ID, Int, ObjectType, Query, Resolver, Root } from "type-graphql";
import type { Comparison, ComparisonRow } from "../../calibration/compare.ts";
import type { Notice } from "../../common/notices.ts";
import { rowsCsv } from "../../files/csv-export.ts";
import { compareCalibrations, type ComparisonRequest } from "../../services/calibrations/views.ts";
import type { Context } from "../../services/context.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { VersionArgs } from "../common/versions.ts";
import { TransitionType } from "../ratings/migration-types.ts";
import { CalibrationType } from "./types.ts";

@ArgsType()
class ComparisonArgs extends VersionArgs implements ComparisonRequest {
  @MayHave(() => ID, "The other's key. The same if omitted.")
  otherKey?: string;

  @MayHave(() => Int, "If omitted, the latest of `otherKey`, or without that the version before.")
  otherVersion?: number;

  @Has(() => Float, "Years that the compared matrices span.", 1)
  horizon!: number;
}

@ObjectType("ComparedTransition", { description: "One cell of two calibrations." })
class ComparedTransitionType extends TransitionType implements ComparisonRow {
  @Has(() => Float, "The same under the other calibration.")
  otherProbability!: number;

  @Has(() => Float, "probability - otherProbability")
  difference!: number;

  @Has(() => Float, "The generator's entry.")
  rate!: number;

  @Has(() => Float, "The other generator's entry.")
  otherRate!: number;
}

@ObjectType("CalibrationComparison", { description: "Two calibrations on the same grades, side by side." })
class ComparisonType implements Comparison {
  @Has(() => CalibrationType, "The first.")
  calibration!: CalibrationType;

  @Has(() => CalibrationType, "The one that it is compared with.")
  other!: CalibrationType;

  @Has(() => Float, "Years that the compared matrices span.")
  horizon!: number;

  @Has(() => Float, "Frobenius norm of the difference of the two transition matrices.")
  distance!: number;

  @Has(() => Float, "The largest difference of two probabilities, without its sign.")
  largestDifference!: number;

  @Has(() => [ComparedTransitionType], "From each live rating to each rating.")
  transitions!: ComparisonRow[];

  @Has(() => [String], "Labels that were matched across notations.")
  warnings!: Notice[];

  @Has(() => String, "`transitions` as CSV.")
  csv(@Root() { transitions }: Comparison) {
    return rowsCsv(["from", "to", "probability", "otherProbability", "difference", "rate", "otherRate"], transitions);
  }
}

@Resolver()
export class ComparisonResolver {
  @Query(() => ComparisonType, { description: "Compares two calibrations, or two versions of one." })
  compareCalibrations(@Ctx() context: Context, @Args(() => ComparisonArgs) request: ComparisonArgs) {
    return compareCalibrations(context, request);
  }
}
