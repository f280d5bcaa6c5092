import { Args, Ctx, FieldResolver, Float, ID, Resolver, Root } from "type-graphql";
import type { Context } from "../../services/context.ts";
import * as contracts from "../../services/pricing/contracts.ts";
import { guarantyOf, portfolioGuaranty } from "../../services/pricing/guaranty.ts";
import type { Pricer } from "../../services/pricing/pricer.ts";
import { MayTake, Takes } from "../common/decorators.ts";
import { EstimateType } from "../common/estimate.ts";
import { BasketArgs, BondTermsInput, CurveArgs, GuaranteeInput, SwapTermsInput } from "./inputs.ts";
import { CreditCurvePointType, GuarantyType, PricerType, SwapType } from "./types.ts";

@Resolver(() => PricerType)
export class ContractResolver {
  @FieldResolver(() => EstimateType, { description: "Present value per unit of face value." })
  bond(
    @Ctx() context: Context,
    @Root() pricer: Pricer,
    @Takes("name", () => ID, "The issuer.") name: string,
    @Takes("terms", () => BondTermsInput, "The dates, coupon and recovery.") terms: BondTermsInput,
  ) {
    return contracts.bond(context, pricer, name, terms);
  }

  @FieldResolver(() => SwapType, {
    description: "Per unit of notional. If `seller` is named, both legs stop without payment at its default.",
  })
  cds(
    @Ctx() context: Context,
    @Root() pricer: Pricer,
    @Takes("name", () => ID, "The name whose default is covered.") name: string,
    @Takes("terms", () => SwapTermsInput, "The dates and the premium.") terms: SwapTermsInput,
    @MayTake("seller", () => ID, "Another of the names. If omitted, the seller cannot default.") seller?: string,
  ) {
    return contracts.cds(context, pricer, name, terms, seller);
  }

  @FieldResolver(() => SwapType, {
    description:
      "Pays when the `nth` distinct one of `names` (all, if omitted) is triggered: its loss given default for DEFAULT, else 1, times its notional.",
  })
  basket(@Ctx() context: Context, @Root() pricer: Pricer, @Args(() => BasketArgs) request: BasketArgs) {
    return contracts.basket(context, pricer, request);
  }

  @FieldResolver(() => [CreditCurvePointType], {
    description: "Yields and spreads were the name in each live rating: a row for each rating and maturity.",
  })
  curves(@Ctx() context: Context, @Root() pricer: Pricer, @Args(() => CurveArgs) { name, ...terms }: CurveArgs) {
    return contracts.curves(context, pricer, name, terms);
  }

  @FieldResolver(() => GuarantyType, {
    description:
      "Each name owes its notional at `maturity`, when losses settle. A guarantor alive then pays its share of the loss.",
  })
  guaranty(
    @Ctx() context: Context,
    @Root() pricer: Pricer,
    @Takes("guarantees", () => [GuaranteeInput], "On a portfolio's pricer they replace its own.")
    guarantees: GuaranteeInput[],
    @Takes("maturity", () => Float, "Years.") maturity: number,
  ) {
    return guarantyOf(context, pricer, guarantees, maturity);
  }

  @FieldResolver(() => GuarantyType, {
    description:
      "`guaranty` on the guarantees of the stored portfolio. Its default laws cover their debtors and guarantors.",
  })
  portfolioGuaranty(
    @Ctx() context: Context,
    @Root() pricer: Pricer,
    @Takes("maturity", () => Float, "Years. Every live position counts as due then.") maturity: number,
  ) {
    return portfolioGuaranty(context, pricer, maturity);
  }
}
