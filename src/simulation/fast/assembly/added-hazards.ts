// AssemblyScript. `addHazard` and `transfer` do not depend on the target's rating or on other effects, so each is a
// stream of defaults of its own.
import { Effect, Outcome, tables } from "./generated/layout";
import { clocksOf, greater, integralTo, lastPoint, lesser, pointToPass, TIME_AND_FALLS } from "./grid";
import { lastRatingOf } from "./own-moves";
import { now } from "./queue";

/** Where the hazard that `source` adds from now on passes `wait`, or Infinity if that is not before `end`. */
export function pointOfAddedDefault(source: Outcome, effect: Effect, wait: f64, end: f64): f64 {
  const name = tables.names[source.slot];
  const shape = tables.profiles[name.profile].shape;
  const transferred =
    effect.transfer > 0 ? effect.transfer * name.scale * tables.ratings[lastRatingOf(source)].toDefault : 0;
  const clocks = clocksOf(shape, TIME_AND_FALLS);
  const rates = f64x2(effect.addHazard, transferred);
  const target = integralTo(clocks, rates, now) + wait;
  if (integralTo(clocks, rates, lesser(end, lastPoint)) <= target) return Infinity;
  return greater(now, pointToPass(clocks, rates, target));
}
