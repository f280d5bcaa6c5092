import { Float, ID, Int, ObjectType } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Notice } from "../../common/notices.ts";
import type { NameEstimate } from "../../numerics/estimate.ts";
import type { Concentration, ExposureGroup } from "../../portfolio/analysis/concentration.ts";
import type { ConnectedObligor, Connection } from "../../portfolio/analysis/connections.ts";
import type { LossYear, PositionValue } from "../../portfolio/analysis/stand-alone.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { NameEstimateType } from "../common/estimate.ts";
import { DateScalar, DateTimeScalar } from "../common/scalars.ts";

@ObjectType()
abstract class Warned {
  @Has(() => [String], "What was assumed or left out.")
  warnings!: Notice[];
}

@ObjectType("KnockOnRanking", { description: "Obligors by the loss that their default would cause to the rest." })
export class KnockOnRankingType extends Warned {
  @Has(() => [NameEstimateType], "The rise in the expected loss on all other obligors, largest first.")
  obligors!: NameEstimate[];

  @Has(() => Int, "How many obligors affect others, through an effect or as a guarantor.")
  candidateCount!: number;
}

@ObjectType("ExposureGroup", { description: "The live positions of one group." })
class ExposureGroupType implements ExposureGroup {
  @Has(() => ID, "The group's label, or Unassigned.")
  name!: string;

  @Has(() => Float, "Their exposure.")
  exposure!: number;

  @Has(() => Float, "Of the whole live exposure.")
  share!: number;

  @Has(() => Int, "How many they are.")
  positionCount!: number;

  @Has(() => Int, "How many obligors owe them.")
  obligorCount!: number;
}

@ObjectType("Concentration", { description: "How the exposure that has not matured is spread." })
export class ConcentrationType implements Concentration {
  @Has(() => Float, "Of all live positions.")
  exposure!: number;

  @Has(() => Float, "`exposure`, plus the converted part of what is undrawn.")
  exposureAtDefault!: number;

  @Has(() => Int, "All groups, listed or not.")
  groupCount!: number;

  @MayHave(() => Float, "The sum of squared shares among the groups other than Unassigned. Null if there are none.")
  herfindahlIndex?: number;

  @MayHave(() => Float, "1 / `herfindahlIndex`: the number of equal groups that would be as concentrated.")
  effectiveCount?: number;

  @Has(() => [ExposureGroupType], "Largest first.")
  groups!: ExposureGroup[];
}

@ObjectType("LossYear", { description: "One year's undiscounted default losses." })
class LossYearType implements LossYear {
  @Has(() => Int, "1 is the year that starts on `asOf`.")
  year!: number;

  @Has(() => DateScalar, "The day nearest its end.")
  end!: Day;

  @Has(() => DateTimeScalar, "`end` as a timestamp.")
  endTime!: Day;

  @Has(() => Float, "Of the positions that have not matured at its start.")
  exposure!: number;

  @Has(() => Float, "From defaults in this year, before guarantees.")
  expectedLoss!: number;

  @Has(() => Float, "From defaults up to its end, before guarantees.")
  cumulativeLoss!: number;

  @Has(() => Float, "The part of `expectedLoss` that guarantors owe, and pay if they are alive.")
  guaranteedLoss!: number;
}

@ObjectType("LossSchedule", { description: "Exact expected losses, without contagion." })
export class LossScheduleType extends Warned {
  @Has(() => [LossYearType], "In order.")
  years!: LossYear[];
}

@ObjectType("PositionValue", { description: "A live position, valued as a bond with recovery of par." })
class PositionValueType implements PositionValue {
  @MayHave(() => ID, "The position's own id.")
  id?: string;

  @Has(() => ID, "Who owes it.")
  obligor!: string;

  @MayHave(() => String, "The model's rating in which it is valued.")
  rating?: string;

  @MayHave(() => DateScalar, "When it is repaid.")
  maturity?: Day;

  @MayHave(() => DateTimeScalar, "`maturity` as a timestamp.")
  maturityTime?: Day;

  @Has(() => Float, "Its face value.")
  exposure!: number;

  @Has(() => Float, "On `asOf`, without interest accrued before then.")
  value!: number;
}

@ObjectType("PortfolioValue", { description: "Exact present values, without contagion or guarantees." })
export class PortfolioValueType extends Warned {
  @Has(() => Float, "Of all live positions.")
  value!: number;

  @Has(() => Float, "Of all live positions.")
  exposure!: number;

  @Has(() => Int, "All live positions, listed or not.")
  positionCount!: number;

  @Has(() => [PositionValueType], "In the order given.")
  positions!: PositionValue[];
}

const EdgeKindEnum = enumOf<Connection["kind"]>("NetworkEdgeKind", "What ties two obligors.", {
  GUARANTEE: "The target guarantees the source's debt.",
  LINK: "The model has a link from the source to the target.",
});

@ObjectType("NetworkEdge", { description: "A way in which one obligor's trouble reaches another." })
class NetworkEdgeType implements Connection {
  @Has(() => EdgeKindEnum, "A guarantee or a link.")
  kind!: Connection["kind"];

  @Has(() => ID, "Where trouble starts.")
  source!: string;

  @Has(() => ID, "Whom it reaches.")
  target!: string;

  @Has(() => Float, "The amount guaranteed, or for a link the exposure to its target.")
  exposure!: number;

  @MayHave(() => [String], "The source's ratings in which a link acts, unless that is default alone.")
  when?: string[];

  @MayHave(() => Float, "Of a link's effect.")
  multiplier?: number;

  @MayHave(() => Float, "Of a link's effect.")
  addHazard?: number;

  @MayHave(() => Float, "Of a link's effect.")
  transfer?: number;

  @MayHave(() => Boolean, "Whether a link's effect has a generator.")
  replacesGenerator?: boolean;
}

@ObjectType("NetworkNode", { description: "An obligor at the end of an edge." })
export class NetworkNodeType implements ConnectedObligor {
  @Has(() => ID, "The obligor's id.")
  id!: string;

  @MayHave(() => String, "As the portfolio gives it, else as stored.")
  sector?: string;

  @MayHave(() => String, "As the portfolio gives it, else as stored if the model has ratings.")
  rating?: string;

  @Has(() => Float, "Of its live positions.")
  exposure!: number;
}

@ObjectType("PortfolioNetwork", { description: "A portfolio's guarantees and a model's links, as flat rows." })
export class PortfolioNetworkType extends Warned {
  @Has(() => Int, "All edges, listed or not.")
  edgeCount!: number;

  @Has(() => [NetworkEdgeType], "Largest exposure first.")
  edges!: Connection[];

  @Has(() => [NetworkNodeType], "The ends of `edges`.")
  nodes!: ConnectedObligor[];
}
