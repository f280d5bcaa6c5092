/** Hears of every change of rating after time 0, in order of time. Returning true ends the path there. */
export type MoveListener = (time: number, name: number, from: number, to: number) => boolean | void;

/** Hears of a name that ends a path in default, or in another rating than it began in. */
export interface OutcomeListener {
  recordDefault(name: number, time: number, lastLiveRating: number): void;
  recordMove(name: number, rating: number): void;
  /** Whether it has no use for `recordMove`. */
  readonly defaultsOnly?: boolean;
}
