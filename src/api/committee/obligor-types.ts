import { ArgsType, Float, ID, InputType, Int, ObjectType } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type * as view from "../../portfolio/obligors/view.ts";
import type { AllowanceSettings } from "../../portfolio/regulatory/allowance.ts";
import { USUAL_NOTCHES } from "../../services/committee/analysis.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { WeightedScenarioInput } from "../regulatory/types.ts";

const ObligorColumnEnum = enumOf<view.ObligorColumn>("ObligorColumn", "What obligors are sorted by.", {
  ID: "Numbers within a text count as numbers, so A2 comes before A10.",
  NAME: "The id stands in for a missing name.",
  GROUP: "The group of connected clients.",
  SECTOR: "The sector.",
  RATING: "In the model's order, with the best as the lowest.",
  STAGE: "The worst of its positions.",
  EXPOSURE_AT_DEFAULT: "Drawn, and converted undrawn amounts.",
  PD: "The default probability.",
  LGD: "The loss given default.",
  EXPECTED_LOSS: "Basel's, over one year.",
  SHORTFALL: "Its contribution to the expected shortfall.",
  RISK_WEIGHTED_ASSETS: "Basel's.",
  ALLOWANCE: "Under IFRS 9.",
});

export const TotalsByEnum = enumOf<view.TotalsBy>("ObligorGrouping", "How the table of obligors is summed.", {
  SECTOR: "Largest first. Obligors without one fall under Unassigned.",
  RATING: "In the model's order, or largest first if it has no ratings.",
  GROUP: "Largest first. An obligor in no group is its own.",
  STAGE: "By each position's own stage, so one obligor can count in several. Empty if there is no allowance.",
});

@InputType({ description: "How the allowance is worked out, as in `CreditLossInput`." })
export class AllowanceRulesInput implements AllowanceSettings {
  @MayHave(() => [WeightedScenarioInput], "One scenario with no cycle, if omitted.")
  scenarios?: WeightedScenarioInput[];

  @Has(() => Int, "How many ratings an obligor must have fallen since origination to be in stage 2.", USUAL_NOTCHES)
  notches!: number;

  @MayHave(() => String, "At this rating or a better one, a fall does not count.")
  lowRiskRating?: string;
}

@InputType({ description: "Which obligors to list. They must meet every condition." })
class ObligorFilterInput implements view.ObligorFilter {
  @MayHave(() => String, "Words that must all occur in the id, name or group. Case and accents do not matter.")
  search?: string;

  @MayHave(() => String, "A `name` of the totals by sector.")
  sector?: string;

  @MayHave(() => String, "A `name` of the totals by rating.")
  rating?: string;

  @MayHave(() => String, "A `name` of the totals by group.")
  group?: string;

  @MayHave(() => Int, "The worst stage of the obligor's positions.")
  stage?: number;
}

@ArgsType()
export class SelectionArgs implements view.Selection {
  @MayHave(() => ObligorFilterInput, "All obligors if omitted.")
  filter?: ObligorFilterInput;

  @Has(() => ObligorColumnEnum, "Empty cells come last, and ties in order of id.", "EXPOSURE_AT_DEFAULT")
  sortBy!: view.ObligorColumn;

  @Has(() => Boolean, "Whether the highest comes first.", true)
  descending!: boolean;
}

@ObjectType()
abstract class Figures implements view.Figures {
  @Has(() => Int, "Of live positions.")
  positionCount!: number;

  @Has(() => Float, "Drawn amounts, and undrawn ones times their conversion factors.")
  exposureAtDefault!: number;

  @MayHave(
    () => Float,
    "As in `irbCapital`: over one year, floored, and 1 in default. Weighted by exposure at default.",
  )
  pd?: number;

  @MayHave(() => Float, "After collateral and before guarantees. Weighted by exposure at default.")
  lgd?: number;

  @MayHave(() => Float, "As in `irbCapital`: over one year, after guarantees, and without contagion.")
  expectedLoss?: number;

  @MayHave(() => Float, "The contribution to the simulated expected shortfall. Null in totals by stage.")
  shortfall?: number;

  @MayHave(() => Float, "That over the whole book's expected shortfall.")
  shortfallShare?: number;

  @MayHave(() => Float, "As in `irbCapital`.")
  riskWeightedAssets?: number;

  @MayHave(() => Float, "As in `expectedCreditLoss`.")
  allowance?: number;
}

@ObjectType("ObligorRow", { description: "One obligor's live positions, summed." })
class ObligorRowType extends Figures implements view.ObligorRow {
  @Has(() => ID, "The obligor's.")
  id!: string;

  @MayHave(() => String, "Its stored name.")
  name?: string;

  @MayHave(() => String, "Its group of connected clients.")
  group?: string;

  @MayHave(() => String, "Its sector.")
  sector?: string;

  @MayHave(() => String, "Its rating on `asOf`.")
  rating?: string;

  @MayHave(() => Int, "The worst of its positions.")
  stage?: number;

  @Has(() => Float, "The standard error of `shortfall`.")
  shortfallError!: number;
}

@ObjectType("ObligorTotal", { description: "Several obligors, summed." })
export class ObligorTotalType extends Figures implements view.ObligorTotal {
  @Has(() => String, "The sector, rating, group or stage, or Total.")
  name!: string;

  @Has(() => Int, "How many obligors.")
  obligorCount!: number;
}

@ObjectType("ObligorPage", { description: "A part of the table of obligors." })
export class ObligorPageType {
  @Has(() => ObligorTotalType, "Of all the obligors that match, on every page.")
  total!: view.ObligorTotal;

  @Has(() => [ObligorRowType], "This page's.")
  rows!: view.ObligorRow[];
}

@ObjectType("ObligorTable", {
  description:
    "One row for each obligor with a live position. A column that the book cannot give is null, with a warning.",
})
export class ObligorTableType {
  @Has(() => DateScalar, "The day of the figures.")
  asOf!: Day;
}
