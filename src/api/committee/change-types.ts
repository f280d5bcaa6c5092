import { ArgsType, Float, Int, ObjectType } from "type-graphql";
import type { Day } from "../../common/days.ts";
import type { Notice } from "../../common/notices.ts";
import type { Estimate } from "../../numerics/estimate.ts";
import type { CapitalMeasure, LoanPrice, LoanTerms } from "../../portfolio/changes/loan-price.ts";
import type { ChangeCause } from "../../portfolio/changes/steps.ts";
import type { ChangeReport, ChangeRequest, RiskChange, RiskFigures } from "../../services/committee/change-since.ts";
import { enumOf, Has } from "../common/decorators.ts";
import { EstimateType } from "../common/estimate.ts";
import { DateScalar } from "../common/scalars.ts";
import { RiskInput } from "../risk/inputs.ts";

const ChangeCauseEnum = enumOf<ChangeCause>(
  "ChangeCause",
  "Positions are matched by id. Those without one are matched within their obligor, by maturity and then exposure.",
  {
    REPAID: "Positions that have left the book or matured.",
    NEW: "Positions that have joined it. An obligor that was there keeps its earlier rating.",
    EXPOSURE: "Drawn and undrawn amounts, and conversion factors.",
    RATING: "Ratings and pds, also those of guarantors.",
    SECURITY: "Recoveries, collateral and guarantees.",
    OTHER: "All the rest: maturities, sectors, groups and the passing of time.",
  },
);

const CapitalMeasureEnum = enumOf<CapitalMeasure>("CapitalMeasure", "Capital is this less the expected loss.", {
  EXPECTED_SHORTFALL: "The mean of the tail.",
  VALUE_AT_RISK: "As in `economicCapital`. What one loan adds to it needs far more paths.",
});

@ArgsType()
export class ChangeArgs implements ChangeRequest {
  @Has(() => Int, "The earlier version of this portfolio.")
  version!: number;

  @Has(() => RiskInput, "One model for both versions. Each is taken at its reporting date, so `asOf` is refused.")
  input!: RiskInput;

  @Has(() => Float, "Of the expected shortfall, as a fraction: 0.99.")
  level!: number;
}

@ObjectType("RiskFigures", { description: "A book's main figures, or the changes in them." })
export class RiskFiguresType implements RiskFigures {
  @Has(() => EstimateType, "The mean loss.")
  expectedLoss!: Estimate;

  @Has(() => EstimateType, "At the level that was asked for.")
  expectedShortfall!: Estimate;

  @Has(() => Float, "Of the live positions.")
  exposureAtDefault!: number;
}

@ObjectType("RiskChange", { description: "What one cause adds to a book's figures, after the causes before it." })
export class RiskChangeType extends RiskFiguresType implements RiskChange {
  @Has(() => ChangeCauseEnum, "What this step changes.")
  cause!: ChangeCause;

  @Has(() => Int, "The positions that it changes. The passing of time counts none.")
  positionCount!: number;

  @Has(() => RiskFiguresType, "The book's figures after this step.")
  after!: RiskFigures;
}

@ObjectType("ChangeReport", { description: "From an earlier version of a book to a later one." })
export class ChangeReportType implements ChangeReport {
  @Has(() => DateScalar, "The day at which the earlier version is taken.")
  startDate!: Day;

  @Has(() => DateScalar, "The day at which the later version is taken.")
  endDate!: Day;

  @Has(() => RiskFiguresType, "The earlier version's. They agree with its own `risk` within their errors.")
  start!: RiskFigures;

  @Has(() => RiskFiguresType, "The later version's, as `risk` gives them at `endDate`.")
  end!: RiskFigures;

  @Has(() => RiskFiguresType, "end - start, which is the sum of the steps.")
  total!: RiskFigures;

  @Has(() => [RiskChangeType], "One for each cause, in order.")
  steps!: RiskChange[];

  @Has(() => [String], "What was assumed, and which figures rest on too few paths.")
  warnings!: Notice[];
}

@ArgsType()
export class LoanTermsArgs implements LoanTerms {
  @Has(() => Float, "The yearly return wanted on capital, above the risk-free rate, as a fraction: 0.1.")
  hurdleRate!: number;

  @Has(() => Float, "The confidence level of the capital, as a fraction: 0.999.")
  level!: number;

  @Has(() => CapitalMeasureEnum, "What capital covers.", "EXPECTED_SHORTFALL")
  capital!: CapitalMeasure;
}

@ObjectType("LoanPrice", { description: "What new loans must earn above funding and costs. Nothing is discounted." })
export class LoanPriceType implements LoanPrice {
  @Has(() => EstimateType, "lossSpread + capitalSpread: a fraction of the exposure at default, a year.")
  spread!: Estimate;

  @Has(() => EstimateType, "expectedLoss / (exposureAtDefault × years)")
  lossSpread!: Estimate;

  @Has(() => EstimateType, "hurdleRate × capital / exposureAtDefault")
  capitalSpread!: Estimate;

  @Has(() => EstimateType, "What the loans add to the book's, contagion included.")
  expectedLoss!: Estimate;

  @Has(() => EstimateType, "What the loans add to the book's.")
  capital!: Estimate;

  @Has(() => Float, "Of the added positions.")
  exposureAtDefault!: number;

  @Has(() => Float, "Their mean time to maturity or to the horizon, whichever is first.")
  years!: number;
}
