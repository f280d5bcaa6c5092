import { Args, ArgsType, Ctx, FieldResolver, Float, ID, Int, ObjectType, Resolver, Root } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Notice } from "../../common/notices.ts";
import { checkLimit } from "../../compute/limits.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { GuaranteeColumn } from "../../portfolio/guarantees/values.ts";
import * as guarantees from "../../services/committee/guarantees.ts";
import type { Context } from "../../services/context.ts";
import type { Portfolio } from "../../services/portfolios/portfolios.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { EstimateType } from "../common/estimate.ts";
import { DateScalar } from "../common/scalars.ts";
import { ScenarioInput } from "../models/scenario-input.ts";
import { PortfolioType } from "../portfolios/types.ts";
import { RiskInput } from "../risk/inputs.ts";

const GuaranteeColumnEnum = enumOf<GuaranteeColumn>("GuaranteeColumn", "What to sort guarantees by. Nulls come last.", {
  DEBTOR: "The debtor's id.",
  GUARANTOR: "The guarantor's id.",
  GUARANTEED_AMOUNT: "The amount that is covered.",
  MATURITY: "The last loan's.",
  LOSS_SAVED: "What the guarantor is expected to pay.",
  CONTAGION_ADDED: "What being called is expected to cost elsewhere.",
  NET_SAVING: "The one less the other.",
  BREAK_EVEN_FEE: "The net saving as a yearly rate.",
});

@ArgsType()
class GuaranteeArgs implements guarantees.GuaranteeRequest {
  @Has(() => RiskInput, "Each loan counts to its maturity or `horizon`. `asOf` is the reporting date if omitted.")
  input!: RiskInput;

  @MayHave(() => ScenarioInput, "A stress, on the same random numbers.")
  scenario?: ScenarioInput;

  @Has(() => GuaranteeColumnEnum, "Ties stand in order of debtor, then of guarantor.", "NET_SAVING")
  sortBy!: GuaranteeColumn;

  @Has(() => Boolean, "The largest first.", true)
  descending!: boolean;

  @Has(() => Int, "How many rows.", 100)
  first!: number;

  @Has(() => Int, "How many rows to pass over first.", 0)
  offset!: number;
}

@ObjectType("GuaranteeValue", { description: "All that one guarantor covers for one debtor. Nothing is discounted." })
export class GuaranteeValueType implements guarantees.GuaranteeValue {
  @Has(() => ID, "Who owes the loans.")
  debtor!: string;

  @Has(() => ID, "Who pays if the debtor does not.")
  guarantor!: string;

  @Has(() => Int, "The live positions that it covers.")
  positionCount!: number;

  @Has(() => Float, "Their exposures at default, times their guaranteed shares.")
  guaranteedAmount!: number;

  @MayHave(() => DateScalar, "The last of their maturities. Null if one of them has none.")
  maturity?: Day;

  @Has(() => EstimateType, "What the guarantor is expected to pay. It pays nothing if it is in default at the horizon.")
  lossSaved!: Estimate;

  @Has(() => EstimateType, "The expected loss that this guarantee's `guaranteeEffect` adds to the rest of the book.")
  contagionAdded!: Estimate;

  @Has(() => EstimateType, "lossSaved - contagionAdded: how far the book's expected loss would rise without it.")
  netSaving!: Estimate;

  @MayHave(
    () => EstimateType,
    "The yearly fraction of the guaranteed amount that costs as much as `netSaving`, paid on each loan until its " +
      "maturity, the horizon or the debtor's default. Null if the debtor is in default already, or owes nothing.",
  )
  breakEvenFee?: Estimate;
}

@ObjectType("GuaranteeValues", { description: "One page of a book's guarantees." })
class GuaranteeValuesType implements guarantees.GuaranteeValues {
  @Has(() => DateScalar, "The day from which times count.")
  asOf!: Day;

  @Has(() => Int, "Over all pages.")
  totalCount!: number;

  @Has(() => [GuaranteeValueType], "In the order that was asked for.")
  rows!: guarantees.GuaranteeValue[];

  @Has(() => [String], "What was assumed, and which of this page's figures rest on too few paths.")
  warnings!: Notice[];
}

@Resolver(() => PortfolioType)
export class GuaranteeValueResolver {
  @FieldResolver(() => GuaranteeValuesType, {
    description:
      "Each guarantee: the loss that it saves, the contagion that it adds and the fee at which it breaks even.",
  })
  guaranteeValues(
    @Ctx() context: Context,
    @Root() portfolio: Portfolio,
    @Args(() => GuaranteeArgs) args: GuaranteeArgs,
  ) {
    checkLimit(context.limits, "pageSize", "first", args.first, "Ask for fewer.");
    return guarantees.guaranteeValues(context, portfolio, args);
  }
}
