import { ArgsType, Float, ID, Int, ObjectType, Root } from "type-graphql";
import type { Estimator, MigrationEstimate } from "../../calibration/histories/estimate.ts";
import type { Cell, EstimatedTransitionRow, TransitionRow } from "../../calibration/rows.ts";
import type { Day } from "../../common/days.ts";
import type { Notice } from "../../common/notices.ts";
import { enumOf, Has, MayHave, Takes } from "../common/decorators.ts";
import { DateScalar, DateTimeScalar } from "../common/scalars.ts";

export const EstimatorEnum = enumOf<Estimator>("MatrixEstimator", "How histories become a transition matrix.", {
  COHORT: "Ratings at the two dates, leaving out obligors withdrawn at the end.",
  POOLED_COHORT: "The cohorts of each whole year from the first date, added up. Gives a one-year matrix.",
  AALEN_JOHANSEN: "The product of each day's moves over those at risk. Rates may change over time.",
  DURATION: "Constant rates: moves over the years spent in each rating. The matrix is their exponential.",
});

export const TakesLevel = () => Takes("level", () => Float, "Coverage of the two-sided confidence intervals.", 0.95);

@ArgsType()
export class WindowArgs {
  @Has(() => ID, "The scale whose histories are read.")
  scale!: string;

  @Has(() => DateScalar, "Moves count after this day. Records up to it set the starting ratings.")
  from!: Day;

  @Has(() => DateScalar, "Moves count up to and including this day.")
  to!: Day;
}

@ArgsType()
export class SectorWindowArgs extends WindowArgs {
  @MayHave(() => String, "Only the obligors in this sector.")
  sector?: string;
}

/** The fields of every flat row of a matrix. */
@ObjectType()
export abstract class CellType implements Cell {
  @Has(() => String, "The starting rating.")
  from!: string;

  @Has(() => String, "The rating reached.")
  to!: string;
}

@ObjectType("Transition", { description: "One cell of a transition matrix." })
export class TransitionType extends CellType implements TransitionRow {
  @Has(() => Float, "Of holding `to` at the horizon.")
  probability!: number;
}

@ObjectType("EstimatedTransition", { description: "One cell of an estimated matrix, with its confidence interval." })
export class EstimatedTransitionType extends TransitionType implements EstimatedTransitionRow {
  @Has(() => Float, "The interval's lower end.")
  lower!: number;

  @Has(() => Float, "The interval's upper end, which is above zero even if the move was never seen.")
  upper!: number;

  @Has(() => Int, "This cell of the estimate's `counts`.")
  count!: number;

  @Has(() => Float, "The entry for `from` of the estimate's `exposures`.")
  exposure!: number;
}

type SetAside = MigrationEstimate["setAside"];

@ObjectType("SetAside", { description: "How many records each rule for histories kept from counting as a move." })
export class SetAsideType implements SetAside {
  @Has(() => Int, "Records up to the window's end that gave way to a default or a later row of the same day.")
  sameDay!: number;

  @Has(() => Int, "Records in the window that repeat the rating held.")
  repeated!: number;

  @Has(() => Int, "Withdrawals in the window.")
  withdrawals!: number;

  @Has(() => Int, "Ratings that follow a withdrawal.")
  ratedAfterWithdrawal!: number;

  @Has(() => Int, "Defaults while withdrawn or not yet rated. Only a cohort counts them, if they are its members'.")
  defaultsWhileUnrated!: number;

  @Has(() => Int, "Ratings that follow a default.")
  ratedAfterDefault!: number;

  @Has(() => Int, "Records after the window.")
  afterWindow!: number;

  @Has(() => Int, "Cohort members that ended their period withdrawn. Zero for the other estimators.")
  withdrawnFromCohort!: number;
}

@ObjectType("Migrations", { description: "A transition matrix from stored histories, with all that it rests on." })
export class MigrationsType {
  @Has(() => ID, "The scale whose histories were read.")
  scale!: string;

  @MayHave(() => String, "Null for all obligors, or in a list by sector for those that have none.")
  sector?: string;

  @Has(() => EstimatorEnum, "How it was estimated.")
  estimator!: Estimator;

  @Has(() => DateScalar, "The window's start.")
  from!: Day;

  @Has(() => DateScalar, "The window's end.")
  to!: Day;

  @Has(() => DateTimeScalar, "`from` as a timestamp.")
  fromTime(@Root() estimate: MigrationEstimate) {
    return estimate.from;
  }

  @Has(() => DateTimeScalar, "`to` as a timestamp.")
  toTime(@Root() estimate: MigrationEstimate) {
    return estimate.to;
  }

  @Has(() => [String], "From best to worst. The last one is default.")
  ratings!: string[];

  @Has(() => Float, "Years that `matrix` spans: the window, or 1 for POOLED_COHORT.")
  horizon!: number;

  @Has(() => [[Float]], "Probabilities from the row's rating to the column's.")
  matrix!: number[][];

  @Has(() => [[Int]], "Moves from the row's rating to the column's. For cohorts, members by start and end.")
  counts!: number[][];

  @Has(() => [Float], "Years spent in each rating. For cohorts, the members that began in it.")
  exposures!: number[];

  @Has(() => Int, "Obligors that the estimate rests on.")
  obligorCount!: number;

  @Has(() => [String], "Live ratings that nobody held. Their rows stay put.")
  unobservedRatings!: string[];

  @Has(() => SetAsideType, "What the rules for histories set aside.")
  setAside!: SetAside;

  @Has(() => [String], "What was assumed or set aside.")
  warnings!: Notice[];
}
