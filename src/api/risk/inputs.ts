import { ArgsType, Float, InputType, Int } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Grouping } from "../../portfolio/groups.ts";
import type { LossMode } from "../../portfolio/inputs.ts";
import type { Binning } from "../../portfolio/measures/histogram.ts";
import type { RiskRequest } from "../../services/risk/inputs.ts";
import { enumOf, Has, MayHave } from "../common/decorators.ts";
import { NumericsInput } from "../common/estimate.ts";
import { DateScalar } from "../common/scalars.ts";
import { ModelInput } from "../models/inputs.ts";
import { CopulaInput } from "../models/parts.ts";

export const AS_OF = "The day from which times count and on which stored ratings are read. Today if omitted.";

export const LossModeEnum = enumOf<LossMode>("LossMode", "What counts as a loss.", {
  DEFAULT: "Exposure times loss given default, undiscounted.",
  MIGRATION:
    "Value at the horizon had the rating stayed, less value in the rating reached (recovery times exposure in default).",
});

export const GroupingEnum = enumOf<Grouping>("Grouping", "How positions are put together.", {
  OBLIGOR: "By who owes them.",
  SECTOR: "By the obligor's sector.",
  RATING: "By the obligor's rating on `asOf`, before any scenario.",
  GROUP: "By the group of connected clients. An obligor in no group is its own.",
});

@InputType({ description: "What to simulate for a portfolio." })
export class RiskInput implements RiskRequest {
  @Has(() => ModelInput, "How ratings move and obligors default.")
  model!: ModelInput;

  @MayHave(() => CopulaInput, "Replaces the model's copula.")
  copula?: CopulaInput;

  @MayHave(
    () => ModelInput,
    "Prices the cash flows left at the horizon, as bonds starting then, without contagion or guarantees. " +
      "`model` if omitted. Scenarios act on it too.",
  )
  revaluation?: ModelInput;

  @Has(() => LossModeEnum, "What counts as a loss.", "DEFAULT")
  mode!: LossMode;

  @Has(() => Float, "Years from `asOf`.", 1)
  horizon!: number;

  @MayHave(() => DateScalar, AS_OF)
  asOf?: Day;

  @MayHave(() => NumericsInput, "The number of paths and the seed.")
  numerics?: NumericsInput;
}

@ArgsType()
export class LevelArgs {
  @Has(() => Float, "The confidence level, as a fraction: 0.99.")
  level!: number;
}

@ArgsType()
export class LossArgs {
  @Has(() => Float, "An amount, in the portfolio's currency.")
  loss!: number;
}

@ArgsType()
export class BinningArgs implements Binning {
  @Has(() => Int, "How many bins of equal width, up to 1000.", 50)
  bins!: number;

  @MayHave(() => Float, "Where the first bin starts. The least simulated loss if omitted.")
  from?: number;

  @MayHave(() => Float, "Where the last bin ends. The greatest simulated loss if omitted.")
  to?: number;
}
