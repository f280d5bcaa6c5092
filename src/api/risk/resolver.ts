import { Args, Ctx, FieldResolver, Int, Resolver, Root, type ClassType } from "type-graphql";
import { checkNonNegative } from "../../common/checks.ts";
import type { Grouping } from "../../portfolio/groups.ts";
import { checkLevel } from "../../portfolio/inputs.ts";
import { checkBinning } from "../../portfolio/measures/histogram.ts";
import { checkMeasure, type Measure } from "../../portfolio/measures/measures.ts";
import type { Context } from "../../services/context.ts";
import type { Portfolio } from "../../services/portfolios/portfolios.ts";
import { portfolioRisk } from "../../services/risk/portfolio-risk.ts";
import type { ComparisonReader, RiskReader } from "../../services/risk/reader.ts";
import { MayTake, Takes } from "../common/decorators.ts";
import { EstimateType, NameEstimateType } from "../common/estimate.ts";
import { ScenarioInput } from "../models/scenario-input.ts";
import { PortfolioType } from "../portfolios/types.ts";
import { BinningArgs, GroupingEnum, LevelArgs, LossArgs, RiskInput } from "./inputs.ts";
import { ComparedLossBinType, LossBinType, MeasureChangeType, RiskComparisonType, RiskType } from "./types.ts";

interface Measured {
  measure(measure: Measure): Promise<unknown>;
}

/** The resolver of the measures, as fields of `owner` that give a `result`. */
function measuresOf(owner: ClassType, result: ClassType): ClassType {
  @Resolver(() => owner)
  class MeasureResolver {
    @FieldResolver(() => result, { description: "The mean loss." })
    expectedLoss(@Root() root: Measured) {
      return root.measure({ kind: "expectedLoss" });
    }

    @FieldResolver(() => result, { description: "Of the loss: the unexpected loss." })
    standardDeviation(@Root() root: Measured) {
      return root.measure({ kind: "standardDeviation" });
    }

    @FieldResolver(() => result, { description: "The least loss that is not exceeded with probability `level`." })
    valueAtRisk(@Root() root: Measured, @Args(() => LevelArgs) { level }: LevelArgs) {
      return root.measure(checkMeasure({ kind: "valueAtRisk", level }));
    }

    @FieldResolver(() => result, {
      description: "The mean of the worst 1 - `level` of outcomes, splitting an atom at the boundary.",
    })
    expectedShortfall(@Root() root: Measured, @Args(() => LevelArgs) { level }: LevelArgs) {
      return root.measure(checkMeasure({ kind: "expectedShortfall", level }));
    }

    @FieldResolver(() => result, { description: "Value at risk less expected loss." })
    economicCapital(@Root() root: Measured, @Args(() => LevelArgs) { level }: LevelArgs) {
      return root.measure(checkMeasure({ kind: "economicCapital", level }));
    }

    @FieldResolver(() => result, { description: "Of losing strictly more than `loss`." })
    probabilityOfLossAbove(@Root() root: Measured, @Args(() => LossArgs) { loss }: LossArgs) {
      return root.measure({ kind: "probabilityOfLossAbove", loss });
    }
  }
  return MeasureResolver;
}

export const RiskMeasureResolver = measuresOf(RiskType, EstimateType);
export const ComparedMeasureResolver = measuresOf(RiskComparisonType, MeasureChangeType);

@Resolver(() => PortfolioType)
export class PortfolioRiskResolver {
  @FieldResolver(() => RiskType, { description: "The distribution of the loss by a horizon, by simulation." })
  risk(
    @Ctx() context: Context,
    @Root() portfolio: Portfolio,
    @Takes("input", () => RiskInput, "The model, the horizon and what counts as a loss.") input: RiskInput,
    @MayTake("scenario", () => ScenarioInput, "A stress, on the same random numbers.") scenario?: ScenarioInput,
  ): Promise<RiskReader> {
    return portfolioRisk(context, portfolio, input, scenario);
  }
}

@Resolver(() => RiskType)
export class RiskResolver {
  @FieldResolver(() => [NameEstimateType], {
    description:
      "Shares of expected shortfall, largest first. All of them sum to it. Positions in no group fall under Unassigned.",
  })
  contributions(
    @Root() risk: RiskReader,
    @Args(() => LevelArgs) { level }: LevelArgs,
    @Takes("by", () => GroupingEnum, "What to share it among.") by: Grouping,
    @MayTake("first", () => Int, "Only this many of the largest.") first?: number,
  ) {
    return risk.contributions({
      level: checkLevel("level", level),
      by,
      first: first && checkNonNegative("first", first),
    });
  }

  @FieldResolver(() => [LossBinType], { description: "For plotting. A loss that is certain makes one bin." })
  histogram(@Root() risk: RiskReader, @Args(() => BinningArgs) binning: BinningArgs) {
    return risk.histogram(checkBinning(binning));
  }

  @FieldResolver(() => RiskComparisonType, {
    description: "This risk against a baseline with no effects: `share` is the part of a measure due to contagion.",
  })
  contagion(@Root() risk: RiskReader) {
    return risk.contagion();
  }

  @FieldResolver(() => RiskComparisonType, {
    description:
      "The book with no guarantees, against this risk as the baseline: `difference` is what the guarantees save, " +
      "net of the contagion that they bring, and `share` the part of the unguaranteed measure.",
  })
  guaranteeSavings(@Root() risk: RiskReader) {
    return risk.guaranteeSavings();
  }

  @FieldResolver(() => [String], {
    description:
      "What was assumed or left unused, and which of the measures asked for beside it rest on too few paths.",
  })
  warnings(@Root() risk: RiskReader) {
    return risk.warnings();
  }
}

@Resolver(() => RiskComparisonType)
export class RiskComparisonResolver {
  @FieldResolver(() => [ComparedLossBinType], { description: "Both histograms, on the same bins." })
  async histogram(@Root() comparison: ComparisonReader, @Args(() => BinningArgs) binning: BinningArgs) {
    const [subject, baseline] = await comparison.histograms(checkBinning(binning));
    return subject.map((bin, place) => ({
      ...bin,
      baselineProbability: baseline[place].probability,
      baselineProbabilityAbove: baseline[place].probabilityAbove,
    }));
  }
}
