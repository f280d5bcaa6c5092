import { Args, Ctx, FieldResolver, Float, ID, Mutation, ObjectType, Query, Resolver, Root } from "type-graphql";
import { checkTime } from "../../common/checks.ts";
import { transitionMatrix } from "../../model/generator.ts";
import { findCalibration, saveGenerator, type Calibration } from "../../services/calibrations/calibrations.ts";
import type { Context } from "../../services/context.ts";
import { Has, MayHave, Takes } from "../common/decorators.ts";
import { NEW_VERSION_KEY, VersionArgs, Versioned } from "../common/versions.ts";
import { GeneratorInput } from "../models/parts.ts";

@ObjectType("Calibration", { description: "Immutable. Saving under the same key makes the next version." })
export class CalibrationType extends Versioned {
  @Has(() => [String], "From best to worst. The last one is default.")
  ratings!: string[];

  @Has(() => [[Float]], "Migration rates per year, from the row's rating to the column's.")
  generator!: number[][];

  @MayHave(() => Float, "Frobenius norm of the fitted matrix less the given one, or root mean square spread error.")
  fitError?: number;

  @MayHave(() => Float, "Of the data under the generator, where the data are counts or histories.")
  logLikelihood?: number;
}

@Resolver(() => CalibrationType)
export class CalibrationResolver {
  @Query(() => CalibrationType, { nullable: true, description: "The latest version unless one is named." })
  calibration(@Ctx() context: Context, @Args(() => VersionArgs) reference: VersionArgs) {
    return findCalibration(context, reference);
  }

  @Mutation(() => CalibrationType, { description: "Stores a generator that was estimated elsewhere." })
  saveGenerator(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("generator", () => GeneratorInput, "The ratings and rates.") generator: GeneratorInput,
  ) {
    return saveGenerator(context, key, generator);
  }

  @FieldResolver(() => [[Float]], { description: "Probabilities from the row's rating to the column's." })
  transitionMatrix(@Root() calibration: Calibration, @Takes("horizon", () => Float, "Years.", 1) horizon: number) {
    return transitionMatrix(calibration.generator, checkTime("horizon", horizon));
  }
}
