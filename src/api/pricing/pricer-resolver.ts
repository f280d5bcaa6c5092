import { Args, Ctx, FieldResolver, Float, ID, Query, Resolver, Root } from "type-graphql";
import type { Context } from "../../services/context.ts";
import { openPricer } from "../../services/pricing/open-pricer.ts";
import { pricersUnder, pricerWarnings, startingNames, type Pricer } from "../../services/pricing/pricer.ts";
import * as probabilities from "../../services/pricing/probabilities.ts";
import { MayTake, Takes } from "../common/decorators.ts";
import { EstimateType } from "../common/estimate.ts";
import { ScenarioInput } from "../models/scenario-input.ts";
import { NamedPricerArgs } from "./inputs.ts";
import { DefaultCorrelationType, DefaultTimePointType, PricedNameType, PricerType } from "./types.ts";

const TakesName = () => Takes("name", () => ID, "The name's id.");
const TakesHorizon = () => Takes("horizon", () => Float, "Years.");
const MayTakeNames = () => MayTake("names", () => [ID], "All, if omitted.");

@Resolver(() => PricerType)
export class PricerResolver {
  @Query(() => PricerType, {
    description:
      "Prices contracts on `names`. A name without a rating takes its stored one at `asOf` (today if omitted).",
  })
  pricer(@Ctx() context: Context, @Args(() => NamedPricerArgs) args: NamedPricerArgs) {
    return openPricer(context, args, args.names);
  }

  @FieldResolver(() => [PricerType], {
    description: "This pricer under each scenario, in order, on top of any scenario that it already has.",
  })
  under(
    @Ctx() context: Context,
    @Root() pricer: Pricer,
    @Takes("scenarios", () => [ScenarioInput], "Simulated ones share their random numbers.") scenarios: ScenarioInput[],
  ) {
    return pricersUnder(context, pricer, scenarios);
  }

  @FieldResolver(() => [String], { description: "From best to default. Alive and Default in a model without ratings." })
  ratings(@Root() pricer: Pricer) {
    return pricer.setting.network.ratings;
  }

  @FieldResolver(() => [String], {
    description:
      "What was assumed, mapped, brought in or left unused, and which of the selected fields rest on too few paths.",
  })
  warnings(@Ctx() context: Context, @Root() pricer: Pricer) {
    return pricerWarnings(context, pricer);
  }

  @FieldResolver(() => [PricedNameType], { description: "The names that a field covers when it is given none." })
  names(@Ctx() context: Context, @Root() pricer: Pricer) {
    return startingNames(context, pricer);
  }

  @FieldResolver(() => EstimateType, { description: "Probability that the name has defaulted by the horizon." })
  defaultProbability(
    @Ctx() context: Context,
    @Root() pricer: Pricer,
    @TakesName() name: string,
    @TakesHorizon() horizon: number,
  ) {
    return probabilities.defaultProbability(context, pricer, name, horizon);
  }

  @FieldResolver(() => [EstimateType], { description: "One entry per rating." })
  ratingDistribution(
    @Ctx() context: Context,
    @Root() pricer: Pricer,
    @TakesName() name: string,
    @TakesHorizon() horizon: number,
  ) {
    return probabilities.ratingDistribution(context, pricer, name, horizon);
  }

  @FieldResolver(() => [DefaultTimePointType], {
    description:
      "The joint law of the default time and the rating held before it: a row for each time and live rating.",
  })
  defaultTimeLaw(
    @Ctx() context: Context,
    @Root() pricer: Pricer,
    @TakesName() name: string,
    @Takes("times", () => [Float], "Years.") times: number[],
  ) {
    return probabilities.defaultTimeLaw(context, pricer, name, times);
  }

  @FieldResolver(() => EstimateType, { description: "Probability that all of `names` default." })
  jointDefaultProbability(
    @Ctx() context: Context,
    @Root() pricer: Pricer,
    @Takes("names", () => [ID], "Their ids.") names: string[],
    @TakesHorizon() horizon: number,
  ) {
    return probabilities.jointDefaultProbability(context, pricer, names, horizon);
  }

  @FieldResolver(() => [EstimateType], { description: "Entry k is the probability of exactly k defaults." })
  defaultCount(
    @Ctx() context: Context,
    @Root() pricer: Pricer,
    @TakesHorizon() horizon: number,
    @MayTakeNames() names?: string[],
  ) {
    return probabilities.defaultCount(context, pricer, horizon, names);
  }

  @FieldResolver(() => [DefaultCorrelationType], { description: "A row for each pair of the names." })
  defaultCorrelations(
    @Ctx() context: Context,
    @Root() pricer: Pricer,
    @TakesHorizon() horizon: number,
    @MayTakeNames() names?: string[],
  ) {
    return probabilities.defaultCorrelations(context, pricer, horizon, names);
  }
}
