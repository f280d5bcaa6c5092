import { Float, ID, ObjectType } from "type-graphql";
import type { Estimate, NameEstimate } from "../../numerics/estimate.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { EstimateType, NameEstimateType } from "../common/estimate.ts";

@ObjectType("Pricer", {
  description: "A model bound to names. Each field takes the cheapest exact engine, else simulates.",
})
export class PricerType {
  @MayHave(() => String, "The name of the last scenario applied, if it has one.")
  scenarioName?: string;
}

@ObjectType("PricedName", { description: "A pricer's name at time 0, under its scenarios." })
export class PricedNameType {
  @Has(() => ID, "The name's id.")
  id!: string;

  @Has(() => String, "One of the pricer's `ratings`.")
  rating!: string;

  @MayHave(() => String, "As given or stored.")
  sector?: string;

  @Has(() => Float, "Its size in a basket or a guaranty.")
  notional!: number;
}

@ObjectType("Swap", { description: "Present values of protection against a trigger, and of the premium for it." })
export class SwapType {
  @Has(() => EstimateType, "Value of the payment at the trigger.")
  protectionLeg!: Estimate;

  @Has(() => EstimateType, "Value of the premium leg per unit of spread.")
  annuity!: Estimate;

  @Has(() => EstimateType, "protectionLeg / annuity")
  parSpread!: Estimate;

  @Has(() => EstimateType, "To the buyer of protection.")
  value!: Estimate;

  @Has(
    () => [NameEstimateType],
    "Per covered name, the probability that it is the one that triggers payment by maturity.",
  )
  triggeredBy!: NameEstimate[];
}

@ObjectType("CreditCurvePoint", { description: "Prices for one rating at time 0 and one maturity." })
export class CreditCurvePointType {
  @Has(() => String, "Held at time 0.")
  rating!: string;

  @Has(() => Float, "Years.")
  maturity!: number;

  @Has(() => EstimateType, "Of a zero-coupon bond, per unit of face value.")
  zeroPrice!: Estimate;

  @MayHave(() => EstimateType, "That bond's continuously compounded yield. Null if it is worth nothing.")
  yield?: Estimate;

  @MayHave(() => EstimateType, "`yield` less the default-free zero rate.")
  yieldSpread?: Estimate;

  @MayHave(() => EstimateType, "Of a credit default swap with accrued premium. Null if no premium is ever paid.")
  parSpread?: Estimate;
}

@ObjectType("DefaultTimePoint", {
  description: "A point of the joint law of the default time and the rating held before.",
})
export class DefaultTimePointType {
  @Has(() => Float, "Years.")
  time!: number;

  @Has(() => String, "Held just before default.")
  rating!: string;

  @Has(() => EstimateType, "Of a default by `time`, straight from `rating`.")
  probability!: Estimate;
}

@ObjectType("DefaultCorrelation", { description: "How two names' defaults by a horizon go together." })
export class DefaultCorrelationType {
  @Has(() => ID, "One name.")
  first!: string;

  @Has(() => ID, "The other.")
  second!: string;

  @MayHave(() => EstimateType, "Of the two default indicators. Null if either default is certain or impossible.")
  correlation?: Estimate;

  @Has(() => EstimateType, "Probability that both default.")
  jointProbability!: Estimate;
}

@ObjectType("DefaultLaw", { description: "Who has defaulted by a guaranty's maturity." })
export class DefaultLawType {
  @Has(() => EstimateType, "Probability that no name defaults.")
  noneDefault!: Estimate;

  @Has(() => EstimateType, "Probability that every name defaults.")
  allDefault!: Estimate;

  @Has(() => [NameEstimateType], "Probability that this name defaults.")
  defaultProbabilities!: NameEstimate[];

  @Has(() => [NameEstimateType], "Probability that only this name defaults, over the probability that none does.")
  oddsRatios!: NameEstimate[];
}

@ObjectType("GuaranteeWorth", { description: "One guarantee within its network." })
class GuaranteeWorthType {
  @Has(() => ID, "Who pays.")
  guarantor!: string;

  @Has(() => ID, "Whose debt is covered.")
  debtor!: string;

  @Has(() => Float, "Of the loss on the debtor.")
  share!: number;

  @Has(
    () => EstimateType,
    "The guaranty's value less its value without this guarantee. Negative if it hurts the lender.",
  )
  worth!: Estimate;
}

@ObjectType("Guaranty", { description: "What a network of guarantees is worth to a lender to all of the names." })
export class GuarantyType {
  @Has(() => EstimateType, "mitigation - contagionCost")
  value!: Estimate;

  @Has(
    () => EstimateType,
    "Present value of the losses that the guarantees would save if `guaranteeEffect` were absent.",
  )
  mitigation!: Estimate;

  @Has(() => EstimateType, "Present value of the losses that `guaranteeEffect` adds.")
  contagionCost!: Estimate;

  @MayHave(
    () => EstimateType,
    "The least scale on `guaranteeEffect`, in the sense of `contagionScale`, at which value is zero. Null if there is none.",
  )
  breakEvenScale?: Estimate;

  @Has(() => [GuaranteeWorthType], "In the order given.")
  guarantees!: GuaranteeWorthType[];
}
