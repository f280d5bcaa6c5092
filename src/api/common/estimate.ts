import { Float, ID, InputType, Int, ObjectType } from "type-graphql";
import {
  DEFAULT_NUMERICS,
  type Estimate,
  type Method,
  type NameEstimate,
  type Numerics,
} from "../../numerics/estimate.ts";
import { enumOf, Has, MayHave } from "./decorators.ts";

const MethodEnum = enumOf<Method>("Method", "How a number is computed.", {
  EXACT: "Closed form, matrix function or quadrature: no sampling error.",
  MONTE_CARLO: "Simulation, with a standard error.",
});

@InputType({ description: "How to compute." })
export class NumericsInput implements Numerics {
  @MayHave(() => MethodEnum, "If omitted, exact wherever that is feasible.")
  method?: Method;

  @Has(() => Int, "Beyond the server's limit on work, LIMIT_EXCEEDED.", DEFAULT_NUMERICS.paths)
  paths!: number;

  @Has(() => Int, "The same seed gives the same digits, on any number of threads.", DEFAULT_NUMERICS.seed)
  seed!: number;
}

@ObjectType("Estimate", { description: "A number and how far it can be trusted." })
export class EstimateType implements Estimate {
  @Has(() => Float, "The number.")
  value!: number;

  @Has(() => Float, "Zero when exact.")
  standardError!: number;

  @Has(() => MethodEnum, "Whether it is exact or simulated.")
  method!: Method;

  @MayHave(() => String, "Which engine gave the value, where there was a choice.")
  engine?: string;

  @MayHave(() => String, "Set if too few paths show an event that the value depends on.")
  warning?: string;
}

@ObjectType("NameEstimate", { description: "An estimate for one name or group." })
export class NameEstimateType implements NameEstimate {
  @Has(() => ID, "The name's id, or the group's label.")
  name!: string;

  @Has(() => EstimateType, "Its number.")
  estimate!: Estimate;
}
