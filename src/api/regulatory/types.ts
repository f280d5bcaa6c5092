import { Float, ID, InputType, Int, ObjectType } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Notice } from "../../common/notices.ts";
import type { WeightedScenario } from "../../portfolio/regulatory/allowance.ts";
import type { LargeExposure } from "../../portfolio/regulatory/large-exposures.ts";
import type { AllowanceRequest } from "../../services/regulatory/regulatory.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { ModelInput } from "../models/inputs.ts";
import { ScenarioInput } from "../models/scenario-input.ts";

export const REPORTING_DAY =
  "The day that maturities count from. If omitted, the book's reporting date, or else today.";
const EXPOSURE = "Drawn, plus the converted part of what is undrawn.";
const WARNINGS = "What was assumed, the gravest first.";

@InputType({ description: "One of the futures over which the allowance is weighted." })
export class WeightedScenarioInput implements WeightedScenario {
  @Has(() => String, "Such as Downside.")
  name!: string;

  @Has(() => Float, "The weights sum to 1.")
  weight!: number;

  @MayHave(() => [Float], "The common factor of the model's copula in each coming year. Later years are unconditional.")
  cycle?: number[];

  @MayHave(() => ScenarioInput, "A stress. It does not change the stages.")
  scenario?: ScenarioInput;
}

@InputType({ description: "What the IFRS 9 allowance is worked out from." })
export class CreditLossInput implements AllowanceRequest {
  @Has(() => ModelInput, "How ratings move and obligors default. Its effects are left out.")
  model!: ModelInput;

  @MayHave(() => DateScalar, REPORTING_DAY)
  asOf?: Day;

  @MayHave(() => [WeightedScenarioInput], "One scenario with no cycle, if omitted.")
  scenarios?: WeightedScenarioInput[];

  @Has(() => Int, "A fall of this many ratings since origination is a significant increase in risk.", 2)
  notches!: number;

  @MayHave(() => String, "No fall counts while the rating is this one or better.")
  lowRiskRating?: string;
}

@ObjectType()
abstract class LivePosition {
  @MayHave(() => ID, "The position's own, if it has one.")
  id?: string;

  @Has(() => ID, "Who owes it.")
  obligor!: string;

  @Has(() => Float, EXPOSURE)
  exposureAtDefault!: number;
}

@ObjectType("IrbPosition", { description: "One position under Basel's formulas." })
export class IrbPositionType extends LivePosition {
  @Has(() => Float, "The obligor's over one year, after Basel's floor. 1 in default.")
  pd!: number;

  @Has(() => Float, "The loss at default over the exposure at default, so after collateral.")
  lgd!: number;

  @Has(() => Float, "As a fraction: 1 is 100%.")
  riskWeight!: number;

  @Has(() => Float, "The risk weight times the exposure at default.")
  riskWeightedAssets!: number;

  @Has(() => Float, "Over one year, with the guarantor's PD on a share that takes it.")
  expectedLoss!: number;
}

@ObjectType("IrbCapital", { description: "Capital by Basel's internal-ratings formulas. It is no regulatory return." })
export class IrbCapitalType {
  @Has(() => DateScalar, "The day that was used.")
  asOf!: Day;

  @Has(() => Float, EXPOSURE)
  exposureAtDefault!: number;

  @Has(() => Float, "Of all live positions.")
  riskWeightedAssets!: number;

  @Has(() => Float, "8% of them.")
  capital!: number;

  @Has(() => Float, "Over one year at the floored PDs, with the whole loss of positions in default.")
  expectedLoss!: number;

  @Has(() => [String], WARNINGS)
  warnings!: Notice[];
}

@ObjectType("PositionAllowance", { description: "One position's IFRS 9 allowance." })
export class PositionAllowanceType extends LivePosition {
  @Has(() => Int, "1, 2 or 3.")
  stage!: number;

  @Has(() => Float, "Weighted over the scenarios.")
  allowance!: number;
}

@ObjectType("StageTotal", { description: "The live positions in one stage." })
class StageTotalType {
  @Has(() => Int, "1, 2 or 3.")
  stage!: number;

  @Has(() => Int, "How many there are.")
  positionCount!: number;

  @Has(() => Float, EXPOSURE)
  exposureAtDefault!: number;

  @Has(() => Float, "Weighted over the scenarios.")
  allowance!: number;
}

@ObjectType("ScenarioAllowance", { description: "The allowance if one scenario were certain." })
class ScenarioAllowanceType {
  @Has(() => String, "As given, or Base.")
  name!: string;

  @Has(() => Float, "As given.")
  weight!: number;

  @Has(() => Float, "Before weighting.")
  allowance!: number;
}

@ObjectType("CreditLoss", { description: "The IFRS 9 allowance for expected credit losses." })
export class CreditLossType {
  @Has(() => DateScalar, "The day that was used.")
  asOf!: Day;

  @Has(() => Float, "Of all live positions, weighted over the scenarios.")
  allowance!: number;

  @Has(() => [StageTotalType], "Stages 1, 2 and 3.")
  stages!: StageTotalType[];

  @Has(() => [ScenarioAllowanceType], "In the order given.")
  scenarios!: ScenarioAllowanceType[];

  @Has(() => [String], WARNINGS)
  warnings!: Notice[];
}

@ObjectType("LargeExposure", { description: "The exposure at default to one group of connected clients." })
export class LargeExposureType implements LargeExposure {
  @Has(() => ID, "The group, or the obligor that is in none.")
  name!: string;

  @Has(() => Boolean, "Whether `name` is a group's.")
  isGroup!: boolean;

  @Has(() => Float, "What it owes, before collateral and guarantees.")
  direct!: number;

  @Has(() => Float, "Guaranteed for debtors outside the group.")
  indirect!: number;

  @Has(() => Float, "Their sum over `tier1`.")
  share!: number;

  @Has(() => Float, "Their sum after collateral, and less what live guarantors outside the group cover.")
  net!: number;

  @Has(() => Float, "`net` over `tier1`.")
  netShare!: number;

  @Has(() => Boolean, "Whether `netShare` is above Basel's limit of 25%.")
  exceedsLimit!: boolean;
}
