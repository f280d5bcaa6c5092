// Name i's asset return is √ρ Z + √(1 − ρ) ε_i, where ρ and Z are its sector's, and
// Z = √sectorCorrelation · (the factor that all sectors share) + √(1 − sectorCorrelation) · (the sector's own).
// Under Student's t, all returns are divided by one √(χ²/ν). Li (2000), "On default correlation".
import { checkBetween, checkFraction, checkLabel, checkLevel, checkPositive, indexDistinct } from "../common/checks.ts";
import { LARGEST_PARAMETER } from "./factors.ts";
import type { CopulaSpec, RecoveryRiskSpec } from "./spec.ts";

/** Below this, thresholds leave the range of the sampler's numbers. */
const FEWEST_DEGREES_OF_FREEDOM = 0.5;
const MOST_DEGREES_OF_FREEDOM = 1e6;

export interface Copula extends CopulaSpec {
  sectorCorrelation: number;
  /** The value at which a scenario has fixed the factor that all sectors share. */
  commonFactor?: number;
}

export type RecoveryRisk = Required<RecoveryRiskSpec>;

export function buildCopula(field: string, spec: CopulaSpec): Copula {
  const { correlation, sectorCorrelation = 1, degreesOfFreedom, importanceLevel, sectors } = spec;
  checkFraction(`${field}.correlation`, correlation);
  checkFraction(`${field}.sectorCorrelation`, sectorCorrelation);
  if (degreesOfFreedom !== undefined) {
    checkBetween(`${field}.degreesOfFreedom`, degreesOfFreedom, FEWEST_DEGREES_OF_FREEDOM, MOST_DEGREES_OF_FREEDOM);
  }
  if (importanceLevel !== undefined) {
    checkBetween(`${field}.importanceLevel`, checkLevel(`${field}.importanceLevel`, importanceLevel), 0.5, 0.9999999);
  }
  const own = sectors?.map((entry, index) => ({
    sector: checkLabel(`${field}.sectors[${index}].sector`, entry.sector),
    correlation: checkFraction(`${field}.sectors[${index}].correlation`, entry.correlation),
  }));
  indexDistinct(`${field}.sectors`, own?.map(({ sector }) => sector) ?? []);
  return { correlation, sectorCorrelation, degreesOfFreedom, importanceLevel, sectors: own };
}

/** A function from a sector to the asset correlation of its names. */
export function assetCorrelations({ correlation, sectors = [] }: Copula): (sector: string | undefined) => number {
  const own = new Map<string | undefined, number>(sectors.map((entry) => [entry.sector, entry.correlation]));
  return (sector) => own.get(sector) ?? correlation;
}

export function buildRecoveryRisk({ concentration, correlation = 0 }: RecoveryRiskSpec): RecoveryRisk {
  const field = "model.recoveryRisk.concentration";
  return {
    concentration: checkBetween(field, checkPositive(field, concentration), 0, LARGEST_PARAMETER),
    correlation: checkFraction("model.recoveryRisk.correlation", correlation),
  };
}
