import { Float, ID, Int, ObjectType } from "type-graphql";
import type {
  FittedCycle,
  FittedEffect,
  JointFit,
  StressPeriod,
} from "../../calibration/dependence/joint/joint-fit.ts";
import type { Day } from "../../common/days.ts";
import type { Notice } from "../../common/notices.ts";
import type { FitSource, StoredFit } from "../../services/estimation/estimate-model.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { DateScalar } from "../common/scalars.ts";
import { VersionReferenceType } from "../common/versions.ts";
import { FittedValueType, LikelihoodRatioTestType } from "./shared-types.ts";

@ObjectType("StressPeriod", { description: "The cycle in one period. A fall is a downgrade or a default." })
class StressPeriodType implements StressPeriod {
  @Has(() => DateScalar, "The period's last day.")
  to!: Day;

  @Has(() => Int, "Those that were seen.")
  falls!: number;

  @Has(() => Float, "At a stress of 1, with the effects that were active.")
  expectedFalls!: number;

  @Has(() => Float, "Mean stress given the history up to `to`.")
  filtered!: number;

  @Has(() => Float, "Of the stress about `filtered`.")
  filteredStandardDeviation!: number;

  @Has(() => Float, "Mean stress given the whole history.")
  smoothed!: number;
}

@ObjectType("FittedCycle", { description: "Stored as the factor `cycle`, with level 1, and a `stress` equal to it." })
class FittedCycleType implements FittedCycle {
  @Has(() => FittedValueType, "Per year. Short histories overstate it.")
  meanReversion!: FittedValueType;

  @Has(() => FittedValueType, "The factor's `volatility`.")
  volatility!: FittedValueType;

  @Has(
    () => FittedValueType,
    "In the long run: volatility / sqrt(2 meanReversion). With a profile-likelihood interval.",
  )
  standardDeviation!: FittedValueType;

  @Has(() => Float, "The last period's `filtered`.")
  initial!: number;

  @Has(() => [StressPeriodType], "In order of time.")
  path!: StressPeriod[];
}

@ObjectType("FittedEffect", { description: "How much a default speeds up the downgrades and defaults of others." })
class FittedEffectType implements FittedEffect {
  @Has(() => FittedValueType, "1 is no effect.")
  multiplier!: FittedValueType;

  @Has(() => LikelihoodRatioTestType, "Against a multiplier of 1.")
  test!: LikelihoodRatioTestType;

  @Has(() => Int, "Falls while the effect was active.")
  falls!: number;

  @Has(() => Float, "Obligor-years for which it was active.")
  years!: number;

  @Has(() => Float, "Years for which a default acts. It was given, not estimated.")
  duration!: number;

  @Has(() => Int, "How many distinct pairs, groups or sectors it was fitted to.")
  connections!: number;
}

@ObjectType("FitSample", { description: "What the window of a fit held." })
class FitSampleType {
  @Has(() => Int, "Those that had a live rating for any part of it.")
  obligors!: number;

  @Has(() => Float, "Obligor-years with a live rating.")
  years!: number;

  @Has(() => Int, "Upgrades, downgrades and defaults.")
  moves!: number;

  @Has(() => Int, "Downgrades and defaults.")
  falls!: number;

  @Has(() => Int, "Defaults alone.")
  defaults!: number;
}

@ObjectType("FitSource", { description: "The data that a fit came from. It stays when they are changed or deleted." })
class FitSourceType implements FitSource {
  @Has(() => ID, "The scale whose histories were read.")
  scale!: string;

  @Has(() => DateScalar, "Moves counted after this day.")
  from!: Day;

  @Has(() => DateScalar, "The last day on which moves counted.")
  to!: Day;

  @Has(() => Int, "Rating records on the scale up to `to`.")
  records!: number;

  @Has(
    () => String,
    "SHA-256 of those records, with the sectors if they were fitted. Equal digests mean equal histories.",
  )
  digest!: string;

  @Has(() => Int, "How many pairs were given in `links`.")
  listedLinks!: number;

  @MayHave(() => VersionReferenceType, "The model whose links were fitted.")
  linksOf?: VersionReferenceType;

  @MayHave(() => VersionReferenceType, "The portfolio whose guarantees were fitted.")
  guaranteesOf?: VersionReferenceType;

  @MayHave(() => VersionReferenceType, "The portfolio whose groups were fitted.")
  groupsOf?: VersionReferenceType;

  @Has(() => String, "The release of Obligo that made the fit.")
  programVersion!: string;
}

@ObjectType("ModelFit", {
  description: "A generator, a cycle and contagion, estimated together from rating histories.",
})
export class ModelFitType implements StoredFit {
  @Has(() => [String], "The rows and columns of `generator`.")
  ratings!: string[];

  @Has(() => [[Float]], "Rates at a stress of 1 with no effect active.")
  generator!: number[][];

  @Has(() => [String], "Ratings that nobody held. No name may start in one.")
  unobservedRatings!: string[];

  @Has(() => Float, "Comparable between fits to one window of one history.")
  logLikelihood!: number;

  @Has(() => Float, "Coverage of the intervals.")
  level!: number;

  @Has(() => Int, "The length of the cycle's periods.")
  periodMonths!: number;

  @MayHave(
    () => FittedCycleType,
    "Null if none was looked for, or if the test's statistic is below 1. The model then has no factor.",
  )
  cycle?: FittedCycle;

  @MayHave(() => LikelihoodRatioTestType, "Null if no cycle was looked for.")
  cycleTest?: LikelihoodRatioTestType;

  @MayHave(() => FittedEffectType, "Of `links` and `linksOf`. Stored as the model's `links`.")
  links?: FittedEffect;

  @MayHave(() => FittedEffectType, "Of a debtor's default on its guarantors. Stored as `guaranteeEffect`.")
  guarantees?: FittedEffect;

  @MayHave(() => FittedEffectType, "Of a default on the rest of its group. Stored as `groupEffect`.")
  groups?: FittedEffect;

  @MayHave(
    () => FittedEffectType,
    "Of a default on the rest of its sector. Stored as `sectorEffects` that do not compound.",
  )
  sectors?: FittedEffect;

  @Has(() => FitSampleType, "How much data there was.")
  sample!: JointFit["sample"];

  @Has(() => FitSourceType, "Which data it was.")
  source!: FitSource;

  @Has(() => [String], "What the data cannot tell, and what was set aside.")
  warnings!: Notice[];
}
