// Several measures of one scenario in one task.
import type { LossDistribution } from "../../portfolio/measures/distribution.ts";
import { measureChange, measureRisk, tailWarnings, type Measure } from "../../portfolio/measures/measures.ts";

export function measureAll({ distribution, measures }: { distribution: LossDistribution; measures: Measure[] }) {
  return measures.map((measure) => ({
    estimate: measureRisk({ distribution, measure }),
    warning: tailWarnings({ distribution, measures: [measure] }).at(0),
  }));
}

export function compareAll(input: { subject: LossDistribution; baseline: LossDistribution; measures: Measure[] }) {
  const { subject, baseline, measures } = input;
  return measures.map((measure) => measureChange({ subject, baseline, measure }));
}
