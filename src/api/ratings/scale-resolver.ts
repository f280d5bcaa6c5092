import DataLoader from "dataloader";
import { Args, ArgsType, Ctx, FieldResolver, ID, Int, Mutation, ObjectType, Query, Resolver, Root } from "type-graphql";
import type { Day } from "../../common/days.ts";
import { perRequest, type Context } from "../../services/context.ts";
import { coverages, type Coverage } from "../../services/ratings/events.ts";
import * as scales from "../../services/ratings/scales.ts";
import { connectionOf, PageArgs, pageRequest } from "../common/connection.ts";
import { Has, MayHave, Takes } from "../common/decorators.ts";
import { DateScalar, DateTimeScalar } from "../common/scalars.ts";

@ObjectType("RatingScale", { description: "The grades on which rating histories are kept." })
class RatingScaleType {
  @Has(() => ID, "Built in are sp-letter and sp-notch (for S&P and Fitch), moodys-letter and moodys-notch.")
  key!: string;

  @Has(() => [String], "From best to worst. The last one is default.")
  ratings!: string[];

  @Has(() => Boolean, "A built-in scale cannot be changed or deleted.")
  builtIn!: boolean;
}

@ObjectType("ScaleCoverage", { description: "The histories that are stored on one scale." })
class CoverageType implements Coverage {
  @Has(() => Int, "Obligors with a history.")
  obligorCount!: number;

  @Has(() => Int, "One for each obligor and day with a record.")
  eventCount!: number;

  @MayHave(() => DateScalar, "Of the earliest record.")
  firstDate?: Day;

  @MayHave(() => DateScalar, "Of the latest record.")
  lastDate?: Day;

  @MayHave(() => DateTimeScalar, "`firstDate` as a timestamp.")
  firstTime(@Root() coverage: Coverage) {
    return coverage.firstDate;
  }

  @MayHave(() => DateTimeScalar, "`lastDate` as a timestamp.")
  lastTime(@Root() coverage: Coverage) {
    return coverage.lastDate;
  }
}

const coverageLoader = perRequest((context) => new DataLoader((keys: readonly string[]) => coverages(context, keys)));

const RatingScaleConnection = connectionOf("RatingScale", RatingScaleType);

@ArgsType()
class ScaleListArgs extends PageArgs {
  @MayHave(() => String, "Only keys that contain this text, in any case.")
  search?: string;
}

@Resolver(() => RatingScaleType)
export class RatingScaleResolver {
  @Query(() => RatingScaleType, { nullable: true, description: "One rating scale." })
  ratingScale(@Ctx() context: Context, @Takes("key", () => ID, "Its key.") key: string) {
    return scales.findScale(context, key);
  }

  @Query(() => RatingScaleConnection, { description: "Rating scales by key." })
  ratingScales(@Ctx() context: Context, @Args(() => ScaleListArgs) args: ScaleListArgs) {
    return scales.listScales(context, args.search, pageRequest(args, context.limits));
  }

  @Mutation(() => RatingScaleType, {
    description: "Makes a scale, or changes one in a way that leaves the meaning of its stored records as it is.",
  })
  saveRatingScale(
    @Ctx() context: Context,
    @Takes("key", () => ID, "The scale's key.") key: string,
    @Takes("ratings", () => [String], "From best to worst, ending in default.") ratings: string[],
  ) {
    return scales.saveRatingScale(context, key, ratings);
  }

  @Mutation(() => Boolean, { description: "Deletes a scale, unless a calibration was estimated on it." })
  deleteRatingScale(
    @Ctx() context: Context,
    @Takes("key", () => ID, "The scale's key.") key: string,
    @Takes("withHistories", () => Boolean, "Delete its rating events too.", false) withHistories: boolean,
  ) {
    return scales.deleteRatingScale(context, key, withHistories);
  }

  @FieldResolver(() => [String], { description: "Labels that mean something else here than they usually do." })
  warnings(@Root() scale: scales.RatingScale) {
    return scales.scaleWarnings(scale.ratings);
  }

  @FieldResolver(() => CoverageType, { description: "What is stored on it, for choosing a window." })
  coverage(@Ctx() context: Context, @Root() scale: scales.RatingScale) {
    return coverageLoader(context).load(scale.key);
  }
}
