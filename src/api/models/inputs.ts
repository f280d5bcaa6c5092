import { Float, ID, InputType, Int, ObjectType } from "type-graphql";
import type { NameSpec } from "../../model/spec.ts";
import type { ModelRequest } from "../../services/models/resolve-model.ts";
import type { ModelFields } from "../../services/models/stored-fields.ts";
import { Has, MayHave } from "../common/decorators.ts";
import {
  AffineInput,
  CopulaInput,
  EffectInput,
  FactorInput,
  GeneratorInput,
  JumpSourceInput,
  LinkInput,
  NameQuoteInput,
  RecoveryRiskInput,
  SectorClockInput,
  SectorEffectInput,
  ZeroRateInput,
} from "./parts.ts";

@InputType("ModelDefinitionInput")
@ObjectType({ description: "The fields of a stored model, apart from its calibration." })
export class ModelDefinition implements ModelFields {
  @MayHave(() => GeneratorInput, "Migration rates, given here and not by a stored calibration.")
  generator?: GeneratorInput;

  @MayHave(
    () => ID,
    "Where stored ratings are read, then matched to the generator's labels. If omitted, the calibration's scale, else the obligor's only one.",
  )
  scale?: string;

  @MayHave(() => [FactorInput], "The random processes that clocks and the short rate load on.")
  factors?: FactorInput[];

  @MayHave(() => [JumpSourceInput], "The jumps that factors load on.")
  jumpSources?: JumpSourceInput[];

  @MayHave(
    () => AffineInput,
    "Speed at which a name moves through the generator. A name's own clock wins, then its sector's, then this; otherwise 1.",
  )
  clock?: AffineInput;

  @MayHave(() => [SectorClockInput], "Clocks for the names of given sectors.")
  sectorClocks?: SectorClockInput[];

  @MayHave(() => AffineInput, "Zero if omitted.")
  shortRate?: AffineInput;

  @MayHave(
    () => [ZeroRateInput],
    "Log-linear in discount factors, last forward rate held beyond the end. Shifts `shortRate` to fit exactly.",
  )
  discountCurve?: ZeroRateInput[];

  @MayHave(
    () => [Float],
    "One value, or one per live rating, chosen by the rating held just before default. 0.4 if omitted.",
  )
  recovery?: number[];

  @MayHave(() => [LinkInput], "Contagion from one name to another. Loops are allowed.")
  links?: LinkInput[];

  @MayHave(() => EffectInput, "Acts on a guarantor from the default of a debtor it guarantees.")
  guaranteeEffect?: EffectInput;

  @MayHave(() => [SectorEffectInput], "A default in the sector applies the effect to its other names.")
  sectorEffects?: SectorEffectInput[];

  @MayHave(
    () => EffectInput,
    "Acts once on an obligor while the default of any other member of its `group` lies within the effect's duration.",
  )
  groupEffect?: EffectInput;

  @MayHave(
    () => AffineInput,
    "Scales the downgrade and default rates of every generator, on top of the clock. 1 if omitted.",
  )
  stress?: AffineInput;

  @MayHave(
    () => CopulaInput,
    "Dependence through asset returns, for a model with no factors. It may have effects. `RiskInput.copula` replaces it.",
  )
  copula?: CopulaInput;

  @MayHave(() => RecoveryRiskInput, "Makes each obligor's recovery random in a portfolio's risk.")
  recoveryRisk?: RecoveryRiskInput;

  @MayHave(
    () => [NameQuoteInput],
    "The constant of each quoted name's clock becomes a step function, fitted so that its quarterly CDS with accrued premium, without effects, have these par spreads. Scenarios act after the fit.",
  )
  quotes?: NameQuoteInput[];
}

@InputType({
  description:
    "With neither `calibration` nor `generator`, names are alive or defaulted and the clock is the default intensity.",
})
export class ModelInput extends ModelDefinition implements ModelRequest {
  @MayHave(() => ID, "Key of a stored model. The fields given here replace its fields.")
  base?: string;

  @MayHave(() => Int, "Version of `base`. The latest if omitted.")
  baseVersion?: number;

  @MayHave(() => ID, "Key of the stored calibration that gives the generator.")
  calibration?: string;

  @MayHave(() => Int, "Version of `calibration`. The latest if omitted.")
  calibrationVersion?: number;
}

@InputType({ description: "A firm or country that can default." })
export class NameInput implements NameSpec {
  @Has(() => ID, "What links and contracts call it, and the id of the stored obligor if there is one.")
  id!: string;

  @MayHave(() => String, "At time 0.")
  rating?: string;

  @MayHave(() => String, "Selects sector clocks and sector effects.")
  sector?: string;

  @MayHave(() => String, "Its group of connected clients, for `groupEffect`.")
  group?: string;

  @MayHave(() => AffineInput, "Its own clock, instead of its sector's or the model's.")
  clock?: AffineInput;

  @MayHave(() => Float, "Its own recovery, as a fraction, instead of the model's.")
  recovery?: number;

  @Has(() => Float, "Its size in a basket or a guaranty.", 1)
  notional!: number;
}
