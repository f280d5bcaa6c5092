import { Args, ArgsType, Ctx, FieldResolver, Float, Int, Resolver, Root } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Allowance } from "../../portfolio/regulatory/allowance.ts";
import type { Capital } from "../../portfolio/regulatory/capital.ts";
import type { Context } from "../../services/context.ts";
import type { Portfolio } from "../../services/portfolios/portfolios.ts";
import * as regulatory from "../../services/regulatory/regulatory.ts";
import { Has, MayHave, MayTake, Takes } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { ModelInput } from "../models/inputs.ts";
import { ScenarioInput } from "../models/scenario-input.ts";
import { PortfolioType } from "../portfolios/types.ts";
import * as types from "./types.ts";

const LIVE_POSITIONS = { description: "Live positions, in the book's order." };
const WHICH_GUARANTORS =
  "Its ratings and scale say which guarantors are in default. Without it, those are the ones with a pd of 1, a rating " +
  "such as D, or no rating in the book and a stored one that is the last of its scale.";

@ArgsType()
class CapitalArgs implements regulatory.CapitalRequest {
  @Has(() => ModelInput, "It gives the one-year default probabilities, and the recoveries that positions lack.")
  model!: ModelInput;

  @MayHave(() => DateScalar, types.REPORTING_DAY)
  asOf?: Day;

  @MayHave(() => ScenarioInput, "A stress.")
  scenario?: ScenarioInput;
}

@ArgsType()
class PositionPageArgs {
  @Has(() => Int, "How many positions to list.", 100)
  first!: number;

  @Has(() => Int, "How many live positions to pass over first.", 0)
  offset!: number;
}

@Resolver(() => PortfolioType)
export class PortfolioRegulatoryResolver {
  @FieldResolver(() => types.IrbCapitalType, {
    description:
      "Basel's internal-ratings formulas, on the one-year default probabilities of the model without its effects.",
  })
  irbCapital(@Ctx() context: Context, @Root() portfolio: Portfolio, @Args(() => CapitalArgs) args: CapitalArgs) {
    return regulatory.portfolioCapital(context, portfolio, args);
  }

  @FieldResolver(() => types.CreditLossType, { description: "The IFRS 9 allowance, without effects." })
  expectedCreditLoss(
    @Ctx() context: Context,
    @Root() portfolio: Portfolio,
    @Takes("input", () => types.CreditLossInput, "The model, the scenarios and the staging rules.")
    input: types.CreditLossInput,
  ) {
    return regulatory.portfolioAllowance(context, portfolio, input);
  }

  @FieldResolver(() => [types.LargeExposureType], {
    description:
      "Groups of connected clients whose live exposure at default, with what they guarantee for others, is at least " +
      "`threshold` of `tier1`. Largest first.",
  })
  largeExposures(
    @Ctx() context: Context,
    @Root() portfolio: Portfolio,
    @Takes("tier1", () => Float, "Tier 1 capital, in the book's currency and unit.") tier1: number,
    @Takes("threshold", () => Float, "As a fraction of `tier1`.", 0.1) threshold: number,
    @MayTake("asOf", () => DateScalar, types.REPORTING_DAY) asOf?: Day,
    @MayTake("model", () => ModelInput, WHICH_GUARANTORS) model?: ModelInput,
  ) {
    return regulatory.portfolioLargeExposures(context, portfolio, { tier1, threshold, asOf, model });
  }
}

@Resolver(() => types.IrbCapitalType)
export class IrbCapitalResolver {
  @FieldResolver(() => [types.IrbPositionType], LIVE_POSITIONS)
  positions(
    @Ctx() context: Context,
    @Root() capital: Capital & regulatory.LivePositions,
    @Args(() => PositionPageArgs) page: PositionPageArgs,
  ) {
    return regulatory.pageOfPositions(context, capital, page);
  }
}

@Resolver(() => types.CreditLossType)
export class CreditLossResolver {
  @FieldResolver(() => [types.PositionAllowanceType], LIVE_POSITIONS)
  positions(
    @Ctx() context: Context,
    @Root() allowance: Allowance & regulatory.LivePositions,
    @Args(() => PositionPageArgs) page: PositionPageArgs,
  ) {
    return regulatory.pageOfPositions(context, allowance, page);
  }
}
