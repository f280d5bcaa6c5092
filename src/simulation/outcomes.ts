// The one interface from a model to paths of outcomes.
import type { Network } from "../model/network.ts";

export interface SimulationRequest {
  /** With the links of its guarantees. */
  network: Network;
  /**
   * The same names in the same order, before any scenario. Random numbers follow from it alone, so requests that share
   * it differ on a path only where their rates make them.
   */
  reference: Network;
  /** Names from this place on were added to a book, and leave the random numbers of those before them as they were. */
  firstAdded?: number;
  horizon: number;
  /** Whether moves between live ratings are wanted. */
  migrations: boolean;
  /** Whether the rating from which each name defaults is wanted. If not, any rating may stand for it. */
  lastRatings: boolean;
  /** Per name, 1 if the time of its default is wanted. If not, any time may stand for it. */
  timed: Uint8Array;
  /** The times before the horizon that those are set against. */
  dates: number[];
  /** Per name of the reference, what importance sampling takes its default to lose. */
  exposures: Float64Array;
}

/** What happened on one path. Names that began in default count too. */
export interface Outcomes {
  defaultCount: number;
  readonly defaulters: Int32Array;
  readonly defaultTimes: Float64Array;
  readonly lastRatings: Uint8Array;
  /** Survivors whose rating at the horizon may differ from their first. */
  moveCount: number;
  readonly movers: Int32Array;
  readonly newRatings: Uint8Array;
  /** The path's probability over the probability with which it was drawn. */
  weight: number;
}

export interface Simulation {
  /** Of the last path. */
  readonly outcomes: Outcomes;
  /** A path depends on the seed and its number alone. The name at the place `defaulter`, if any, defaults at time 0. */
  run(seed: number, path: number, defaulter?: number): void;
  /** The last path again, without the link at this place in the network. Not every simulation can. */
  rerunWithoutLink?(seed: number, path: number, link: number): void;
  /** The copula's factor for a name's sector on the last path, or 0 without a copula. */
  commonFactorOf(name: number): number;
}

export const emptyOutcomes = (defaults: number, moves: number): Outcomes => ({
  defaultCount: 0,
  defaulters: new Int32Array(defaults),
  defaultTimes: new Float64Array(defaults),
  lastRatings: new Uint8Array(defaults),
  moveCount: 0,
  movers: new Int32Array(moves),
  newRatings: new Uint8Array(moves),
  weight: 1,
});
