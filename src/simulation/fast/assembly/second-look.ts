// AssemblyScript. Most names that pass the screen still end as they would have. That can often be told from their
// random numbers and a bound on their multipliers, without timing any default.
import { levelAt } from "./curves";
import { MOST_HITS, Profile, settings, tables } from "./generated/layout";
import { greater, lastPoint } from "./grid";
import { effectOf, hitBefore, isHit, ownDefaultMark, screeningOf } from "./hits";
import { destinationAt } from "./own-moves";
import { EXTRA_EVENTS, leastExtraUniform, leastMoveUniform, OWN_MOVES, SCREEN_STEP, uniform } from "./random";
import { mostThatClocksRun } from "./screen";

/** Whether all the multipliers that may act on a name can change its default. */
export function mayChange(slot: i32): bool {
  if (settings.unscreened) return true;
  let multiplier: f64 = 1;
  let quarter = 3;
  if (settings.hasClusters && tables.memberships[slot].sector >= 0) {
    const sector = tables.clusters[tables.memberships[slot].sector];
    if (sector.compounds || sector.weakens) return true;
    multiplier = sector.largestMultiplier;
    quarter = 0;
  }
  let hit = tables.lastHits[slot];
  for (let count = 0; isHit(hit); hit = hitBefore(hit)) {
    const own = effectOf(hit).multiplier;
    if (own < 1 || ++count > MOST_HITS) return true;
    multiplier *= own;
    quarter = min(quarter, <i32>screeningOf(hit).quarter);
  }
  const name = tables.names[slot];
  const wait = leastExtraUniform(slot);
  if (!settings.migrates) return wait <= (multiplier - 1) * levelAt(name, lastPoint);
  const left = name.scale * mostThatClocksRun(quarter);
  if (hit === ownDefaultMark) return wait <= (multiplier - 1) * settings.fastestFall * left;
  return survivorMayDefault(slot, tables.profiles[name.profile], wait, multiplier, left);
}

/** It cannot if it has at most one move of its own and no extra one, or a single extra downgrade and nothing else. */
function survivorMayDefault(slot: i32, profile: Profile, wait: f64, multiplier: f64, left: f64): bool {
  const whole = profile.scale * mostThatClocksRun(0);
  const start = tables.ratings[profile.rating];
  const lead = (start.up + start.down) * whole - leastMoveUniform(slot);
  if (lead > 0) {
    if (lead < SCREEN_STEP) return true;
    if (profile.stressedClock >= 0) return wait <= (multiplier - 1) * settings.fastestFall * left;
    const own = destinationAt(profile.rating, 1, 1, uniform(OWN_MOVES, 0, slot));
    const moved = tables.ratings[own];
    const movesAgain = own === settings.liveRatings || uniform(OWN_MOVES, 1, slot) < (moved.up + moved.down) * whole;
    return wait <= (multiplier - 1) * (movesAgain ? settings.fastestFall : greater(start.down, moved.down)) * left;
  }
  if (wait > (multiplier - 1) * start.down * left) return false;
  const to = destinationAt(profile.rating, 0, 1, uniform(EXTRA_EVENTS, 3, slot));
  if (to === settings.liveRatings) return true;
  return uniform(EXTRA_EVENTS, 2, slot) <= tables.ratings[to].up * whole + multiplier * tables.ratings[to].down * left;
}
