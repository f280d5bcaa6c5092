// Measures by name, for where a measure is a value and not a field.
import { badInput } from "../../common/errors.ts";
import { checkMeasure, type Measure } from "../../portfolio/measures/measures.ts";

const KINDS = {
  EXPECTED_LOSS: "expectedLoss",
  STANDARD_DEVIATION: "standardDeviation",
  VALUE_AT_RISK: "valueAtRisk",
  EXPECTED_SHORTFALL: "expectedShortfall",
  ECONOMIC_CAPITAL: "economicCapital",
  PROBABILITY_OF_LOSS_ABOVE: "probabilityOfLossAbove",
} as const;

export type MeasureName = keyof typeof KINDS;

export interface NamedMeasure {
  measure: MeasureName;
  level?: number;
  loss?: number;
}

export function measureNamed({ measure, level, loss }: NamedMeasure): Measure {
  const kind = KINDS[measure];
  const takesLevel = kind === "valueAtRisk" || kind === "expectedShortfall" || kind === "economicCapital";
  const takesLoss = kind === "probabilityOfLossAbove";
  if (!takesLevel && level !== undefined)
    throw badInput(`level does not apply to ${measure}. Leave it out.`, {
      reason: "DOES_NOT_APPLY",
      path: "level",
      values: { measure },
    });
  if (!takesLoss && loss !== undefined)
    throw badInput(`loss does not apply to ${measure}. Leave it out.`, {
      reason: "DOES_NOT_APPLY",
      path: "loss",
      values: { measure },
    });
  if (takesLevel) {
    if (level === undefined)
      throw badInput(`${measure} needs a level, such as 0.99.`, {
        reason: "MISSING",
        path: "level",
        values: { measure },
      });
    return checkMeasure({ kind, level });
  }
  if (!takesLoss) return { kind };
  if (loss === undefined)
    throw badInput(`${measure} needs a loss.`, { reason: "MISSING", path: "loss", values: { measure } });
  return { kind, loss };
}
