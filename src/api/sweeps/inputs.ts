import { ArgsType, Float, ID, InputType, Int } from "type-graphql";
import type { GridAxis } from "../../services/sweeps/grid.ts";
import type { MeasureName } from "../../services/sweeps/measures.ts";
import type { ScenarioRange } from "../../services/sweeps/results.ts";
import { USUAL_LEVEL, type RowRequest } from "../../services/sweeps/rows.ts";
import type { Shock, ShockField } from "../../services/sweeps/shocks.ts";
import type { SweepRequest } from "../../services/sweeps/start.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { ScenarioInput } from "../models/scenario-input.ts";
import { RiskInput } from "../risk/inputs.ts";

export const MeasureEnum = enumOf<MeasureName>("RiskMeasure", "A measure of `Risk`, by name.", {
  EXPECTED_LOSS: "The mean loss.",
  STANDARD_DEVIATION: "Of the loss.",
  VALUE_AT_RISK: "At a `level`.",
  EXPECTED_SHORTFALL: "At a `level`.",
  ECONOMIC_CAPITAL: "The value at risk at a `level`, less the expected loss.",
  PROBABILITY_OF_LOSS_ABOVE: "Of losing strictly more than a `loss`.",
});

const ShockFieldEnum = enumOf<ShockField>("ShockField", "A numeric field of a scenario.", {
  CLOCK_SCALE: "`clockScale`, of all names or of a sector or an obligor.",
  NOTCHES: "`notches`, of all names or of a sector or an obligor.",
  RECOVERY_SHIFT: "`recoveryShift`, of all names or of a sector or an obligor.",
  DOWNGRADE_SCALE: "`downgradeScale`.",
  CONTAGION_SCALE: "`contagionScale`.",
  RATE_SHIFT: "`rateShift`.",
  COMMON_FACTOR: "`commonFactor`. Even a size of 0 fixes the factor, at that of a median year.",
  FACTOR_SCALE: "The `scale` of a factor's starting value.",
  FACTOR_SHIFT: "The `shift` of a factor's starting value.",
});

@InputType({
  description: "A shock whose size varies. It acts on top of a scenario: scales multiply and the rest add.",
})
export class ShockInput implements Shock {
  @Has(() => ShockFieldEnum, "What varies.")
  field!: ShockField;

  @MayHave(() => String, "Confines the shock to this sector.")
  sector?: string;

  @MayHave(() => ID, "Confines the shock to this obligor.")
  obligor?: string;

  @MayHave(() => ID, "The factor, for FACTOR_SCALE and FACTOR_SHIFT.")
  factor?: string;
}

@InputType({ description: "Evenly spaced values." })
class RangeInput {
  @Has(() => Float, "The first value.")
  from!: number;

  @Has(() => Float, "The last value.")
  to!: number;

  @Has(() => Int, "How many values, both ends included.")
  count!: number;
}

@InputType({ description: "One axis of a grid of scenarios: a shock, and its `values` or a `range`." })
class GridAxisInput extends ShockInput implements GridAxis {
  @MayHave(() => [Float], "The shock's sizes.")
  values?: number[];

  @MayHave(() => RangeInput, "The shock's sizes, evenly spaced.")
  range?: RangeInput;
}

@ArgsType()
export class SweepArgs implements SweepRequest {
  @Has(() => ID, "The key of a stored portfolio.")
  portfolio!: string;

  @MayHave(() => Int, "The latest if omitted.")
  portfolioVersion?: number;

  @Has(() => RiskInput, "What to simulate under each scenario.")
  risk!: RiskInput;

  @Has(() => [ScenarioInput], "May be empty if there is a `scenarioSet` or a `grid`.")
  scenarios!: ScenarioInput[];

  @MayHave(() => ID, "The key of a stored set, whose scenarios follow `scenarios`.")
  scenarioSet?: string;

  @MayHave(() => Int, "The latest if omitted.")
  scenarioSetVersion?: number;

  @MayHave(
    () => [GridAxisInput],
    "Runs each scenario, or the base if there is none, at every combination of sizes. The last axis varies fastest.",
  )
  grid?: GridAxisInput[];

  @MayHave(() => String, "A label for the run.")
  name?: string;

  @MayHave(
    () => String,
    "Makes a retry safe: the same request under the same key gives the run that it started before.",
  )
  idempotencyKey?: string;
}

@ArgsType()
export class ScenarioRangeArgs implements ScenarioRange {
  @MayHave(() => Int, "At most this many scenarios.")
  first?: number;

  @Has(() => Int, "Only scenarios with a higher `number`.", 0)
  afterNumber!: number;
}

@ArgsType()
export class RowArgs extends ScenarioRangeArgs implements RowRequest {
  @Has(() => [Float], "Confidence levels, each for a value at risk and an expected shortfall.", [USUAL_LEVEL])
  levels!: number[];

  @Has(() => [Float], "Amounts, each for the probability of losing more.", [])
  losses!: number[];

  @Has(() => Boolean, "Whether each level also has a row for economic capital.", false)
  economicCapital!: boolean;
}
