import { Args, ArgsType, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from "type-graphql";
import { dayOf, type Day } from "../../common/days.ts";
import type { Context } from "../../services/context.ts";
import * as portfolios from "../../services/portfolios/portfolios.ts";
import { connectionOf, PageArgs, pageRequest } from "../common/connection.ts";
import { MayHave, MayTake, Takes } from "../common/decorators.ts";
import { DateScalar, DateTimeScalar } from "../common/scalars.ts";
import { ExactVersionArgs, NEW_VERSION_KEY, VersionArgs, VersionListArgs } from "../common/versions.ts";
import { PortfolioType, PositionInput, PositionType, REPORTING_DATE } from "./types.ts";

const PortfolioConnection = connectionOf("Portfolio", PortfolioType);
const PositionConnection = connectionOf("Position", PositionType);

@ArgsType()
class PositionListArgs extends PageArgs implements portfolios.PositionFilter {
  @MayHave(() => String, "Text in the position's id, or in its obligor's id or name, in any case.")
  search?: string;

  @MayHave(() => ID, "Only this obligor's.")
  obligor?: string;

  @MayHave(() => String, "Only those of obligors in this sector.")
  sector?: string;

  @MayHave(() => String, "Only those of obligors that the portfolio gives this rating.")
  rating?: string;

  @MayHave(() => ID, "Only those with this guarantor.")
  guarantor?: string;
}

@Resolver(() => PortfolioType)
export class PortfolioResolver {
  @Query(() => PortfolioType, { nullable: true, description: "The latest version unless one is named." })
  portfolio(@Ctx() context: Context, @Args(() => VersionArgs) reference: VersionArgs) {
    return portfolios.findPortfolio(context, reference);
  }

  @Query(() => PortfolioConnection, { description: "Stored portfolios by key, newest version first." })
  portfolios(@Ctx() context: Context, @Args(() => VersionListArgs) args: VersionListArgs) {
    return portfolios.listPortfolios(context, args, pageRequest(args, context.limits));
  }

  @Mutation(() => PortfolioType, { description: "All positions or none. Creates obligors it has not seen." })
  savePortfolio(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("positions", () => [PositionInput], "The whole book.") positions: PositionInput[],
    @MayTake("reportingDate", () => DateScalar, REPORTING_DATE) reportingDate?: Day,
    @MayTake("currency", () => String, "The currency of all its amounts, such as EUR.") currency?: string,
  ) {
    return portfolios.savePortfolio(context, key, positions, { reportingDate, currency });
  }

  @Mutation(() => Boolean, { description: "Deletes one version, unless a run uses it." })
  deletePortfolio(@Ctx() context: Context, @Args(() => ExactVersionArgs) reference: ExactVersionArgs) {
    return portfolios.deletePortfolio(context, reference);
  }

  @FieldResolver(() => DateScalar, { nullable: true, description: REPORTING_DATE })
  reportingDate(@Root() { reportingDate }: portfolios.Portfolio) {
    return reportingDate && dayOf(reportingDate);
  }

  @FieldResolver(() => DateTimeScalar, { nullable: true, description: "`reportingDate` as a timestamp." })
  reportingDateTime(@Root() { reportingDate }: portfolios.Portfolio) {
    return reportingDate;
  }

  @FieldResolver(() => PositionConnection, { description: "In the order given." })
  positions(
    @Ctx() context: Context,
    @Root() portfolio: portfolios.Portfolio,
    @Args(() => PositionListArgs) args: PositionListArgs,
  ) {
    return portfolios.listPositions(context, portfolio.id, args, pageRequest(args, context.limits));
  }
}

@Resolver(() => PositionType)
export class PositionResolver {
  @FieldResolver(() => DateTimeScalar, { nullable: true, description: "`maturity` as a timestamp." })
  maturityTime(@Root() position: { maturity: Day | null }) {
    return position.maturity;
  }
}
