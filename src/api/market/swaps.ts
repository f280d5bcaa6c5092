import { Args, ArgsType, Ctx, FieldResolver, Float, ID, ObjectType, Resolver, Root } from "type-graphql";
import type { Notice } from "../../common/notices.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { Context } from "../../services/context.ts";
import { HIGHEST_CORRELATION, type ImpliedCorrelation } from "../../services/market/implied-correlation.ts";
import type { NameSensitivity } from "../../services/market/sensitivities.ts";
import { tranche, type PricedSwap, type TrancheRequest } from "../../services/pricing/contracts.ts";
import type { Pricer } from "../../services/pricing/pricer.ts";
import { Has, MayHave, Takes } from "../common/decorators.ts";
import { EstimateType } from "../common/estimate.ts";
import { SwapTermsInput } from "../pricing/inputs.ts";
import { PricerType, SwapType } from "../pricing/types.ts";

@ArgsType()
class TrancheArgs implements TrancheRequest {
  @Has(() => Float, "The loss at which the tranche starts to pay: 0.03 for 3%.")
  attach!: number;

  @Has(() => Float, "The loss at which it is used up.")
  detach!: number;

  @Has(() => SwapTermsInput, "The dates and the premium.")
  terms!: SwapTermsInput;

  @MayHave(() => [ID], "The pool. All names if omitted.")
  names?: string[];
}

@ObjectType("NameSensitivity", { description: "Changes in `value`." })
class NameSensitivityType implements NameSensitivity {
  @Has(() => ID, "The name's id.")
  name!: string;

  @MayHave(() => EstimateType, "When all of the name's quotes rise by one basis point. Null if it has none.")
  cs01!: Estimate | null;

  @Has(() => EstimateType, "When the name defaults now, with its effects.")
  jumpToDefault!: Estimate;
}

@ObjectType("ImpliedCorrelation", { description: "The copula correlations at which a swap is worth its quote." })
class ImpliedCorrelationType implements ImpliedCorrelation {
  @MayHave(() => EstimateType, "Null if there is none, or more than one.")
  correlation!: Estimate | null;

  @Has(() => [EstimateType], `Every one from 0 to ${HIGHEST_CORRELATION}, in ascending order.`)
  solutions!: Estimate[];

  @Has(() => [String], "Why `correlation` is null, if it is.")
  warnings!: Notice[];
}

@Resolver(() => PricerType)
export class TrancheResolver {
  @FieldResolver(() => SwapType, {
    description:
      "Covers the default losses of `names` (all, if omitted) between two fractions of their total notional. The legs are per unit of the tranche, and the premium is on what is left of it.",
  })
  tranche(@Ctx() context: Context, @Root() pricer: Pricer, @Args(() => TrancheArgs) request: TrancheArgs) {
    return tranche(context, pricer, request);
  }
}

@Resolver(() => SwapType)
export class SwapResolver {
  @FieldResolver(() => [NameSensitivityType], { description: "One row per covered name." })
  sensitivities(@Root() swap: PricedSwap) {
    return swap.sensitivities;
  }

  @FieldResolver(() => ImpliedCorrelationType, {
    description:
      "The one correlation for all names at which `value`, at the quoted `terms.spread`, equals the upfront. The model needs a copula.",
  })
  impliedCorrelation(
    @Root() swap: PricedSwap,
    @Takes("upfront", () => Float, "What the buyer pays now, in the unit of `value`: 0.3 for 30% of a tranche.", 0)
    upfront: number,
  ) {
    return swap.impliedCorrelation(upfront);
  }
}
