// What the GraphQL type `Risk` reads from. Arguments arrive checked.
import type { Notice } from "../../common/notices.ts";
import type { Estimate, NameEstimate } from "../../numerics/estimate.ts";
import type { LoanPrice, LoanTerms } from "../../portfolio/changes/loan-price.ts";
import type { Bin, Binning } from "../../portfolio/measures/histogram.ts";
import type { Change, Measure } from "../../portfolio/measures/measures.ts";
import type { ContributionRequest } from "./simulation.ts";

export interface RiskReader {
  measure(measure: Measure): Promise<Estimate>;
  histogram(binning: Binning): Promise<Bin[]>;
  contributions(request: ContributionRequest): Promise<NameEstimate[]>;
  /** About the inputs, and about the measures that this request has asked for. */
  warnings(): Promise<Notice[]>;
  /** This risk against the same without effects. */
  contagion(): ComparisonReader;
  /** The same risk without guarantees against this one. */
  guaranteeSavings(): ComparisonReader;
}

/** Two risks on the same random numbers. */
export interface ComparisonReader {
  measure(measure: Measure): Promise<Change>;
  /** The subject's and the baseline's, on the same bins. */
  histograms(binning: Binning): Promise<Bin[][]>;
  warnings(): Promise<Notice[]>;
  /** Only where the subject is the baseline with loans added. */
  loanPrice?(terms: LoanTerms): Promise<LoanPrice>;
}
