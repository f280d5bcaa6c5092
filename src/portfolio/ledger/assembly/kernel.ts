// AssemblyScript. Sums a path's losses, in a fifth of the instructions that V8 needs for these loops in JavaScript.
import { settings, tables } from "./generated/layout";

/** Sets the defaults' `losses`, and gives their sum. A guarantor pays unless it is in default at the horizon. */
export function sumDefaults(count: i32, stamp: u8): f64 {
  const defaulters = tables.defaulters;
  const fixedLosses = tables.fixedLosses;
  const losses = tables.losses;
  let total: f64 = 0;
  if (!settings.guaranteed) {
    for (let entry = 0; entry < count; entry++) {
      const loss = fixedLosses[defaulters[entry]];
      losses[entry] = loss;
      total += loss;
    }
    return total;
  }
  const stamps = tables.defaultStamps;
  for (let entry = 0; entry < count; entry++) stamps[defaulters[entry]] = stamp;
  for (let entry = 0; entry < count; entry++) {
    const at = fixedLosses.at(3 * defaulters[entry]);
    // Who has a guarantor cannot be predicted. Without a branch on that, the reads for many defaults overlap.
    const pays = <i64>(stamps[<i32>load<f64>(at, 16)] !== stamp);
    const loss = load<f64>(at) - reinterpret<f64>(load<i64>(at, 8) & -pays);
    losses[entry] = loss;
    total += loss;
  }
  return total;
}

export function sumMoves(count: i32): f64 {
  const movers = tables.movers;
  const newRatings = tables.newRatings;
  const moveLosses = tables.moveLosses;
  const liveRatings = settings.liveRatings;
  let total: f64 = 0;
  for (let at = 0; at < count; at++) total += moveLosses[movers[at] * liveRatings + newRatings[at]];
  return total;
}
