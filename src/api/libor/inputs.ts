// A Libor model. Each part is an input, and also a result that shows a stored model.
import { Float, ID, InputType, Int } from "type-graphql";
import { USUAL_STEPS_PER_PERIOD } from "../../libor/model.ts";
import type { LevyPiece, LiborClassSpec, Merton, Nig } from "../../libor/spec.ts";
import type { LiborFields, LiborRequest } from "../../services/libor/resolve-model.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { GeneratorInput, Part } from "../models/parts.ts";

@Part("Merton", "Normal jumps at `rate` per year.")
class MertonInput implements Merton {
  @Has(() => Float, "Jumps per year.")
  rate!: number;

  @Has(() => Float, "Of one jump.")
  mean!: number;

  @Has(() => Float, "Of one jump.")
  standardDeviation!: number;
}

@Part("Nig", "Normal inverse Gaussian, per year.")
class NigInput implements Nig {
  @Has(() => Float, "Steepness of the tails. Less the size of `beta`, it must exceed the loadings: see docs/libor.md.")
  alpha!: number;

  @Has(() => Float, "Skew, smaller in size than `alpha`.")
  beta!: number;

  @Has(() => Float, "Scale per year.")
  delta!: number;
}

@Part("LevyPiece", "The law of a driver during one period: the centred sum of the parts given.")
class LevyPieceInput implements LevyPiece {
  @Has(() => Float, "Brownian variance per year.", 0)
  variance!: number;

  @MayHave(() => MertonInput, "Compound Poisson jumps.")
  merton?: MertonInput;

  @MayHave(() => NigInput, "Infinitely many small jumps.")
  nig?: NigInput;
}

@Part("LevyDriver", "A process with independent increments that moves rates and spreads.")
class LevyDriverInput {
  @Has(() => [LevyPieceInput], "Per period.")
  pieces!: LevyPieceInput[];
}

@Part("LiborClass", "The curve of one live rating.")
class LiborClassInput implements LiborClassSpec {
  @Has(() => String, "As the generator spells it.")
  rating!: string;

  @Has(() => [Float], "Zero-coupon prices, one per tenor date.")
  discountFactors!: number[];

  @Has(() => Float, "Of treasury value.")
  recovery!: number;

  @Has(() => [[Float]], "Of the spread over the next better class: per period, one loading per driver.")
  spreadVolatility!: number[][];
}

@Part("LiborModelDefinition", "The fields of a stored Libor model, apart from its calibration.")
export class LiborModelDefinition implements LiborFields {
  @Has(() => [Float], "End dates of the periods.")
  tenor!: number[];

  @Has(() => [Float], "Default-free, one per tenor date.")
  discountFactors!: number[];

  @MayHave(
    () => GeneratorInput,
    "Migration rates, given here and not by a calibration. Its default rates are not used.",
  )
  generator?: GeneratorInput;

  @Has(() => [LiborClassInput], "One per live rating.")
  classes!: LiborClassInput[];

  @Has(() => [LevyDriverInput], "Independent and centred under the terminal measure.")
  drivers!: LevyDriverInput[];

  @Has(() => [[Float]], "Of the default-free rates: per period, one loading per driver.")
  volatility!: number[][];

  @Has(() => Int, "Steps of the simulation in each period.", USUAL_STEPS_PER_PERIOD)
  stepsPerPeriod!: number;

  @Has(() => Boolean, "Accept initial forward rates that are not ordered by rating.", false)
  allowUnordered!: boolean;
}

@InputType({
  description: "A list `per period` has one entry for each period, the first starting at 0, or a single entry for all.",
})
export class LiborModelInput extends LiborModelDefinition implements LiborRequest {
  @MayHave(() => ID, "Only its migration rates are used: default intensities follow from the classes' curves.")
  calibration?: string;

  @MayHave(() => Int, "The latest if omitted.")
  calibrationVersion?: number;
}
