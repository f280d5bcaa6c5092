import { unitFor } from "../../format.ts";
import type { Risk } from "./queries.ts";

export interface Measure {
  field: "expectedLoss" | "valueAtRisk" | "expectedShortfall" | "economicCapital";
  label: string;
}

/** The confidence of Basel's formula, so that economic and regulatory capital can be compared. */
export const CAPITAL_LEVEL = 0.999;

export function measuresAt(levelText: string, capitalLevelText = levelText): Measure[] {
  return [
    { field: "expectedLoss", label: "Expected loss" },
    { field: "valueAtRisk", label: `Value at risk, ${levelText}` },
    { field: "expectedShortfall", label: `Expected shortfall, ${levelText}` },
    { field: "economicCapital", label: `Economic capital, ${capitalLevelText}` },
  ];
}

/** Both sides run on the same random numbers, so without contagion they agree to the last digit. */
export const hasContagion = ({ contagion }: Risk) => contagion.expectedLoss.difference.value !== 0;

export const lossUnit = ({ contagion, currency }: Risk) => unitFor(contagion.expectedShortfall.subject.value, currency);
