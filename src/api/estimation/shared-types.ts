import { Float, ID, InputType, Int, ObjectType } from "type-graphql";
import type { FittedValue, LikelihoodRatioTest } from "../../calibration/dependence/inference.ts";
import type { Day } from "../../common/days.ts";
import type { HistoryRequest } from "../../services/estimation/stored-history.ts";
import type { VersionReference } from "../../store/versions.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";

@InputType({ description: "The stored histories on `scale`, with moves counted in (from, to]." })
export class HistoryInput implements HistoryRequest {
  @Has(() => ID, "The scale whose histories are read.")
  scale!: string;

  @Has(() => DateScalar, "Moves count after this day. Records up to it set the starting ratings.")
  from!: Day;

  @Has(() => DateScalar, "The last day on which moves count.")
  to!: Day;
}

@InputType({ description: "Names something that is stored in versions." })
export class VersionReferenceInput implements VersionReference {
  @Has(() => ID, "The key that it was saved under.")
  key!: string;

  @MayHave(() => Int, "The latest if omitted.")
  version?: number;
}

@ObjectType("FittedValue", {
  description:
    "With its two-sided interval at `level`. A Wald interval is null if the value, or one that it rests on, is at a " +
    "limit of the search.",
})
export class FittedValueType implements FittedValue {
  @Has(() => Float, "The estimate.")
  value!: number;

  @MayHave(() => Float, "The interval's lower end.")
  lower?: number;

  @MayHave(() => Float, "The interval's upper end.")
  upper?: number;
}

@ObjectType("LikelihoodRatioTest", { description: "Against the same model, fitted again without this part." })
export class LikelihoodRatioTestType implements LikelihoodRatioTest {
  @Has(() => Float, "Twice the gain in log-likelihood.")
  statistic!: number;

  @Has(() => Float, "The chance of so large a gain if the part were not there. Above 0.05, the data do not show it.")
  pValue!: number;
}
