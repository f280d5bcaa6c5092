// AssemblyScript. The names that are followed event by event. The default of every source that has hit one of them is
// in the event queue or past, and so is the default of each followed name.
import { Effect, Event, History, Outcome, Screening, settings, tables } from "./generated/layout";
import { greater, pointAfter, yearsAt } from "./grid";
import { advance, lookAhead, openHistory, switchLink } from "./histories";
import { firstHit, outcomeOf, pointOf, STARTS_IN_DEFAULT, UNSCREENED } from "./outcomes";
import { LINK_EXPIRY, newEvent, now, schedule } from "./queue";
import { ADDS_DEFAULT, screen } from "./screen";
import { touchCluster } from "./touched";

/** Screenings go through each pass in batches, so that their cache misses overlap. */
const BATCH = 64;
/** Takes what is read only to fetch it into the cache. */
const PREFETCHED = memory.data(4, 4);

export let screeningCount = 0;
/** The name whose default is being passed on. */
let current: Outcome | null = null;

export function forgetScreenings(): void {
  screeningCount = 0;
  current = null;
}

export function setCurrent(outcome: Outcome | null): void {
  current = outcome;
}

/** Lists screenings for the quads from `first` up to `end`. A group's have no source. */
export function listScreenings(source: Outcome | null, first: i32, end: i32, quarter: i32): void {
  for (let quad = first; quad < end; quad++) {
    const screening = tables.screenings[screeningCount++];
    screening.source = source;
    screening.quad = quad;
    screening.quarter = quarter;
  }
}

/** Carries out the listed screenings from `first` on, and follows the names that pass. */
export function runScreenings(first: i32): void {
  const screenings = tables.screenings;
  for (; first < screeningCount; first += BATCH) {
    const end = min(screeningCount, first + BATCH);
    let fetched = 0;
    for (let at = first; at < end; at++) fetched ^= load<i32>(tables.quads.at(screenings[at].quad));
    for (let at = first; at < end; at++) screen(screenings[at], at);
    let passes: u64 = 0;
    for (let at = first; at < end; at++) passes |= (<u64>(screenings[at].passed != 0)) << (at - first);
    for (let left = passes; left; left &= left - 1) {
      const screening = screenings[first + <i32>ctz(left)];
      const target = tables.links[4 * screening.quad + (ctz(screening.passed) & 3)].target;
      fetched ^= tables.names[target].profile;
    }
    store<i32>(PREFETCHED, fetched);
    for (; passes; passes &= passes - 1) followTargets(screenings[first + <i32>ctz(passes)]);
  }
}

function followTargets(screening: Screening): void {
  for (let lanes = screening.passed & ~ADDS_DEFAULT; lanes; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    const earlierHit = load<i32>(changetype<usize>(screening) + 4 * <usize>lane, offsetof<Screening>("earlierHits"));
    follow(tables.links[4 * screening.quad + lane].target, earlierHit);
  }
  const source = screening.source;
  if (source) expectDefault(source);
}

/** Puts an own default into the event queue. */
export function expectDefault(outcome: Outcome): void {
  if (outcome.queuePlace || outcome.history || outcome == current) return;
  schedule(changetype<Event>(outcome), pointOf(outcome));
}

/** An own default that matters to nobody is not queued, and passes unnoticed. */
function hasDefaulted(outcome: Outcome): bool {
  if (outcome.defaulted) return true;
  return !outcome.history && !outcome.queuePlace && outcome != current && pointOf(outcome) < now;
}

/**
 * Begins to follow a name, unless it is in default. It has had at most one hit before, which by the screen changed
 * nothing so far but is part of its history.
 */
export function follow(slot: i32, earlierHit: i32): Outcome | null {
  const outcome = outcomeOf(slot, UNSCREENED, Infinity);
  if (outcome == current || hasDefaulted(outcome) || outcome.level == STARTS_IN_DEFAULT) return null;
  if (outcome.history) return outcome;
  const history = openHistory(outcome);
  tables.lastHits[slot] = max(tables.lastHits[slot], firstHit);
  let isAffected = settings.hasClusters && joinClusters(outcome);
  const link = earlierHit - firstHit - 1;
  const source = link >= 0 ? tables.screenings[link >> 2].source : null;
  if (source && hasDefaulted(source)) {
    applyLink(outcome, history, tables.links[4 * tables.screenings[link >> 2].quad + (link & 3)].effect, source.point);
    isAffected = true;
  } else if (source) expectDefault(source);
  if (isAffected) planDefault(outcome, history);
  else if (outcome.point < Infinity) schedule(changetype<Event>(outcome), outcome.point);
  return outcome;
}

/** Says whether either cluster has had a multiplier. */
function joinClusters(outcome: Outcome): bool {
  const membership = tables.memberships[outcome.slot];
  let changed = false;
  if (membership.sector >= 0) {
    const sector = touchCluster(membership.sector);
    outcome.nextInSector = sector.followed;
    sector.followed = outcome;
    changed = sector.firstChange != null;
  }
  if (membership.group >= 0) {
    const group = touchCluster(membership.group);
    outcome.nextInGroup = group.followed;
    group.followed = outcome;
    changed = changed || group.firstChange != null;
  }
  return changed;
}

/** Whether a default at `point` sets the effect off. */
export function isSetOff(effect: Effect, point: f64): bool {
  return effect.until == Infinity || yearsAt(point) <= effect.until;
}

/** Switches on the multiplier of a link whose source defaulted at `start`, which is now or earlier. */
export function applyLink(target: Outcome, history: History, place: i32, start: f64): void {
  const effect = tables.effects[place];
  if (!isSetOff(effect, start)) return;
  advance(target, history, start);
  switchLink(history, effect, 1);
  const end = pointAfter(start, effect.duration);
  if (end <= now) {
    advance(target, history, end);
    switchLink(history, effect, -1);
  } else if (end < Infinity) schedule(newEvent(LINK_EXPIRY, target, 0, place), end);
}

/** Call it whenever a followed name's rates have changed. */
export function planDefault(outcome: Outcome, history: History): void {
  if (history.point < now) advance(outcome, history, now);
  outcome.point = greater(now, lookAhead(outcome, history));
  schedule(changetype<Event>(outcome), outcome.point);
}

/** A default from an added hazard. */
export function defaultNow(slot: i32): void {
  const outcome = follow(slot, tables.lastHits[slot]);
  if (!outcome) return;
  const history = outcome.history as History;
  advance(outcome, history, now);
  history.defaultPoint = now;
  planDefault(outcome, history);
}
