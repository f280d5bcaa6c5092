import { Args, Ctx, FieldResolver, Float, Int, Resolver, Root } from "type-graphql";
import type { TotalsBy } from "../../portfolio/obligors/view.ts";
import { obligorTable, type ObligorTableReader } from "../../services/committee/obligor-table.ts";
import type { Context } from "../../services/context.ts";
import type { Portfolio } from "../../services/portfolios/portfolios.ts";
import { MayTake, Takes } from "../common/decorators.ts";
import { PortfolioType } from "../portfolios/types.ts";
import { RiskInput } from "../risk/inputs.ts";
import * as types from "./obligor-types.ts";

const First = () => Takes("first", () => Int, "How many to list.", 100);
const Offset = () => Takes("offset", () => Int, "How many to pass over first.", 0);

@Resolver(() => PortfolioType)
export class PortfolioObligorsResolver {
  @FieldResolver(() => types.ObligorTableType, {
    description:
      "Each obligor's exposure, risk, capital and allowance. The server keeps its latest tables, so further " +
      "requests with the same arguments simulate nothing.",
  })
  obligorTable(
    @Ctx() context: Context,
    @Root() portfolio: Portfolio,
    @Takes("input", () => RiskInput, "As for `risk`, but `asOf` is the book's reporting date if omitted.")
    risk: RiskInput,
    @Takes("level", () => Float, "The confidence level of the expected shortfall.", 0.99) level: number,
    @MayTake("allowance", () => types.AllowanceRulesInput, "The allowance's scenarios and staging rules.")
    allowance?: types.AllowanceRulesInput,
  ) {
    return obligorTable(context, portfolio, { risk, level, allowance });
  }
}

@Resolver(() => types.ObligorTableType)
export class ObligorTableResolver {
  @FieldResolver(() => types.ObligorTotalType, { description: "Of the whole book." })
  total(@Root() table: ObligorTableReader) {
    return table.total();
  }

  @FieldResolver(() => types.ObligorPageType, { description: "Obligors, searched and sorted." })
  page(
    @Root() table: ObligorTableReader,
    @Args(() => types.SelectionArgs) selection: types.SelectionArgs,
    @First() first: number,
    @Offset() offset: number,
  ) {
    return table.page({ ...selection, first, offset });
  }

  @FieldResolver(() => [types.ObligorTotalType], { description: "Subtotals, which add up to `total`." })
  totals(
    @Root() table: ObligorTableReader,
    @Takes("by", () => types.TotalsByEnum, "What makes a subtotal.") by: TotalsBy,
    @First() first: number,
    @Offset() offset: number,
  ) {
    return table.totals({ by, first, offset });
  }

  @FieldResolver(() => String, { description: "Every obligor that matches, as CSV." })
  csv(@Root() table: ObligorTableReader, @Args(() => types.SelectionArgs) selection: types.SelectionArgs) {
    return table.csv({ ...selection });
  }

  @FieldResolver(() => [String], { description: "Those of the risk, the capital and the allowance." })
  warnings(@Root() table: ObligorTableReader) {
    return table.warnings();
  }
}
