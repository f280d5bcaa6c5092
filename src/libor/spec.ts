// The Libor model as users write it. A list "per period" has one entry for each period, or a single one for all.
import type { Generator } from "../model/generator.ts";

/** Normal jumps at `rate` per year. */
export interface Merton {
  rate: number;
  mean: number;
  standardDeviation: number;
}

/** Normal inverse Gaussian, per year. */
export interface Nig {
  alpha: number;
  beta: number;
  delta: number;
}

/** The law of one driver during one period: the centred sum of up to three independent parts. */
export interface LevyPiece {
  /** Brownian, per year. */
  variance?: number;
  merton?: Merton;
  nig?: Nig;
}

export interface LiborClassSpec {
  rating: string;
  discountFactors: number[];
  recovery: number;
  /** Per period, one loading per driver. */
  spreadVolatility: number[][];
}

export interface LiborSpec {
  /** End dates of the periods, the first of which starts at 0. */
  tenor: number[];
  discountFactors: number[];
  generator: Generator;
  classes: LiborClassSpec[];
  drivers: { pieces: LevyPiece[] }[];
  /** Per period, one loading per driver. */
  volatility: number[][];
  stepsPerPeriod?: number;
  allowUnordered?: boolean;
}
