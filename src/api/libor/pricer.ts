import { Args, ArgsType, Ctx, FieldResolver, Float, ObjectType, Query, Resolver, Root } from "type-graphql";
import type { Context } from "../../services/context.ts";
import type { BondTerms, LiborPricer, OptionTerms, StripTerms } from "../../services/libor/pricer.ts";
import { openLiborPricer } from "../../services/libor/resolve-model.ts";
import { Has, MayHave, MayTake, Takes } from "../common/decorators.ts";
import { EstimateType, NumericsInput } from "../common/estimate.ts";
import { LiborModelInput } from "./inputs.ts";
import { LiborCurvePoint, LiborSafeguards } from "./results.ts";

export const LIBOR_NUMERICS = "The paths and seed of the one simulation that the pricer's fields share.";

@ArgsType()
class BondArgs implements BondTerms {
  @Has(() => String, "The issuer's class at time 0.")
  rating!: string;

  @Has(() => Float, "A tenor date.")
  maturity!: number;
}

@ArgsType()
class StripArgs implements StripTerms {
  @MayHave(() => String, "The issuer's class at time 0. If omitted, the contract is on the default-free rate.")
  rating?: string;

  @Has(() => Float, "The first fixing: 0 or a tenor date.")
  start!: number;

  @Has(() => Float, "The last payment: a later tenor date.")
  end!: number;
}

@ArgsType()
class OptionArgs extends StripArgs implements OptionTerms {
  @Has(() => Float, "A simply compounded rate per year.")
  strike!: number;
}

@ObjectType("LiborPricer", {
  description:
    "All times are tenor dates. `rating` is the issuer's at time 0; without one, a contract is on the default-free rate.",
})
export class LiborPricerType {}

@Resolver(() => LiborPricerType)
export class LiborPricerResolver {
  @Query(() => LiborPricerType, { description: "The rating based Levy Libor model." })
  liborPricer(
    @Ctx() context: Context,
    @Takes("model", () => LiborModelInput, "For a stored one, use `liborModel { pricer }`.") model: LiborModelInput,
    @MayTake("numerics", () => NumericsInput, LIBOR_NUMERICS) numerics?: NumericsInput,
  ) {
    return openLiborPricer(context, model, numerics);
  }

  @FieldResolver(() => EstimateType, {
    description: "The mean simulated payoff, which must come back to the class's input curve.",
  })
  simulatedBond(@Root() pricer: LiborPricer, @Args(() => BondArgs) terms: BondArgs) {
    return pricer.simulatedBond(terms);
  }

  @FieldResolver(() => EstimateType, { description: "Under the forward measure of `maturity`." })
  survival(@Root() pricer: LiborPricer, @Args(() => BondArgs) terms: BondArgs) {
    return pricer.survival(terms);
  }

  @FieldResolver(() => EstimateType, {
    description: "Premium per period of protection from the first tenor date, paid in advance.",
  })
  cdsPremium(@Root() pricer: LiborPricer, @Args(() => BondArgs) terms: BondArgs) {
    return pricer.cdsPremium(terms);
  }

  @FieldResolver(() => EstimateType, { description: "The periods from `start` to `end`. One period makes a caplet." })
  cap(@Root() pricer: LiborPricer, @Args(() => OptionArgs) terms: OptionArgs) {
    return pricer.price("CAP", terms);
  }

  @FieldResolver(() => EstimateType, { description: "The periods from `start` to `end`. One period makes a floorlet." })
  floor(@Root() pricer: LiborPricer, @Args(() => OptionArgs) terms: OptionArgs) {
    return pricer.price("FLOOR", terms);
  }

  @FieldResolver(() => EstimateType, {
    description: "Pays `strike` and receives the rate. One period makes a forward rate agreement.",
  })
  swap(@Root() pricer: LiborPricer, @Args(() => OptionArgs) terms: OptionArgs) {
    return pricer.price("SWAP", terms);
  }

  @FieldResolver(() => Float, { description: "The strike at which `swap` is worth nothing." })
  parSwapRate(@Root() pricer: LiborPricer, @Args(() => StripArgs) terms: StripArgs) {
    return pricer.parSwapRate(terms);
  }

  @FieldResolver(() => EstimateType, {
    nullable: true,
    description:
      "The flat Black volatility of the cap and the floor, on the class's own curve. Null if none gives their price.",
  })
  impliedVolatility(@Root() pricer: LiborPricer, @Args(() => OptionArgs) terms: OptionArgs) {
    return pricer.impliedVolatility(terms);
  }

  @FieldResolver(() => [LiborCurvePoint], {
    description: "Initial forward rates and spreads: the default-free curve, then each class from the best.",
  })
  curves(@Root() pricer: LiborPricer) {
    return pricer.curves();
  }

  @FieldResolver(() => LiborSafeguards, { description: "What kept the simulated curves valid." })
  safeguards(@Root() pricer: LiborPricer) {
    return pricer.safeguards();
  }

  @FieldResolver(() => [String], {
    description:
      "About the model, safeguards that acted enough to move prices, and selected fields that rest on too few paths.",
  })
  warnings(@Root() pricer: LiborPricer) {
    return pricer.warnings();
  }
}
