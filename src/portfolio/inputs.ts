// What a risk calculation depends on. All of it is plain JSON, so it can be stored and repeated to the last bit.
import { checkBetween, checkFraction, checkPositiveTime } from "../common/checks.ts";
import type { Day } from "../common/days.ts";
import { badInput } from "../common/errors.ts";
import type { ModelSpec, Scenario } from "../model/spec.ts";

/** Below this, thresholds leave the range of the sampler's numbers. */
const FEWEST_DEGREES_OF_FREEDOM = 0.5;
const MOST_DEGREES_OF_FREEDOM = 1e6;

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
}

export type LossMode = "DEFAULT" | "MIGRATION";

export interface Copula {
  correlation: number;
  sectorCorrelation: number;
  degreesOfFreedom?: number;
  /** The confidence level at which importance sampling aims. */
  importanceLevel?: number;
}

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

export function checkLevel(field: string, level: number): number {
  if (checkFraction(field, level) > 0 && level < 1) return level;
  throw badInput(`${field} must lie strictly between 0 and 1, such as 0.99, but is ${level}.`);
}

export function checkRiskSettings({ copula, horizon }: RiskSettings): void {
  checkPositiveTime("horizon", horizon);
  if (!copula) return;
  checkFraction("copula.correlation", copula.correlation);
  checkFraction("copula.sectorCorrelation", copula.sectorCorrelation);
  if (copula.degreesOfFreedom !== undefined) {
    const field = "copula.degreesOfFreedom";
    checkBetween(field, copula.degreesOfFreedom, FEWEST_DEGREES_OF_FREEDOM, MOST_DEGREES_OF_FREEDOM);
  }
  if (copula.importanceLevel !== undefined) {
    checkBetween(
      "copula.importanceLevel",
      checkLevel("copula.importanceLevel", copula.importanceLevel),
      0.5,
      0.9999999,
    );
  }
}
