import { Float, Int, ObjectType } from "type-graphql";
import type { Scenario } from "../../model/spec.ts";
import type { ComparisonReader, RiskReader } from "../../services/risk/reader.ts";
import type { MeasureName } from "../../services/sweeps/measures.ts";
import type { NumberedScenario, ScenarioState } from "../../services/sweeps/results.ts";
import type { ResultRow } from "../../services/sweeps/rows.ts";
import type { RunStatus } from "../../services/sweeps/runs.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { ScenarioInput } from "../models/scenario-input.ts";
import { RiskComparisonType, RiskType } from "../risk/types.ts";
import { MeasureEnum } from "./inputs.ts";
import { RunStatusEnum } from "./run-type.ts";

@ObjectType()
abstract class PlacedInRun {
  @Has(() => Int, "The scenario's place in the run, from 1.")
  number!: number;

  @Has(() => [Float], "The scenario's size on each of the run's `axes`.")
  gridValues!: number[];
}

@ObjectType()
abstract class NumberedScenarioType extends PlacedInRun implements NumberedScenario {
  @MayHave(() => String, "The scenario's name, followed by its place on any grid.")
  name?: string;

  @Has(() => ScenarioInput, "All that the scenario changes.")
  definition!: Scenario;
}

@ObjectType("RunScenario", { description: "One scenario of a run, finished or not." })
export class RunScenarioType extends NumberedScenarioType implements ScenarioState {
  @Has(() => RunStatusEnum, "RUNNING from its first stored block.")
  status!: RunStatus;

  @MayHave(() => String, "Why it failed.")
  error!: string | null;
}

@ObjectType("ScenarioResult", { description: "A finished scenario of a run." })
export class ScenarioResultType extends NumberedScenarioType {
  @Has(() => RiskType, "What `Portfolio.risk` gives for the same inputs, read from stored losses.")
  risk!: RiskReader;

  @MayHave(() => RiskComparisonType, "This scenario against the run's base. Null until the base has finished.")
  change?: ComparisonReader;
}

@ObjectType("ResultRow", { description: "One measure of one scenario. Changes are null until the base has finished." })
export class ResultRowType extends PlacedInRun implements ResultRow {
  @Has(() => String, "The scenario's name, or else its number after the word Scenario.")
  scenario!: string;

  @Has(() => MeasureEnum, "What is measured.")
  measure!: MeasureName;

  @MayHave(() => Float, "Of a value at risk or an expected shortfall.")
  level?: number;

  @MayHave(() => Float, "Of a probability of losing more.")
  loss?: number;

  @Has(() => Float, "Under the scenario.")
  value!: number;

  @Has(() => Float, "Of `value`.")
  standardError!: number;

  @MayHave(() => Float, "With no shock.")
  baseValue?: number;

  @MayHave(() => Float, "value - baseValue")
  change?: number;

  @MayHave(() => Float, "Of `change`, on common random numbers.")
  changeStandardError?: number;

  @MayHave(() => Float, "change / baseValue. Null if that is zero.")
  relativeChange?: number;

  @MayHave(() => Float, "Of `relativeChange`.")
  relativeChangeStandardError?: number;

  @MayHave(() => String, "Says if the measure rests on too few paths.")
  warning?: string;

  @MayHave(() => String, "What was assumed or left unused in this scenario, beyond `Run.warnings`.")
  scenarioWarning?: string;
}
