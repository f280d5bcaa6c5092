import { Ctx, FieldResolver, Float, InputType, Int, ObjectType, Query, Resolver, Root } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Notice } from "../../common/notices.ts";
import { USUAL_RECOVERY } from "../../model/credit-model.ts";
import { survivalTo, type StandardCdsFigures, type StandardCdsValue } from "../../pricing/standard-cds/standard-cds.ts";
import type { CdsMarket, CdsQuote, StandardCdsTrade } from "../../pricing/standard-cds/terms.ts";
import type { Context } from "../../services/context.ts";
import { standardCds } from "../../services/market/standard-cds.ts";
import { Has, MayHave, Takes } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { ZeroRateInput } from "../models/parts.ts";

const TENOR = "Such as 6M or 5Y. It runs from the last roll, on 20 March or 20 September, plus three months.";
const MATURITY = "The last day of protection.";

@InputType({ description: "Give `tenor` or `maturity`." })
class StandardCdsInput implements StandardCdsTrade {
  @Has(() => DateScalar, "Protection starts on this day.")
  tradeDate!: Day;

  @MayHave(() => String, TENOR)
  tenor?: string;

  @MayHave(() => DateScalar, MATURITY)
  maturity?: Day;

  @Has(() => Float, "The fixed premium, as a fraction a year: 0.01 for 100 basis points.")
  coupon!: number;

  @Has(() => Float, "The amount that is protected.", 1)
  notional!: number;
}

@InputType({
  description: "Give `tenor` or `maturity`, and `parSpread`, or `coupon` with `quotedSpread` or `upfront`.",
})
class CdsQuoteInput implements CdsQuote {
  @MayHave(() => String, TENOR)
  tenor?: string;

  @MayHave(() => DateScalar, MATURITY)
  maturity?: Day;

  @MayHave(() => Float, "The coupon at which the contract has no upfront.")
  parSpread?: number;

  @MayHave(() => Float, "Stands for the upfront at `coupon`, on the flat hazard that makes it the par spread.")
  quotedSpread?: number;

  @MayHave(() => Float, "Clean, as a fraction of the notional. Positive if the buyer pays.")
  upfront?: number;

  @MayHave(() => Float, "The fixed premium of the quoted contract, as a fraction a year.")
  coupon?: number;
}

@InputType({ description: "One name's quotes, and the rates to discount with." })
class CdsMarketInput implements CdsMarket {
  @Has(() => [ZeroRateInput], "As in ModelInput, but times are ACT/365 from the trade date.")
  discountCurve!: ZeroRateInput[];

  @Has(() => Float, "As a fraction of the notional.", USUAL_RECOVERY)
  recovery!: number;

  @Has(() => [CdsQuoteInput], "In any order.")
  quotes!: CdsQuoteInput[];
}

@ObjectType("StandardCds", { description: "The dates and values of a standard CDS." })
class StandardCdsType implements StandardCdsFigures {
  @Has(() => DateScalar, MATURITY)
  maturity!: Day;

  @Has(() => DateScalar, "The latest coupon date on or before the day after the trade.")
  accrualStart!: Day;

  @Has(() => DateScalar, "Three business days after the trade.")
  settlementDate!: Day;

  @Has(() => Int, "From `accrualStart` to the day after the trade.")
  accruedDays!: number;

  @Has(() => Float, "Clean, as a fraction of the notional. Positive if the buyer pays.")
  upfront!: number;

  @Has(() => Float, "What the buyer pays: notional times upfront, less the accrued premium.")
  cashAmount!: number;

  @Has(() => Float, "The coupon at which the upfront would be zero.")
  parSpread!: number;

  @Has(() => Float, "The par spread on the flat hazard that gives this upfront.")
  quotedSpread!: number;

  @Has(
    () => Float,
    "Change in notional times upfront when every quoted spread rises by one basis point. An upfront quote moves by its quoted spread.",
  )
  cs01!: number;

  @Has(() => [String], "What was assumed, and inputs that look unusual.")
  warnings!: Notice[];
}

@Resolver(() => StandardCdsType)
export class StandardCdsResolver {
  @Query(() => StandardCdsType, {
    description:
      "A single-name CDS under the ISDA standard model. Values are to the buyer of protection, at settlement.",
  })
  standardCds(
    @Ctx() context: Context,
    @Takes("trade", () => StandardCdsInput, "The contract.") trade: StandardCdsInput,
    @Takes("market", () => CdsMarketInput, "What the hazard curve is fitted to.") market: CdsMarketInput,
  ) {
    return standardCds(context, { trade, market });
  }

  @FieldResolver(() => Float, { description: "The probability of no default from the trade date to `date`." })
  survival(@Root() cds: StandardCdsValue, @Takes("date", () => DateScalar, "Not before the trade date.") date: Day) {
    return survivalTo(cds, date);
  }
}
