// The parts of a model. Each is an input, and also a result that shows a stored model.
import { Float, ID, InputType, ObjectType } from "type-graphql";
import type { Generator } from "../../model/generator.ts";
import type { NameQuoteSpec } from "../../model/quotes.ts";
import type * as spec from "../../model/spec.ts";
import { Has, MayHave } from "../common/decorators.ts";

export function Part(name: string, description: string): ClassDecorator {
  return (target) => {
    InputType(`${name}Input`, { description })(target);
    ObjectType(name, { description })(target);
  };
}

@Part("Generator", "Rates of migration between ratings.")
export class GeneratorInput implements Generator {
  @Has(() => [String], "From best to worst. The last one is default.")
  ratings!: string[];

  @Has(() => [[Float]], "Per year, from the row's rating to the column's. Each row sums to 0.")
  rates!: number[][];
}

@Part("Loading", "A weight on a factor or on a jump source.")
class LoadingInput implements spec.LoadingSpec {
  @Has(() => ID, "The id of the factor or jump source.")
  on!: string;

  @Has(() => Float, "Zero or more.")
  weight!: number;
}

@Part(
  "Factor",
  "dX = meanReversion (level - X) dt + volatility sqrt(X) dW + the sum of weight dZ over `jumps`. The W are independent.",
)
export class FactorInput implements spec.FactorSpec {
  @Has(() => ID, "What loadings call it.")
  id!: string;

  @Has(() => Float, "The value at time 0.")
  initial!: number;

  @Has(() => Float, "Per year.")
  meanReversion!: number;

  @Has(() => Float, "The value that it reverts to between jumps.")
  level!: number;

  @Has(() => Float, "It may break the Feller condition.", 0)
  volatility!: number;

  @MayHave(() => [LoadingInput], "Loadings on jump sources.")
  jumps?: LoadingInput[];
}

@Part("JumpSource", "A compound Poisson process Z with exponential jump sizes. Factors that share one jump together.")
export class JumpSourceInput implements spec.JumpSource {
  @Has(() => ID, "What a factor's `jumps` call it.")
  id!: string;

  @Has(() => Float, "Jumps per year.")
  rate!: number;

  @Has(() => Float, "The mean size of a jump.")
  meanSize!: number;
}

@Part("Affine", "constant + the sum of weight times factor.")
export class AffineInput implements spec.AffineSpec {
  @Has(() => Float, "The part that no factor moves.", 0)
  constant!: number;

  @MayHave(() => [LoadingInput], "Weights on factors.")
  loadings?: LoadingInput[];
}

@Part("SectorClock", "The clock of one sector's names.")
export class SectorClockInput {
  @Has(() => String, "The sector, spelt as its names spell it.")
  sector!: string;

  @Has(() => AffineInput, "Their speed through the generator.")
  clock!: AffineInput;
}

@Part("ZeroRate", "A point of a discount curve.")
export class ZeroRateInput implements spec.ZeroRate {
  @Has(() => Float, "Years.")
  time!: number;

  @Has(() => Float, "Continuously compounded, as a fraction.")
  rate!: number;
}

@Part(
  "Effect",
  "Of several active effects the last generator wins (links, then guarantees, then sectors, then the group), multipliers multiply, and the rest add.",
)
export class EffectInput implements spec.EffectSpec {
  @MayHave(() => GeneratorInput, "Replaces the target's generator.")
  generator?: GeneratorInput;

  @Has(() => Float, "Scales the target's downgrade and default rates.", 1)
  multiplier!: number;

  @Has(() => Float, "Added to the target's default intensity, outside its clock.", 0)
  addHazard!: number;

  @Has(
    () => Float,
    "Adds this many times the source's clock times the model generator's default rate in the source's last live rating.",
    0,
  )
  transfer!: number;

  @MayHave(
    () => Float,
    "Years for which the effect lasts after the default that set it off. For ever if omitted. Refused on a link whose `when` has a live rating.",
  )
  duration?: number;
}

@Part(
  "Link",
  "Contagion: `effect` acts on `target` while `source` holds one of the ratings in `when` (default, if omitted).",
)
export class LinkInput implements spec.LinkSpec {
  @Has(() => ID, "The name whose rating switches the link on.")
  source!: string;

  @Has(() => ID, "The name whose rates change.")
  target!: string;

  @MayHave(() => [String], "Ratings of the source.")
  when?: string[];

  @Has(() => EffectInput, "What happens to the target.")
  effect!: EffectInput;
}

@Part("SectorEffect", "Contagion among the names of one sector.")
export class SectorEffectInput implements spec.SectorEffectSpec {
  @Has(() => String, "The sector, spelt as its names spell it.")
  sector!: string;

  @Has(() => EffectInput, "What each default does to the others.")
  effect!: EffectInput;

  @Has(
    () => Boolean,
    "If false, the effect acts once, for as long as any default of another name in the sector lies within its duration.",
    true,
  )
  compounds!: boolean;
}

@Part("SectorCorrelation", "The asset correlation within one sector.")
class SectorCorrelationInput {
  @Has(() => String, "The sector, spelt as its names spell it.")
  sector!: string;

  @Has(() => Float, "Asset correlation of two of its obligors.")
  correlation!: number;
}

@Part("Copula", "Dependence through correlated asset returns.")
export class CopulaInput implements spec.CopulaSpec {
  @Has(() => Float, "Asset correlation of two obligors in one sector.")
  correlation!: number;

  @Has(() => Float, "Correlation of two sectors' common factors.", 1)
  sectorCorrelation!: number;

  @MayHave(() => Float, "Student t. Gaussian if omitted.")
  degreesOfFreedom?: number;

  @MayHave(
    () => Float,
    "Turns on importance sampling of the common factors, aimed at this confidence level, such as 0.999. " +
      "Every measure stays valid, and those near the level need far fewer paths.",
  )
  importanceLevel?: number;

  @MayHave(() => [SectorCorrelationInput], "Sectors whose asset correlation is not `correlation`.")
  sectors?: SectorCorrelationInput[];
}

@Part(
  "RecoveryRisk",
  "A position's recovery is the beta quantile at Φ(√correlation Z + √(1 - correlation) η), with Z its sector's common factor and one η per obligor.",
)
export class RecoveryRiskInput implements spec.RecoveryRiskSpec {
  @Has(
    () => Float,
    "The sum of the beta's shape parameters. Its mean is the position's recovery R, and its variance R (1 - R) / (1 + concentration).",
  )
  concentration!: number;

  @Has(() => Float, "Above 0, recoveries fall in bad years, which raises the expected loss. That needs a copula.", 0)
  correlation!: number;
}

@Part("NameQuote", "The par spread of a quarterly CDS on one name, with accrued premium.")
export class NameQuoteInput implements NameQuoteSpec {
  @Has(() => ID, "The id of a name, or of a portfolio's obligor.")
  name!: string;

  @Has(() => Float, "Years.")
  maturity!: number;

  @Has(() => Float, "A fraction a year: 0.01 for 100 basis points.")
  spread!: number;

  @MayHave(() => Float, "What the quote assumes. It is also the name's recovery, unless the name is given one.")
  recovery?: number;
}
