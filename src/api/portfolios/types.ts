import { Float, ID, InputType, Int, ObjectType } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Position } from "../../model/positions.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { Versioned } from "../common/versions.ts";

export const REPORTING_DATE = "The day that the book describes. The dashboard opens with it as `asOf`.";

const POSITION = {
  description: "A loan or bond. An obligor's rating, `pd` and sector may stand on any one of its positions.",
};

@InputType(POSITION)
@ObjectType("PositionFields")
export class PositionInput implements Position {
  @MayHave(() => ID, "Your own id for it, unique in the portfolio.")
  id?: string;

  @Has(() => ID, "Who owes it.")
  obligor!: string;

  @Has(() => Float, "The amount owed at default, in one currency for the whole portfolio.")
  exposure!: number;

  @MayHave(() => String, "Instead of the obligor's stored rating.")
  rating?: string;

  @MayHave(
    () => Float,
    "One-year default probability, for a model without ratings: scales the obligor's clock by -ln(1 - pd).",
  )
  pd?: number;

  @MayHave(() => String, "Instead of the obligor's stored sector.")
  sector?: string;

  @MayHave(() => Float, "As a fraction of the exposure, instead of the model's.")
  recovery?: number;

  @MayHave(() => DateScalar, "At risk until this day. If omitted, until the horizon.")
  maturity?: Day;

  @MayHave(() => Float, "Annual rate, paid twice a year.")
  coupon?: number;

  @MayHave(() => ID, "Pays `guaranteedShare` (1 if omitted) of the loss if alive at the horizon.")
  guarantor?: string;

  @MayHave(() => Float, "The fraction of the loss that the guarantor covers.")
  guaranteedShare?: number;
}

/** A class of its own, because a field that a resolver adds would otherwise appear in the input too. */
@ObjectType("Position", POSITION)
export class PositionType extends PositionInput {}

@ObjectType("Portfolio", { description: "Immutable. Saving under the same key makes the next version." })
export class PortfolioType extends Versioned {
  @Has(() => Int, "Positions, matured or not.")
  positionCount!: number;

  @Has(() => Int, "Obligors that have a position.")
  obligorCount!: number;

  @Has(() => Float, "Of all positions, matured or not.")
  exposure!: number;
}
