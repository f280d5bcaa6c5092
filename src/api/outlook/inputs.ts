import { Float, ID, InputType } from "type-graphql";
import type { EvidenceSpec, SightingSpec } from "../../outlook/evidence.ts";
import type { HiddenSpec, Regime } from "../../outlook/hidden.ts";
import { Has, MayHave } from "../common/decorators.ts";

@InputType({ description: "One state that the times may be in." })
class RegimeInput implements Regime {
  @Has(() => Float, "Before any evidence. Those of all regimes sum to 1.")
  probability!: number;

  @Has(() => Float, "Scales every clock.")
  clockScale!: number;

  @Has(() => Float, "The market signal at t is signalDrift t plus a standard Brownian motion.", 0)
  signalDrift!: number;

  @MayHave(() => [Float], "The two shape parameters of the beta law of recoveries in this regime.")
  recoveryBeta?: number[];
}

@InputType({ description: "An unobserved state, fixed at time 0, that scales every clock. Give one of the two." })
export class HiddenStateInput implements HiddenSpec {
  @MayHave(() => [RegimeInput], "The states, of which one holds.")
  regimes?: RegimeInput[];

  @MayHave(() => Float, "Variance of a gamma-distributed scale with mean 1.")
  gammaVariance?: number;
}

@InputType({
  description:
    "All that is known of one name: `aliveAt` 0 is unobserved, before `now` is late news, after `now` is inside knowledge.",
})
class SightingInput implements SightingSpec {
  @Has(() => ID, "Which name.")
  name!: string;

  @MayHave(() => Float, "It had not defaulted by this time.")
  aliveAt?: number;

  @MayHave(() => Float, "The time of its default.")
  defaultedAt?: number;

  @MayHave(() => Float, "It defaulted at an unknown time up to this one, and after any `aliveAt`.")
  defaultedBy?: number;

  @MayHave(() => Float, "The fraction recovered after its default.")
  recovery?: number;
}

@InputType({
  description:
    "Times count from 0, when the names held their given ratings. A name with no sighting is alive at `now`.",
})
export class EvidenceInput implements EvidenceSpec {
  @Has(() => Float, "The time of the outlook.")
  now!: number;

  @MayHave(() => [SightingInput], "At most one for each name.")
  sightings?: SightingInput[];

  @MayHave(() => [Float], "Times of all defaults up to `now` among the names with no sighting, without saying whose.")
  unnamedDefaults?: number[];

  @MayHave(() => Float, "The market signal at `now`.")
  signal?: number;
}
