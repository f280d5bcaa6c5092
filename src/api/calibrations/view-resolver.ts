import { Ctx, FieldResolver, Float, ObjectType, Resolver, Root } from "type-graphql";
import type { DefaultCurveRow, RateRow } from "../../calibration/rows.ts";
import { matrixCsv, rowsCsv } from "../../files/csv-export.ts";
import type { Calibration } from "../../services/calibrations/calibrations.ts";
import * as views from "../../services/calibrations/views.ts";
import type { Context } from "../../services/context.ts";
import { Has, MayHave, Takes } from "../common/decorators.ts";
import { CellType, TakesLevel, TransitionType } from "../ratings/migration-types.ts";
import { CalibrationType } from "./types.ts";

const TakesHorizon = () => Takes("horizon", () => Float, "Years.", 1);
const TakesHorizons = () => Takes("horizons", () => [Float], "Years, ascending.", [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);

@ObjectType("MigrationRate", { description: "One off-diagonal entry of a generator." })
class RateType extends CellType implements RateRow {
  @Has(() => Float, "Moves per year spent in `from`.")
  rate!: number;

  @MayHave(() => Float, "The confidence interval's lower end. Null where the data do not say how large they were.")
  lower?: number;

  @MayHave(() => Float, "Its upper end, which is above zero even if the move was never seen.")
  upper?: number;

  @MayHave(() => Float, "This cell of `observed.counts`.")
  count?: number;

  @MayHave(() => Float, "The entry for `from` of `observed.exposures`.")
  exposure?: number;
}

@ObjectType("DefaultCurvePoint", { description: "One point of a rating's term structure of default." })
class DefaultCurvePointType implements DefaultCurveRow {
  @Has(() => String, "The starting rating.")
  rating!: string;

  @Has(() => Float, "Years.")
  horizon!: number;

  @Has(() => Float, "Probability of default by the horizon.")
  cumulative!: number;

  @Has(() => Float, "Probability of default between the horizon before and this one.")
  marginal!: number;

  @MayHave(() => Float, "Default rate per year at the horizon, among survivors. Null if next to none survive.")
  hazard?: number;
}

@ObjectType("CalibrationCsv", { description: "A calibration's tables as CSV, in which text stays text." })
class CsvType {
  @Has(() => String, "The generator as a labelled square.")
  generator(@Root("calibration") calibration: Calibration) {
    return matrixCsv(calibration.ratings, calibration.generator);
  }

  @Has(() => String, "The transition matrix as a labelled square, which calibrateFromMatrix reads.")
  async transitionMatrix(
    @Ctx() context: Context,
    @Root("calibration") calibration: Calibration,
    @TakesHorizon() horizon: number,
  ) {
    return matrixCsv(calibration.ratings, await views.matrixAt(context, calibration, horizon));
  }

  @Has(() => String, "One row for each rate.")
  async rates(@Ctx() context: Context, @Root("calibration") calibration: Calibration, @TakesLevel() level: number) {
    const rows = await views.rates(context, calibration, level);
    return rowsCsv(["from", "to", "rate", "lower", "upper", "count", "exposure"], rows);
  }

  @Has(() => String, "One row for each rating and horizon.")
  async defaultCurves(
    @Ctx() context: Context,
    @Root("calibration") calibration: Calibration,
    @TakesHorizons() horizons: number[],
  ) {
    const rows = await views.defaultCurves(context, calibration, horizons);
    return rowsCsv(["rating", "horizon", "cumulative", "marginal", "hazard"], rows);
  }
}

@Resolver(() => CalibrationType)
export class CalibrationViewResolver {
  @FieldResolver(() => [[Float]], { description: "Probabilities from the row's rating to the column's." })
  transitionMatrix(@Ctx() context: Context, @Root() calibration: Calibration, @TakesHorizon() horizon: number) {
    return views.matrixAt(context, calibration, horizon);
  }

  @FieldResolver(() => [TransitionType], { description: "The live rows of `transitionMatrix` as flat rows." })
  transitions(@Ctx() context: Context, @Root() calibration: Calibration, @TakesHorizon() horizon: number) {
    return views.transitions(context, calibration, horizon);
  }

  @FieldResolver(() => [RateType], { description: "The generator as flat rows, with confidence intervals." })
  rates(@Ctx() context: Context, @Root() calibration: Calibration, @TakesLevel() level: number) {
    return views.rates(context, calibration, level);
  }

  @FieldResolver(() => [DefaultCurvePointType], { description: "Default term structures, by rating and horizon." })
  defaultCurves(@Ctx() context: Context, @Root() calibration: Calibration, @TakesHorizons() horizons: number[]) {
    return views.defaultCurves(context, calibration, horizons);
  }

  @FieldResolver(() => CsvType, { description: "Its tables, for a spreadsheet." })
  csv(@Root() calibration: Calibration) {
    return { calibration };
  }
}
