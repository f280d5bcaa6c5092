import { Float, ID, InputType, Int, ObjectType } from "type-graphql";
import type { NameShock, Scenario } from "../../model/spec.ts";
import { Has, MayHave } from "../common/decorators.ts";
import { Part } from "./parts.ts";

@InputType()
@ObjectType()
abstract class NameShockInput implements NameShock {
  @Has(() => Float, "Scales the clock.", 1)
  clockScale!: number;

  @Has(() => Int, "Moves down this many ratings (up if negative), never into default.", 0)
  notches!: number;

  @Has(() => Float, "Added to the recovery, which stays within 0 and 1.", 0)
  recoveryShift!: number;
}

@Part("SectorShock", "A shock to the names of one sector, on top of the scenario's shocks to all.")
class SectorShockInput extends NameShockInput {
  @Has(() => String, "The sector.")
  sector!: string;
}

@Part("ObligorShock", "A shock to one name, on top of those to its sector and to all.")
class ObligorShockInput extends NameShockInput {
  @Has(() => ID, "The name's id.")
  obligor!: string;
}

@Part("FactorShock", "Starts a factor at initial times `scale` plus `shift`. A discount curve is fitted anew.")
class FactorShockInput {
  @Has(() => ID, "The factor's id.")
  factor!: string;

  @Has(() => Float, "Scales the starting value.", 1)
  scale!: number;

  @Has(() => Float, "Added to the starting value, after `scale`.", 0)
  shift!: number;
}

@Part("Scenario", "A what-if: changes to the model and the names. With no fields it changes nothing.")
export class ScenarioInput implements Scenario {
  @MayHave(() => String, "A label for results.")
  name?: string;

  @Has(() => Float, "Scales every clock.", 1)
  clockScale!: number;

  @Has(() => Float, "Scales the downgrade and default rates of every generator.", 1)
  downgradeScale!: number;

  @Has(
    () => Float,
    "Linear in each effect: a multiplier m becomes 1 + scale (m - 1), and a generator likewise. Rates stop at zero.",
    1,
  )
  contagionScale!: number;

  @Has(() => Float, "Added to every recovery, which stays within 0 and 1.", 0)
  recoveryShift!: number;

  @Has(() => Float, "Added to the short rate, after any curve is fitted.", 0)
  rateShift!: number;

  @MayHave(
    () => Float,
    "Fixes the copula's factor that all sectors share, in standard deviations. Below 0 is a bad year.",
  )
  commonFactor?: number;

  @Has(() => Int, "Moves every live name down this many ratings (up if negative), never into default.", 0)
  notches!: number;

  @MayHave(() => [ID], "Obligors that default at time 0.")
  defaulted?: string[];

  @MayHave(() => [SectorShockInput], "Shocks to single sectors.")
  sectorShocks?: SectorShockInput[];

  @MayHave(() => [ObligorShockInput], "Shocks to single names.")
  obligorShocks?: ObligorShockInput[];

  @MayHave(() => [FactorShockInput], "Shocks to the starting values of factors.")
  factorShocks?: FactorShockInput[];
}
