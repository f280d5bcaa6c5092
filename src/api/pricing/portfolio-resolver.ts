import { Args, Ctx, FieldResolver, Resolver, Root } from "type-graphql";
import type { Context } from "../../services/context.ts";
import type { Portfolio } from "../../services/portfolios/portfolios.ts";
import { portfolioPricer } from "../../services/pricing/portfolio-pricer.ts";
import { PortfolioType } from "../portfolios/types.ts";
import { PricerArgs } from "./inputs.ts";
import { PricerType } from "./types.ts";

@Resolver(() => PortfolioType)
export class PortfolioPricerResolver {
  @FieldResolver(() => PricerType, {
    description:
      "A pricer with one name for each obligor, whose notional is its live exposure at default. The book's guarantees act through `guaranteeEffect`.",
  })
  pricer(@Ctx() context: Context, @Root() portfolio: Portfolio, @Args(() => PricerArgs) request: PricerArgs) {
    return portfolioPricer(context, portfolio, request);
  }
}
