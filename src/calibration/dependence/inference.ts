// What every estimator of dependence reports beside its estimate. `level` is an interval's coverage, such as 0.95.
import { caution, type Notice } from "../../common/notices.ts";
import { toDigits } from "../../common/numbers.ts";
import { normalCdf, normalQuantile } from "../../numerics/normal.ts";

/** With its two-sided interval, where there is one. */
export interface FittedValue {
  value: number;
  lower?: number;
  upper?: number;
}

/** Against the same model, fitted again without one part. */
export interface LikelihoodRatioTest {
  /** Twice the gain in log-likelihood. */
  statistic: number;
  pValue: number;
}

/** A p-value above this is no evidence. */
export const SIGNIFICANCE = 0.05;
const ENOUGH_YEARS = 15;

/** Standard deviations on each side of an estimate. */
export const criticalValue = (level: number) => normalQuantile((1 + level) / 2);

/** √(2 × the loss of log-likelihood). It is nearly linear in a parameter, and is `criticalValue` at an interval's end. */
export const rootDeviance = (best: number, other: number) => Math.sqrt(2 * Math.max(0, best - other));

/** By χ² with one degree of freedom. */
export function likelihoodRatioTest(full: number, reduced: number): LikelihoodRatioTest {
  const root = rootDeviance(full, reduced);
  return { statistic: root ** 2, pValue: 2 * normalCdf(-root) };
}

/** Wald's interval, from the logarithm of an estimate and the variance of that logarithm. */
export function waldOnLogarithm(logarithm: number, variance: number | undefined, level: number): FittedValue {
  const value = Math.exp(logarithm);
  const ratio = Math.exp(criticalValue(level) * Math.sqrt(variance ?? NaN));
  return Number.isFinite(value * ratio) ? { value, lower: value / ratio, upper: value * ratio } : { value };
}

export function shortHistoryWarnings(years: number): Notice[] {
  if (years > ENOUGH_YEARS - 0.01) return [];
  return [
    caution(
      `The data cover only ${toDigits(years, 3)} years. Under ${ENOUGH_YEARS} years they may hold no deep ` +
        "recession, and dependence tends to come out too low.",
      { reason: "SHORT_HISTORY", values: { years, enough: ENOUGH_YEARS } },
    ),
  ];
}
