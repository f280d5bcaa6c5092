// What a risk calculation depends on. All of it is plain JSON, so it can be stored and repeated to the last bit.
import { checkLevel, checkPositiveTime } from "../common/checks.ts";
import type { Day } from "../common/days.ts";
import type { Notice } from "../common/notices.ts";
import { buildCopula, type Copula } from "../model/copula.ts";
import type { ModelSpec, Scenario } from "../model/spec.ts";

export { checkLevel, type Copula };

/** What is stored about an obligor. */
export interface StoredObligor {
  id: string;
  rating?: string;
  sector?: string;
}

export interface BookInputs {
  model: ModelSpec;
  /** A `Position[]`. As text, it passes between threads without holding up the sender. */
  positionsJson: string;
  /** A `StoredObligor[]`: what the positions leave out, and the names outside the book that links mention. */
  obligorsJson: string;
  asOf: Day;
  /** Replaces the model's. */
  copula?: Copula;
  /** About the stored book. Every result repeats them. */
  notices?: Notice[];
}

export type LossMode = "DEFAULT" | "MIGRATION";

export interface RiskSettings {
  copula?: Copula;
  mode: LossMode;
  horizon: number;
}

export interface RiskInputs extends BookInputs, RiskSettings {
  revaluation?: ModelSpec;
  paths: number;
  seed: number;
}

/** One of the calculations that share a `RiskInputs`, and with it their random numbers. */
export interface Variant {
  scenario?: Scenario;
  withoutGuarantees?: boolean;
}

export function checkRiskSettings({ copula, horizon }: RiskSettings): void {
  checkPositiveTime("horizon", horizon);
  if (copula) buildCopula("copula", copula);
}
