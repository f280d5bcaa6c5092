import { Args, ArgsType, Ctx, Float, ID, Mutation, Query, Resolver } from "type-graphql";
import type { GeneratorMethod } from "../../calibration/fits/fit-generator.ts";
import type { Estimator } from "../../calibration/histories/estimate.ts";
import type { MatrixUnit } from "../../calibration/tables/observed-table.ts";
import * as calibrate from "../../services/calibrations/calibrate.ts";
import * as calibrations from "../../services/calibrations/calibrations.ts";
import type { Context } from "../../services/context.ts";
import { connectionOf, pageRequest } from "../common/connection.ts";
import { Has, MayHave, Takes } from "../common/decorators.ts";
import { FileInput } from "../common/file-input.ts";
import { ExactVersionArgs, NEW_VERSION_KEY, VersionArgs, VersionListArgs } from "../common/versions.ts";
import { GeneratorInput } from "../models/parts.ts";
import { EstimatorEnum, SectorWindowArgs } from "../ratings/migration-types.ts";
import { CalibrationMethodEnum, CalibrationType, GeneratorMethodEnum, MatrixUnitEnum } from "./types.ts";

const CalibrationConnection = connectionOf("Calibration", CalibrationType);

@ArgsType()
class CalibrationListArgs extends VersionListArgs implements calibrations.CalibrationFilter {
  @MayHave(() => CalibrationMethodEnum, "Only those made in this way.")
  method?: calibrations.CalibrationMethod;

  @MayHave(() => ID, "Only those on this rating scale.")
  scale?: string;
}

@ArgsType()
class MatrixArgs implements calibrate.MatrixRequest {
  @Has(() => ID, NEW_VERSION_KEY)
  key!: string;

  @Has(() => FileInput, "Starting ratings down the first column, final ones along the header.")
  file!: FileInput;

  @Has(() => Float, "Years that the matrix spans.", 1)
  horizon!: number;

  @Has(() => GeneratorMethodEnum, "How to find the generator.", "BEST_FIT")
  method!: GeneratorMethod;

  @MayHave(() => MatrixUnitEnum, "Only needed where the numbers do not show it.")
  unit?: MatrixUnit;
}

@ArgsType()
class HistoryArgs extends SectorWindowArgs implements calibrate.HistoryRequest {
  @Has(() => ID, NEW_VERSION_KEY)
  key!: string;

  @Has(() => EstimatorEnum, "With any other, the generator is fitted to that estimator's matrix.", "DURATION")
  estimator!: Estimator;

  @MayHave(() => GeneratorMethodEnum, "How it is then fitted. BEST_FIT if omitted.")
  method?: GeneratorMethod;
}

@Resolver(() => CalibrationType)
export class CalibrationResolver {
  @Query(() => CalibrationType, { nullable: true, description: "The latest version unless one is named." })
  calibration(@Ctx() context: Context, @Args(() => VersionArgs) reference: VersionArgs) {
    return calibrations.findCalibration(context, reference);
  }

  @Query(() => CalibrationConnection, { description: "Stored calibrations by key, newest version first." })
  calibrations(@Ctx() context: Context, @Args(() => CalibrationListArgs) args: CalibrationListArgs) {
    return calibrations.listCalibrations(context, args, pageRequest(args, context.limits));
  }

  @Mutation(() => CalibrationType, {
    description:
      "Generator for a transition matrix over `horizon`: a labelled table of fractions, percentages or counts.",
  })
  calibrateFromMatrix(@Ctx() context: Context, @Args(() => MatrixArgs) request: MatrixArgs) {
    return calibrate.calibrateFromMatrix(context, request);
  }

  @Mutation(() => CalibrationType, {
    description: "Maximum-likelihood (duration) generator from the stored histories on `scale`.",
  })
  calibrateFromHistory(@Ctx() context: Context, @Args(() => HistoryArgs) request: HistoryArgs) {
    return calibrate.calibrateFromHistory(context, request);
  }

  @Mutation(() => CalibrationType, { description: "Stores a generator that was estimated elsewhere." })
  saveGenerator(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("generator", () => GeneratorInput, "The ratings and rates.") generator: GeneratorInput,
  ) {
    return calibrations.saveGenerator(context, key, generator);
  }

  @Mutation(() => Boolean, { description: "Deletes one version, unless a stored model or a run uses it." })
  deleteCalibration(@Ctx() context: Context, @Args(() => ExactVersionArgs) reference: ExactVersionArgs) {
    return calibrations.deleteCalibration(context, reference);
  }
}
