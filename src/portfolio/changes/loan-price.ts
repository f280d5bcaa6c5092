// The spread at which new loans earn a hurdle rate on the capital that they add to a book (RAROC):
// spread × amount × years = added expected loss + hurdle rate × added capital × years.
import { simulated, type Estimate } from "../../numerics/estimate.ts";
import { errorOf } from "../measures/path-values.ts";
import { measureChange, statisticOf, type Compared, type Measure } from "../measures/measures.ts";

export type CapitalMeasure = "EXPECTED_SHORTFALL" | "VALUE_AT_RISK";

export interface LoanTerms {
  /** The yearly return wanted on capital, above what it earns without risk. */
  hurdleRate: number;
  level: number;
  /** Capital is this less the expected loss. */
  capital: CapitalMeasure;
}

export interface Lending {
  /** Exposure at default. */
  amount: number;
  /** Each amount times the years to its maturity or the horizon, summed. */
  amountYears: number;
}

export interface LoanPrice {
  /** A fraction of the exposure at default, a year. It is the sum of the next two. */
  spread: Estimate;
  lossSpread: Estimate;
  capitalSpread: Estimate;
  expectedLoss: Estimate;
  capital: Estimate;
  exposureAtDefault: number;
  years: number;
}

const MEAN: Measure = { kind: "expectedLoss" };

export const tailMeasureOf = ({ capital, level }: LoanTerms): Measure => ({
  kind: capital === "VALUE_AT_RISK" ? "valueAtRisk" : "expectedShortfall",
  level,
});

export function priceLoan(input: Compared & { terms: LoanTerms; lending: Lending }): LoanPrice {
  const { terms, lending } = input;
  const [mean, tail] = [MEAN, tailMeasureOf(terms)].map((measure) => differenceOf(input, measure));
  /** ofMean × the added mean + ofTail × the added tail measure. */
  const mix = (ofMean: number, ofTail: number): Estimate => {
    const influences = mean.influences.map((own, path) => ofMean * own + ofTail * tail.influences[path]);
    const widening = Math.abs(ofMean) * mean.widening + Math.abs(ofTail) * tail.widening;
    const error = Math.hypot(errorOf(input.subject, influences), widening);
    const warning = (ofMean !== 0 && mean.warning) || (ofTail !== 0 && tail.warning);
    return { ...simulated(ofMean * mean.value + ofTail * tail.value, error), ...(warning && { warning }) };
  };
  const [perLoss, perCapital] = [1 / lending.amountYears, terms.hurdleRate / lending.amount];
  return {
    spread: mix(perLoss - perCapital, perCapital),
    lossSpread: mix(perLoss, 0),
    capitalSpread: mix(-perCapital, perCapital),
    expectedLoss: mix(1, 0),
    capital: mix(-1, 1),
    exposureAtDefault: lending.amount,
    years: lending.amountYears / lending.amount,
  };
}

/** With each path's influence on it, and what rare events add to its error. */
function differenceOf(compared: Compared, measure: Measure) {
  const { value, standardError, warning } = measureChange({ ...compared, measure }).difference;
  const theirs = statisticOf(compared.baseline, measure).influences;
  const influences = statisticOf(compared.subject, measure).influences.map((own, path) => own - theirs[path]);
  const widening = warning
    ? Math.sqrt(Math.max(0, standardError ** 2 - errorOf(compared.subject, influences) ** 2))
    : 0;
  return { value, warning, influences, widening };
}
