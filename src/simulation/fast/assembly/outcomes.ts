// AssemblyScript. The names that something befalls on this path.
import { pointAtLevel } from "./curves";
import { Outcome, OutcomeTable, tables } from "./generated/layout";

export const UNKNOWN_POINT: f64 = -1;
export const UNKNOWN_RATING: u8 = 255;
export const UNSCREENED: u8 = 4;
/** In place of a level. */
export const STARTS_IN_DEFAULT: f32 = -1;

export const OUTCOME_BYTES: usize = changetype<OutcomeTable>(0).at(1);

export let outcomeCount: i32 = 0;

export function setOutcomeCount(count: i32): void {
  outcomeCount = count;
}

export function initialise(outcome: Outcome, slot: i32, quarter: i32, level: f32, point: f64): void {
  outcome.queuePlace = 0;
  outcome.quarter = <u8>quarter;
  outcome.defaulted = false;
  outcome.lastRating = UNKNOWN_RATING;
  outcome.slot = slot;
  outcome.level = level;
  outcome.ownPoint = point;
  outcome.point = point;
  outcome.history = null;
}

/** The name's outcome. If it has none yet, it gets one with its own default at `point`. */
export function outcomeOf(slot: i32, quarter: i32, point: f64): Outcome {
  const name = tables.names[slot];
  const known = name.outcome;
  if (known) return known;
  const outcome = tables.outcomes[outcomeCount++];
  initialise(outcome, slot, quarter, 0, point);
  name.outcome = outcome;
  return outcome;
}

/** Most defaults matter to no other name, and so are never timed. */
export function ownPointOf(outcome: Outcome): f64 {
  if (outcome.ownPoint < 0) outcome.point = outcome.ownPoint = pointAtLevel(tables.names[outcome.slot], outcome.level);
  return outcome.ownPoint;
}

export function pointOf(outcome: Outcome): f64 {
  ownPointOf(outcome);
  return outcome.point;
}
