import { Args, Ctx, FieldResolver, ID, Resolver, Root } from "type-graphql";
import { changeSince } from "../../services/committee/change-since.ts";
import { whatIf } from "../../services/committee/what-if.ts";
import type { Context } from "../../services/context.ts";
import type { Portfolio } from "../../services/portfolios/portfolios.ts";
import type { ComparisonReader } from "../../services/risk/reader.ts";
import { MayTake, Takes } from "../common/decorators.ts";
import { PortfolioType, PositionInput } from "../portfolios/types.ts";
import { RiskInput } from "../risk/inputs.ts";
import { RiskComparisonType } from "../risk/types.ts";
import { ChangeArgs, ChangeReportType, LoanPriceType, LoanTermsArgs, RiskChangeType } from "./change-types.ts";

@Resolver(() => PortfolioType)
export class PortfolioChangeResolver {
  @FieldResolver(() => [RiskChangeType], {
    description:
      "Why the risk has changed since an earlier version, one cause at a time, on the same random numbers. The steps " +
      "sum to the whole change. `changeReport` also has the start, the end and the warnings.",
  })
  async changeSince(@Ctx() context: Context, @Root() portfolio: Portfolio, @Args(() => ChangeArgs) args: ChangeArgs) {
    return (await changeSince(context, portfolio, args)).report.steps;
  }

  @FieldResolver(() => ChangeReportType, { description: "`changeSince` with its start, its end and its warnings." })
  async changeReport(@Ctx() context: Context, @Root() portfolio: Portfolio, @Args(() => ChangeArgs) args: ChangeArgs) {
    return (await changeSince(context, portfolio, args)).report;
  }

  @FieldResolver(() => RiskComparisonType, {
    description: "A changed book as the subject, against this one as the baseline, on the same random numbers.",
  })
  whatIf(
    @Ctx() context: Context,
    @Root() portfolio: Portfolio,
    @Takes("input", () => RiskInput, "As for `risk`, but `asOf` is the reporting date if omitted.") input: RiskInput,
    @MayTake("add", () => [PositionInput], "An obligor of the book keeps its rating, pd, sector and group.")
    add?: PositionInput[],
    @MayTake("remove", () => [ID], "Ids of positions. To change one, remove it and add it again.") remove?: string[],
  ): Promise<ComparisonReader> {
    return whatIf(context, portfolio, { input, add, remove });
  }
}

@Resolver(() => RiskComparisonType)
export class ComparisonDetailResolver {
  @FieldResolver(() => LoanPriceType, {
    nullable: true,
    description:
      "The spread that pays for the expected loss and the capital of the loans in `add`. Null outside `whatIf`.",
  })
  loanPrice(@Root() comparison: ComparisonReader, @Args(() => LoanTermsArgs) terms: LoanTermsArgs) {
    return comparison.loanPrice?.(terms);
  }

  @FieldResolver(() => [String], {
    description: "What was assumed or left unused, and which of the measures asked for rest on too few paths.",
  })
  warnings(@Root() comparison: ComparisonReader) {
    return comparison.warnings();
  }
}
