// Several measures of one scenario in one task.
import type { LossDistribution } from "../../portfolio/measures/distribution.ts";
import { measureChange, measureRisk, type Compared, type Measure } from "../../portfolio/measures/measures.ts";
import type { Stake } from "../../portfolio/measures/stakes.ts";
import { tailWarnings } from "../../portfolio/measures/tail-warnings.ts";

export function measureAll(input: { distribution: LossDistribution; measures: Measure[]; stake: Stake }) {
  const { distribution, measures, stake } = input;
  return measures.map((measure) => ({
    estimate: measureRisk({ distribution, measure, stake }),
    warning: tailWarnings({ distribution, measures: [measure] }).at(0),
  }));
}

export function compareAll({ measures, ...compared }: Compared & { measures: Measure[] }) {
  return measures.map((measure) => measureChange({ ...compared, measure }));
}
