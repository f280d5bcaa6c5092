import { Args, ArgsType, Ctx, FieldResolver, ID, Int, Resolver, Root } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { ExposureGrouping } from "../../portfolio/analysis/concentration.ts";
import type { Context } from "../../services/context.ts";
import type { Portfolio } from "../../services/portfolios/portfolios.ts";
import * as analysis from "../../services/risk/analysis.ts";
import { knockOnLosses, type KnockOnRequest } from "../../services/risk/knock-on.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { ModelInput } from "../models/inputs.ts";
import { ScenarioInput } from "../models/scenario-input.ts";
import { PortfolioType } from "../portfolios/types.ts";
import * as types from "./analysis-types.ts";
import { AS_OF, RiskInput } from "./inputs.ts";

const ExposureGroupingEnum = enumOf<ExposureGrouping>("ExposureGrouping", "How exposure is put together.", {
  OBLIGOR: "By who owes it.",
  SECTOR: "By the obligor's sector.",
  RATING: "By the obligor's rating on `asOf`, as it is written.",
  GROUP: "By the group of connected clients. An obligor in no group is its own.",
  GUARANTOR: "By who guarantees it. The part that nobody does is Unassigned.",
});

@ArgsType()
class DatedArgs {
  @MayHave(() => DateScalar, AS_OF)
  asOf?: Day;
}

@ArgsType()
class ConcentrationArgs extends DatedArgs {
  @Has(() => ExposureGroupingEnum, "What makes a group.")
  by!: ExposureGrouping;

  @MayHave(() => ID, "Where stored ratings are read. If omitted, each obligor's only scale.")
  scale?: string;

  @Has(() => Int, "How many of the largest groups to list.", 100)
  first!: number;
}

@ArgsType()
class NetworkArgs extends DatedArgs {
  @MayHave(() => ModelInput, "Whose links to include. Without it, only guarantees.")
  model?: ModelInput;

  @MayHave(() => ID, "Only the edges from or to this obligor.")
  obligor?: string;

  @Has(() => Int, "How many of the largest edges to list.", 500)
  first!: number;
}

@ArgsType()
class ModelledArgs extends DatedArgs implements analysis.ModelledRequest {
  @Has(() => ModelInput, "How ratings move and obligors default.")
  model!: ModelInput;

  @MayHave(() => ScenarioInput, "A stress.")
  scenario?: ScenarioInput;
}

@ArgsType()
class LossScheduleArgs extends ModelledArgs {
  @Has(() => Int, "How many years. A position without a maturity is at risk in all of them.", 10)
  years!: number;
}

@ArgsType()
class ValueArgs extends ModelledArgs {
  @Has(() => Int, "How many positions to list.", 100)
  first!: number;

  @Has(() => Int, "How many live positions to pass over first.", 0)
  offset!: number;
}

@ArgsType()
class KnockOnArgs implements KnockOnRequest {
  @Has(() => RiskInput, "As for `risk`, but with 2000 paths if `numerics` is omitted.")
  input!: RiskInput;

  @MayHave(() => ScenarioInput, "A stress.")
  scenario?: ScenarioInput;

  @Has(() => Int, "How many obligors to list.", 10)
  first!: number;

  @MayHave(() => [ID], "Ranks only these.")
  obligors?: string[];
}

@Resolver(() => PortfolioType)
export class PortfolioAnalysisResolver {
  @FieldResolver(() => types.KnockOnRankingType, {
    description: "Obligors by how much their default at time 0 would raise the expected loss on the rest of the book.",
  })
  knockOnLosses(@Ctx() context: Context, @Root() portfolio: Portfolio, @Args(() => KnockOnArgs) args: KnockOnArgs) {
    return knockOnLosses(context, portfolio, args);
  }

  @FieldResolver(() => types.ConcentrationType, {
    description: "Live exposure by obligor, sector, rating or guarantor.",
  })
  concentration(
    @Ctx() context: Context,
    @Root() portfolio: Portfolio,
    @Args(() => ConcentrationArgs) args: ConcentrationArgs,
  ) {
    return analysis.portfolioConcentration(context, portfolio, args);
  }

  @FieldResolver(() => types.PortfolioNetworkType, { description: "Who is tied to whom, by guarantees and links." })
  network(@Ctx() context: Context, @Root() portfolio: Portfolio, @Args(() => NetworkArgs) args: NetworkArgs) {
    return analysis.portfolioNetwork(context, portfolio, args);
  }

  @FieldResolver(() => types.LossScheduleType, { description: "Expected default losses year by year, exactly." })
  async expectedLossByYear(
    @Ctx() context: Context,
    @Root() portfolio: Portfolio,
    @Args(() => LossScheduleArgs) args: LossScheduleArgs,
  ) {
    const { years, warnings } = await analysis.portfolioLossByYear(context, portfolio, args);
    return { years: years.map((year) => ({ ...year, endTime: year.end })), warnings };
  }

  @FieldResolver(() => types.PortfolioValueType, { description: "The present value of each live position, exactly." })
  async presentValue(@Ctx() context: Context, @Root() portfolio: Portfolio, @Args(() => ValueArgs) args: ValueArgs) {
    const { positions, ...totals } = await analysis.portfolioValues(context, portfolio, args);
    return { ...totals, positions: positions.map((position) => ({ ...position, maturityTime: position.maturity })) };
  }
}
