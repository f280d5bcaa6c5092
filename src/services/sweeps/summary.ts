// All the measures of one scenario's rows, in one task.
import type { Estimate } from "../../numerics/estimate.ts";
import type { LossDistribution } from "../../portfolio/measures/distribution.ts";
import { measureChange, measureRisk, tailWarnings, type Measure } from "../../portfolio/measures/measures.ts";

export interface Figures {
  value: number;
  standardError: number;
  baseValue?: number;
  change?: number;
  changeStandardError?: number;
  relativeChange?: number;
  relativeChangeStandardError?: number;
  warning?: string;
}

interface SummaryInput {
  subject: LossDistribution;
  baseline?: LossDistribution;
  measures: Measure[];
}

const ownFigures = ({ value, standardError }: Estimate) => ({ value, standardError });

export function summarise({ subject, baseline, measures }: SummaryInput): Figures[] {
  return measures.map((measure) => {
    const [warning] = tailWarnings({ distribution: subject, measures: [measure] });
    if (!baseline) return { ...ownFigures(measureRisk({ distribution: subject, measure })), warning };
    const compared = measureChange({ subject, baseline, measure });
    return {
      ...ownFigures(compared.subject),
      baseValue: compared.baseline.value,
      change: compared.difference.value,
      changeStandardError: compared.difference.standardError,
      relativeChange: compared.relativeChange?.value,
      relativeChangeStandardError: compared.relativeChange?.standardError,
      warning,
    };
  });
}
