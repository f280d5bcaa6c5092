// The model as users write it: plain data that refers to things by name. docs/models.md gives the meanings.
import type { Generator } from "./generator.ts";

export interface LoadingSpec {
  on: string;
  weight: number;
}

export interface AffineSpec {
  constant?: number;
  loadings?: LoadingSpec[];
}

export interface FactorSpec {
  id: string;
  initial: number;
  meanReversion: number;
  level: number;
  volatility?: number;
  jumps?: LoadingSpec[];
}

export interface JumpSource {
  id: string;
  /** Jumps per year. */
  rate: number;
  meanSize: number;
}

export interface ZeroRate {
  time: number;
  rate: number;
}

export interface EffectSpec {
  generator?: Generator;
  multiplier?: number;
  addHazard?: number;
  transfer?: number;
}

export interface LinkSpec {
  source: string;
  target: string;
  when?: string[];
  effect: EffectSpec;
}

export interface ModelSpec {
  generator?: Generator;
  /** Ratings that nobody held in the generator's data. They would price as riskless, so no name may start in one. */
  unobservedRatings?: string[];
  factors?: FactorSpec[];
  jumpSources?: JumpSource[];
  clock?: AffineSpec;
  sectorClocks?: { sector: string; clock: AffineSpec }[];
  shortRate?: AffineSpec;
  discountCurve?: ZeroRate[];
  recovery?: number[];
  links?: LinkSpec[];
  guaranteeEffect?: EffectSpec;
  sectorEffects?: { sector: string; effect: EffectSpec }[];
}

export interface NameSpec {
  id: string;
  rating?: string;
  sector?: string;
  clock?: AffineSpec;
  /** One-year default probability, for a model without ratings: scales the clock by −ln(1 − pd). 1 is in default. */
  pd?: number;
  recovery?: number;
  notional?: number;
}

export interface GuaranteeSpec {
  guarantor: string;
  debtor: string;
  share?: number;
}

/** What a scenario can do to every name, or to some. */
export interface NameShock {
  clockScale?: number;
  notches?: number;
  recoveryShift?: number;
}

export interface Scenario extends NameShock {
  name?: string;
  downgradeScale?: number;
  contagionScale?: number;
  rateShift?: number;
  defaulted?: string[];
  sectorShocks?: (NameShock & { sector: string })[];
  obligorShocks?: (NameShock & { obligor: string })[];
  /** The factor starts at initial · scale + shift. */
  factorShocks?: { factor: string; scale?: number; shift?: number }[];
}
