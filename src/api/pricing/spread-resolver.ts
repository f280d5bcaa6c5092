import { Ctx, Float, ID, InputType, Mutation, Resolver } from "type-graphql";
import type { Context } from "../../services/context.ts";
import type { SpreadQuote } from "../../services/pricing/spread-fit.ts";
import { calibrateToSpreads } from "../../services/pricing/spreads.ts";
import { CalibrationType } from "../calibrations/types.ts";
import { Has, Takes } from "../common/decorators.ts";
import { NEW_VERSION_KEY } from "../common/versions.ts";
import { ModelInput } from "../models/inputs.ts";

@InputType({ description: "The par spread of a credit default swap on a name of some rating." })
class SpreadQuoteInput implements SpreadQuote {
  @Has(() => String, "A live rating of the model.")
  rating!: string;

  @Has(() => Float, "Years.")
  maturity!: number;

  @Has(() => Float, "A fraction a year: 0.01 for 100 basis points.")
  spread!: number;
}

@Resolver()
export class SpreadCalibrationResolver {
  @Mutation(() => CalibrationType, {
    description: "Scales each row of the model's generator so that quarterly CDS with accrued premium fit the quotes.",
  })
  calibrateToSpreads(
    @Ctx() context: Context,
    @Takes("key", () => ID, NEW_VERSION_KEY) key: string,
    @Takes("model", () => ModelInput, "The generator to scale, and the clock, rates and recovery to price with.")
    model: ModelInput,
    @Takes("quotes", () => [SpreadQuoteInput], "Fitted by least squares.") quotes: SpreadQuoteInput[],
    @Takes(
      "termStructure",
      () => Boolean,
      "Also gives each quoted rating a clock that steps at its maturities, so that every quote is met exactly.",
      false,
    )
    termStructure: boolean,
  ) {
    return calibrateToSpreads(context, key, model, quotes, termStructure);
  }
}
