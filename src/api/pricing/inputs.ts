import { ArgsType, Float, ID, InputType, Int } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { GuaranteeSpec } from "../../model/spec.ts";
import type { BondTerms, CurveTerms, RecoveryOf } from "../../pricing/contracts/bonds.ts";
import type { SwapTerms } from "../../pricing/contracts/swaps.ts";
import type { Trigger } from "../../pricing/stop-rule.ts";
import type { BasketRequest } from "../../services/pricing/contracts.ts";
import type { PricerRequest } from "../../services/pricing/open-pricer.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { NumericsInput } from "../common/estimate.ts";
import { DateScalar } from "../common/scalars.ts";
import { ModelInput, NameInput } from "../models/inputs.ts";
import { ScenarioInput } from "../models/scenario-input.ts";

const RecoveryOfEnum = enumOf<RecoveryOf>("RecoveryOf", "When a bond's recovery is paid.", {
  PAR: "A fraction of face value, paid at default.",
  TREASURY: "A fraction of face value, paid at maturity.",
});

const TriggerEnum = enumOf<Trigger>("Trigger", "What a basket waits for. A name in default at time 0 has met any.", {
  DEFAULT: "Default.",
  JUMP: "Any change of rating.",
  DOWNGRADE: "Any rating worse than the starting one.",
});

@InputType({
  description:
    "Payment dates step back from maturity by 1/frequency, so only the first period can be short. Each pays rate times length.",
})
export class BondTermsInput implements BondTerms {
  @Has(() => Float, "Years.")
  maturity!: number;

  @Has(() => Float, "A fraction of face value a year. What has accrued at default is lost.", 0)
  coupon!: number;

  @Has(() => Int, "Payments a year.", 2)
  frequency!: number;

  @Has(() => RecoveryOfEnum, "When the recovery is paid.", "PAR")
  recoveryOf!: RecoveryOf;
}

@InputType({
  description: "Dates as for a bond. Protection is paid at the trigger time. The premium is on a notional of 1.",
})
export class SwapTermsInput implements SwapTerms {
  @Has(() => Float, "Years.")
  maturity!: number;

  @Has(() => Int, "Payments a year.", 4)
  frequency!: number;

  @Has(() => Float, "The running premium, as a fraction a year. Only `value` depends on it.", 0)
  spread!: number;

  @Has(() => Boolean, "Whether the premium accrued since the last date is paid at the trigger.", true)
  accrued!: boolean;
}

@InputType({ description: "One name's promise to pay a share of the loss on another." })
export class GuaranteeInput implements GuaranteeSpec {
  @Has(() => ID, "Who pays, if it is alive at maturity.")
  guarantor!: string;

  @Has(() => ID, "Whose debt is covered.")
  debtor!: string;

  @Has(() => Float, "Of the loss. The shares on one debtor sum to at most 1.", 1)
  share!: number;
}

@ArgsType()
export class PricerArgs implements PricerRequest {
  @Has(() => ModelInput, "How ratings and rates move.")
  model!: ModelInput;

  @MayHave(() => DateScalar, "Time 0: the day at which stored ratings are read. Today if omitted.")
  asOf?: Day;

  @MayHave(() => ScenarioInput, "A stress on the model and the names.")
  scenario?: ScenarioInput;

  @MayHave(() => NumericsInput, "The method, and the paths and seed of any simulation.")
  numerics?: NumericsInput;
}

@ArgsType()
export class NamedPricerArgs extends PricerArgs {
  @Has(() => [NameInput], "The firms or countries that contracts and links refer to.")
  names!: NameInput[];
}

@ArgsType()
export class BasketArgs implements BasketRequest {
  @Has(() => TriggerEnum, "What counts as a name's trigger.")
  trigger!: Trigger;

  @Has(() => SwapTermsInput, "The dates and the premium.")
  terms!: SwapTermsInput;

  @MayHave(() => [ID], "The covered names. If omitted, all but the seller.")
  names?: string[];

  @Has(() => Int, "Which trigger pays: 1 for the first.", 1)
  nth!: number;

  @MayHave(() => ID, "A name outside the basket at whose default both legs stop without payment.")
  seller?: string;
}

@ArgsType()
export class CurveArgs implements CurveTerms {
  @Has(() => ID, "The name whose clock, recovery and links apply.")
  name!: string;

  @Has(() => [Float], "Years.")
  maturities!: number[];

  @Has(() => Int, "Of the swaps' premiums, a year.", 4)
  frequency!: number;

  @Has(() => RecoveryOfEnum, "When the bonds' recovery is paid.", "PAR")
  recoveryOf!: RecoveryOf;
}
