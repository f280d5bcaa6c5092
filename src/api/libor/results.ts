import { Float, ObjectType } from "type-graphql";
import type { CurveRow } from "../../libor/curve-rows.ts";
import type { ClassSafeguards, Safeguards } from "../../libor/safeguards.ts";
import { Has, MayHave } from "../common/decorators.ts";

@ObjectType({ description: "One period of one initial curve." })
export class LiborCurvePoint implements CurveRow {
  @MayHave(() => String, "Null on the default-free curve.")
  rating?: string;

  @Has(() => Float, "When the period's rate is fixed.")
  start!: number;

  @Has(() => Float, "When it is paid.")
  end!: number;

  @Has(() => Float, "The zero-coupon price for `end`.")
  discountFactor!: number;

  @Has(() => Float, "Simply compounded, per year.")
  forwardRate!: number;

  @Has(() => Float, "`forwardRate` less the default-free one.")
  spread!: number;

  @Has(() => Float, "Over the next better class, and compounded on top of its rate. `spreadVolatility` moves this.")
  interRatingSpread!: number;

  @Has(() => Float, "Per year, straight from this class: what the curves imply if no spread ever moves.")
  defaultIntensity!: number;
}

@ObjectType({ description: "What the safeguards did to one class, on average over paths and steps." })
class LiborClassSafeguards implements ClassSafeguards {
  @Has(() => String, "The class.")
  rating!: string;

  @Has(() => Float, "The scale on its spread volatility that kept prices above recovery. 1 is untouched.")
  damping!: number;

  @Has(() => Float, "The scale on its migration rates that kept intensities and spreads positive. 1 is untouched.")
  slowing!: number;

  @Has(() => Float, "What lifts to the recovery floor added to its bonds, as a share of the default-free price.")
  lift!: number;
}

@ObjectType({ description: "How far the simulation departed from the model as given." })
export class LiborSafeguards implements Safeguards {
  @Has(() => [LiborClassSafeguards], "Best first.")
  classes!: ClassSafeguards[];

  @Has(() => Float, "Of paths on which a price was lifted to its recovery floor.")
  flooredShare!: number;

  @Has(() => Float, "Of paths on which forward rates that began in order by rating lost that order.")
  unorderedShare!: number;

  @Has(() => Float, "Of paths on which a default intensity was negative in spite of slowing.")
  negativeIntensityShare!: number;

  @Has(() => Float, "Effective paths over all paths, under the forward measure that weights them most unevenly.")
  effectivePathShare!: number;
}
