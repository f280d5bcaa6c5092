import { Float, ID, Int, ObjectType, Root } from "type-graphql";
import type { GeneratorMethod } from "../../calibration/fits/fit-generator.ts";
import type { Estimator } from "../../calibration/histories/estimate.ts";
import type { MatrixUnit } from "../../calibration/tables/observed-table.ts";
import type { FittedQuote } from "../../calibration/term-structures.ts";
import { dayOf } from "../../common/days.ts";
import type { Calibration, CalibrationMethod, Observed } from "../../services/calibrations/calibrations.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { DateScalar, DateTimeScalar } from "../common/scalars.ts";
import { Versioned } from "../common/versions.ts";
import { EstimatorEnum, SetAsideType } from "../ratings/migration-types.ts";

const GENERATOR_METHODS: Record<GeneratorMethod, string> = {
  BEST_FIT: "The valid generator whose exponential is nearest the matrix in Frobenius norm.",
  DIAGONAL_ADJUSTMENT: "The logarithm with its negative rates set to 0. The diagonal closes each row.",
  WEIGHTED_ADJUSTMENT: "The logarithm with its negative rates set to 0. The others shrink to fit the diagonal.",
  QUASI_OPTIMIZATION: "Each row of the logarithm, projected onto the valid rows.",
  EXPECTATION_MAXIMIZATION: "Maximum likelihood. Needs counts.",
};

export const GeneratorMethodEnum = enumOf("GeneratorMethod", "How a matrix becomes a generator.", GENERATOR_METHODS);

export const MatrixUnitEnum = enumOf<MatrixUnit>("MatrixUnit", "What the cells of a matrix hold.", {
  FRACTIONS: "Probabilities, in rows that sum to 1.",
  PERCENTAGES: "Probabilities, in rows that sum to 100.",
  COUNTS: "Obligors, by their ratings at the two ends of the horizon.",
});

export const CalibrationMethodEnum = enumOf<CalibrationMethod>("CalibrationMethod", "How a generator was made.", {
  ...GENERATOR_METHODS,
  DURATION: "Maximum likelihood from histories: moves over the years spent in each rating.",
  SPREADS: "Fitted to CDS spreads.",
  GIVEN: "Stored as it was given.",
});

@ObjectType("ObservedData", { description: "The data behind a generator." })
class ObservedType implements Observed {
  @Has(() => Float, "Years that `matrix` spans.")
  horizon!: number;

  @Has(() => [[Float]], "The transition matrix of the file or the estimator, with default absorbing.")
  matrix!: number[][];

  @MayHave(() => [[Float]], "Obligors by start and end for cohorts and tables of counts. For other histories, moves.")
  counts?: number[][];

  @MayHave(() => [Float], "For each rating, the obligors that began in it, or where `counts` are moves its years.")
  exposures?: number[];

  @MayHave(() => Int, "For histories, the obligors that the estimate rests on.")
  obligorCount?: number;

  @MayHave(() => SetAsideType, "For histories, what their rules set aside.")
  setAside?: SetAsideType;
}

@ObjectType("FittedQuote", { description: "A CDS spread as it was quoted, and as the calibration prices it." })
class FittedQuoteType implements FittedQuote {
  @Has(() => String, "The name's rating.")
  rating!: string;

  @Has(() => Float, "Years.")
  maturity!: number;

  @Has(() => Float, "The spread that was given, as a fraction a year.")
  quoted!: number;

  @Has(() => Float, "The par spread under the calibration.")
  fitted!: number;

  @MayHave(
    () => Float,
    "With a term structure: the scale on the clock's constant, from the rating's maturity before up to this one.",
  )
  clockScale?: number;

  @Has(() => Float, "fitted - quoted")
  residual(@Root() quote: FittedQuote) {
    return quote.fitted - quote.quoted;
  }
}

@ObjectType("Calibration", { description: "Immutable. Saving under the same key makes the next version." })
export class CalibrationType extends Versioned {
  @Has(() => [String], "From best to worst. The last one is default.")
  ratings!: string[];

  @Has(() => [[Float]], "Migration rates per year, from the row's rating to the column's.")
  generator!: number[][];

  @Has(() => CalibrationMethodEnum, "How the generator was made.")
  method!: CalibrationMethod;

  @MayHave(() => String, "What it was made from, in words, such as a file's name.")
  source?: string;

  @MayHave(() => ID, "The scale on which models that use it read stored ratings: that of its histories.")
  scale?: string;

  @MayHave(() => String, "For histories, the one sector that was read.")
  sector?: string;

  @MayHave(() => EstimatorEnum, "For histories, the estimator.")
  estimator?: Estimator;

  @MayHave(() => DateScalar, "For histories, the window's start.")
  from(@Root() { windowFrom }: Calibration) {
    return windowFrom && dayOf(windowFrom);
  }

  @MayHave(() => DateScalar, "For histories, the window's end.")
  to(@Root() { windowTo }: Calibration) {
    return windowTo && dayOf(windowTo);
  }

  @MayHave(() => DateTimeScalar, "`from` as a timestamp.")
  fromTime(@Root() { windowFrom }: Calibration) {
    return windowFrom;
  }

  @MayHave(() => DateTimeScalar, "`to` as a timestamp.")
  toTime(@Root() { windowTo }: Calibration) {
    return windowTo;
  }

  @MayHave(() => ObservedType, "For a matrix or histories, the data behind the generator.")
  observed?: Observed;

  @MayHave(() => [FittedQuoteType], "For spreads, each quote and how well it is met.")
  quotes?: FittedQuote[];

  @Has(() => [String], "Live ratings that nobody held in the data. No name that starts in one can be priced.")
  unobservedRatings!: string[];

  @MayHave(() => Float, "Frobenius norm of the fitted matrix less the given one, or root mean square spread error.")
  fitError?: number;

  @MayHave(() => Float, "Of the data under the generator, where the data are counts or histories.")
  logLikelihood?: number;
}
