import type { CountLaw } from "./count-law.ts";

/** The default of the name at a place in the network, no later than `by`. */
export interface DefaultEvent {
  name: number;
  by: number;
}

/** Names that are independent of all others, given the hidden scale and the evidence. */
export interface Block {
  logLikelihood: number;
  /** Which evidence cannot be, if the likelihood is zero. The methods are then never called. */
  impossible?: string;
  /** The mean of `values`, by last live rating, on the event. Without `values`, its probability. */
  expect(event: DefaultEvent, values?: number[]): number;
  /** The same, on two events of which `later` ends no sooner. Absent where the block's names are independent. */
  expectBoth?(event: DefaultEvent, values: number[] | undefined, later: DefaultEvent): number;
  /** Of the defaults after `since` and no later than `by`. */
  count(since: number, by: number): CountLaw;
  meanCount(by: number): number;
}

/** A `since` that counts from the start, defaults at time 0 included. */
export const EVER = -1;
