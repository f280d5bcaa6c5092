import { Float, ID, InputType, Int, ObjectType } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Amortization, AssetClass, Position, PositionField } from "../../model/position-fields.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { Versioned } from "../common/versions.ts";

export const REPORTING_DATE = "The day that the book describes. The dashboard opens with it as `asOf`.";

const POSITION = {
  description:
    "A loan or bond. An obligor's rating, `pd`, sector, group and net worth may stand on any one of its positions.",
};

const AmortizationEnum = enumOf<Amortization>("Amortization", "How a loan's drawn amount is repaid.", {
  BULLET: "All at maturity.",
  LINEAR: "Evenly until maturity.",
  ANNUITY: "By level payments of interest and principal.",
});

export const AssetClassEnum = enumOf<AssetClass>("AssetClass", "Chooses Basel's formula for a position.", {
  CORPORATE: "With `sales` below 50, it has the small-firm adjustment.",
  SOVEREIGN: "As a corporate, with no floor on the default probability.",
  FINANCIAL: "Large or unregulated: 1.25 times the correlation.",
  MORTGAGE: "A retail loan on a home.",
  REVOLVING_RETAIL: "Qualifying revolving retail, such as credit cards.",
  OTHER_RETAIL: "Any other retail loan.",
});

/** Optional fields too must have their line in the class, or this does not compile. */
type WithEveryField<Type extends Record<PositionField, unknown>> = Partial<Type>;

@InputType(POSITION)
@ObjectType("PositionFields")
export class PositionInput implements Position {
  @MayHave(() => ID, "Your own id for it, unique in the portfolio.")
  id?: string;

  @Has(() => ID, "Who owes it.")
  obligor!: string;

  @Has(() => Float, "The drawn amount, in one currency for the whole portfolio.")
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

  @MayHave(() => Float, "As a fraction of the exposure at default that exceeds the collateral, instead of the model's.")
  recovery?: number;

  @MayHave(() => DateScalar, "At risk until this day. If omitted, until the horizon.")
  maturity?: Day;

  @MayHave(() => Float, "Annual rate, paid twice a year.")
  coupon?: number;

  @MayHave(() => ID, "Pays `guaranteedShare` (1 if omitted) of the loss if alive at the horizon.")
  guarantor?: string;

  @MayHave(() => Float, "The fraction of the loss that the guarantor covers.")
  guaranteedShare?: number;

  @MayHave(
    () => Float,
    "Committed and not yet drawn. The exposure at default is exposure + conversionFactor × undrawn.",
  )
  undrawn?: number;

  @MayHave(() => Float, "The share of `undrawn` that is drawn by the time of a default. 1 if omitted, with a warning.")
  conversionFactor?: number;

  @MayHave(() => Float, "What the collateral would fetch, after haircuts.")
  collateral?: number;

  @MayHave(() => String, "The obligor's group of connected clients.")
  group?: string;

  @MayHave(
    () => Float,
    "The obligor's own funds. As guarantor, it takes `guaranteeEffect` from a debtor at a scale of " +
      "min(1, guaranteed exposure at default / netWorth), in the sense of `contagionScale`.",
  )
  netWorth?: number;

  @MayHave(() => Int, "The IFRS 9 stage, from 1 to 3. Overrides the staging rules.")
  stage?: number;

  @MayHave(() => String, "The rating when the loan was made, for the staging rules.")
  originationRating?: string;

  @MayHave(() => Int, "More than 30 is stage 2, and more than 90 is stage 3.")
  daysPastDue?: number;

  @MayHave(() => AmortizationEnum, "Of the drawn exposure, for the allowance. BULLET if omitted.")
  amortization?: Amortization;

  @MayHave(() => AssetClassEnum, "For Basel capital. CORPORATE if omitted.")
  assetClass?: AssetClass;

  @MayHave(() => Float, "Annual sales in millions of euros, for the small-firm adjustment.")
  sales?: number;
}

/** A class of its own, because a field that a resolver adds would otherwise appear in the input too. */
@ObjectType("Position", POSITION)
export class PositionType extends PositionInput implements WithEveryField<Required<PositionInput>> {}

@ObjectType("Portfolio", { description: "Immutable. Saving under the same key makes the next version." })
export class PortfolioType extends Versioned {
  @Has(() => Int, "Positions, matured or not.")
  positionCount!: number;

  @Has(() => Int, "Obligors that have a position.")
  obligorCount!: number;

  @Has(() => Float, "Drawn, over all positions, matured or not.")
  exposure!: number;

  @MayHave(() => String, "The currency of its amounts, such as EUR, if the file or the request named it.")
  currency?: string;
}
