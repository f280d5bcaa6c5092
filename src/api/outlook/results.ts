import { Float, ID, ObjectType, Root } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { SeenDefault } from "../../portfolio/outlook.ts";
import type { HistoryPoint } from "../../services/outlook/history.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { DateScalar, DateTimeScalar } from "../common/scalars.ts";

@ObjectType({ description: "One point of the distribution function of a default time." })
export class OutlookDefaultTime {
  @Has(() => Float, "Years from time 0.")
  time!: number;

  @Has(() => Float, "That the default has come by then.")
  probability!: number;
}

@ObjectType({ description: "The outlook on the evidence known at one moment." })
export class OutlookPoint implements HistoryPoint {
  @Has(() => Float, "Years from time 0. News has two points at its time: just before it and just after.")
  time!: number;

  @MayHave(() => DateScalar, "The nearest day, if that of time 0 was given.")
  date?: Day;

  @MayHave(() => DateTimeScalar, "Midnight UTC of `date`.")
  timestamp(@Root() point: HistoryPoint) {
    return point.date;
  }

  @MayHave(() => String, "What has just become known. Null between news.")
  news?: string;

  @Has(() => Float, "The mean of the hidden scale.")
  expectedClockScale!: number;

  @MayHave(() => [Float], "Null without regimes.")
  regimeProbabilities?: number[];

  @Has(() => Float, "Of the evidence so far.")
  logLikelihood!: number;

  @Has(() => Float, "The mean number of names in default at `by`, those already seen included.")
  expectedDefaults!: number;

  @MayHave(() => Float, "Of `name`, by `by`. Null without a `name`.")
  defaultProbability?: number;
}

@ObjectType("SeenDefault", { description: "A default in the stored rating histories that counts as evidence." })
export class SeenDefaultType implements SeenDefault {
  @Has(() => ID, "Who defaulted.")
  obligor!: string;

  @Has(() => DateScalar, "When.")
  date!: Day;

  @Has(() => DateTimeScalar, "Midnight UTC of `date`.")
  timestamp(@Root() seen: SeenDefault) {
    return seen.date;
  }

  @Has(() => Float, "Years after `from`.")
  time!: number;

  @Has(() => Float, "Of its positions that had not matured before that day.")
  exposure!: number;
}
