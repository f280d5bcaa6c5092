// The model as users write it: plain data that refers to things by name. docs/models.md gives the meanings.
import type { Generator } from "./generator.ts";
import type { NameQuoteSpec } from "./quotes.ts";
import type { TermStructureSpec } from "./term-structures.ts";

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
  /** Years from the default that set it off. For ever if omitted. */
  duration?: number;
}

export interface SectorEffectSpec {
  sector: string;
  effect: EffectSpec;
  /** If false, it acts once however many defaults set it off. True if omitted. */
  compounds?: boolean;
}

export interface CopulaSpec {
  /** Of the asset returns of two names in one sector. */
  correlation: number;
  /** Of two sectors' common factors. 1 if omitted. */
  sectorCorrelation?: number;
  /** Student's t. Gaussian if omitted. */
  degreesOfFreedom?: number;
  /** The confidence level at which importance sampling aims. */
  importanceLevel?: number;
  /** Sectors whose asset correlation is not `correlation`. */
  sectors?: { sector: string; correlation: number }[];
}

export interface RecoveryRiskSpec {
  /** The sum of the beta law's shape parameters. */
  concentration: number;
  /** With the common factor of the obligor's sector. 0 if omitted. */
  correlation?: number;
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
  sectorEffects?: SectorEffectSpec[];
  groupEffect?: EffectSpec;
  /** Scales downgrade and default rates, on top of the clock. 1 if omitted. */
  stress?: AffineSpec;
  copula?: CopulaSpec;
  recoveryRisk?: RecoveryRiskSpec;
  /** Each quoted name's clock is fitted to its own par spreads. */
  quotes?: NameQuoteSpec[];
  /** From `calibrateToSpreads`, with the generator that they were fitted on. */
  termStructures?: TermStructureSpec[];
}

export interface NameSpec {
  id: string;
  rating?: string;
  sector?: string;
  /** Its group of connected clients, for `groupEffect`. */
  group?: string;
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
  /** Years. A later default of the debtor does not set off `guaranteeEffect`. */
  until?: number;
  /** From 0 to 1: how much of `guaranteeEffect` the guarantor takes, in the sense of `contagionScale`. 1 if omitted. */
  scale?: number;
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
  /** Fixes the copula's factor that all sectors share, in standard deviations. Below 0 is a bad year. */
  commonFactor?: number;
  defaulted?: string[];
  sectorShocks?: (NameShock & { sector: string })[];
  obligorShocks?: (NameShock & { obligor: string })[];
  /** The factor starts at initial · scale + shift. */
  factorShocks?: { factor: string; scale?: number; shift?: number }[];
}
