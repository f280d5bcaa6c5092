import { Args, ArgsType, Ctx, FieldResolver, Float, ObjectType, Resolver, Root } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Context } from "../../services/context.ts";
import { openPortfolioOutlook } from "../../services/outlook/portfolio-outlook.ts";
import type { PortfolioOutlook, PortfolioOutlookRequest } from "../../services/outlook/portfolio-outlook.ts";
import type { Portfolio } from "../../services/portfolios/portfolios.ts";
import { Has, MayHave, Takes } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { ModelInput } from "../models/inputs.ts";
import { PortfolioType } from "../portfolios/types.ts";
import { HiddenStateInput } from "./inputs.ts";
import { OutlookType } from "./resolver.ts";
import { SeenDefaultType } from "./results.ts";

@ArgsType()
class PortfolioOutlookArgs implements PortfolioOutlookRequest {
  @Has(() => ModelInput, "It may have contagion but no factors.")
  model!: ModelInput;

  @MayHave(() => HiddenStateInput, "What the defaults are evidence of. If omitted, every clock is as given.")
  hidden?: HiddenStateInput;

  @Has(() => DateScalar, "Time 0. Ratings are those of this day, and defaults count from the next.")
  from!: Day;

  @MayHave(() => DateScalar, "The last day of evidence. Today if omitted.")
  to?: Day;

  @MayHave(() => Float, "The market signal at `to`.")
  signal?: number;
}

@ObjectType("PortfolioOutlook", { description: "A portfolio's outlook, given the defaults in its rating histories." })
class PortfolioOutlookType {
  @Has(() => OutlookType, "On the portfolio's obligors. Times are years from `from`.")
  outlook!: unknown;

  @Has(() => [SeenDefaultType], "The evidence, earliest first.")
  defaults!: unknown;

  @Has(
    () => Float,
    "On the positions that are outstanding at `to` and not known to be in default, after guarantees. Undiscounted.",
  )
  expectedLoss(@Root() root: PortfolioOutlook, @Takes("horizon", () => Float, "Years after `to`.", 1) horizon: number) {
    return root.lossAhead(horizon);
  }

  @Has(() => [String], "What was assumed or set aside.")
  warnings(@Root() root: PortfolioOutlook) {
    return root.outlook.warnings();
  }
}

@Resolver(() => PortfolioType)
export class PortfolioOutlookResolver {
  @FieldResolver(() => PortfolioOutlookType, {
    description: "Learns from the defaults that the stored rating histories record between two days.",
  })
  outlook(
    @Ctx() context: Context,
    @Root() portfolio: Portfolio,
    @Args(() => PortfolioOutlookArgs) request: PortfolioOutlookArgs,
  ) {
    return openPortfolioOutlook(context, portfolio, request);
  }
}
