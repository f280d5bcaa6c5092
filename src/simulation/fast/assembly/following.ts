// AssemblyScript. The names that are followed event by event. The default of every source that has hit one of them is
// in the event queue or past, and so is the default of each followed name.
import { Effect, Event, History, Outcome, SCREENED_AT_ONCE, Screening, settings, tables } from "./generated/layout";
import { greater, lastPoint, pointAfter, yearsAt } from "./grid";
import { advance, isFollowed, lookAhead, openHistory, startHistory, switchLink } from "./histories";
import { effectOf, hitBefore, isHit, linkOf, ownDefaultMark, screeningCount, screeningOf, targetOf } from "./hits";
import { initialise, outcomeOf, pointOf, STARTS_IN_DEFAULT, UNSCREENED } from "./outcomes";
import { LINK_EXPIRY, newEvent, now, schedule } from "./queue";
import { ADDED_LANES, screenBatch } from "./screen";
import { mayChange } from "./second-look";
import { touchCluster } from "./touched";

/** Takes what is read only to fetch it into the cache. */
const PREFETCHED = memory.data(4, 4);

/** The name whose default is being passed on. */
let current: Outcome | null = null;

export function setCurrent(outcome: Outcome | null): void {
  current = outcome;
}

/** Carries out the listed screenings from `first` on, and follows the names that pass. */
export function runScreenings(first: i32): void {
  const screenings = tables.screenings;
  const quads = tables.quads;
  const passing = tables.passing;
  for (; first < screeningCount; first += SCREENED_AT_ONCE) {
    const end = min(screeningCount, first + SCREENED_AT_ONCE);
    let fetched = 0;
    for (let at = first; at < end; at++) fetched ^= load<i32>(quads.at(screenings[at].quad));
    const count = screenBatch(first, end);
    for (let at = 0; at < count; at++) {
      const screening = screenings[passing[at]];
      const target = targetOf(quads[screening.quad], ctz(<i32>screening.passed) & 3);
      fetched ^= tables.names[min(target, settings.nameCount - 1)].profile ^ tables.links[4 * screening.quad].effect;
    }
    store<i32>(PREFETCHED, fetched);
    for (let at = 0; at < count; at++) followTargets(screenings[passing[at]]);
  }
}

function followTargets(screening: Screening): void {
  const source = screening.source;
  let isAwaited = (<i32>screening.passed) >> ADDED_LANES !== 0;
  for (let lanes = (<i32>screening.passed) & ((1 << ADDED_LANES) - 1); lanes; lanes &= lanes - 1) {
    const target = targetOf(tables.quads[screening.quad], ctz(lanes));
    if (isFollowed(target)) isAwaited = true;
    else if (mayChange(target) && !survivesOnlyHit(target)) follow(target);
  }
  if (source && isAwaited) expectDefault(source);
}

/** Whether a name that survives by itself has a single hit, from a link, and survives that too. */
function survivesOnlyHit(slot: i32): bool {
  const hit = tables.lastHits[slot];
  const source = screeningOf(hit).source;
  if (!settings.triesHits || !source || hitBefore(hit) >= ownDefaultMark) return false;
  if (settings.hasClusters && tables.memberships[slot].sector >= 0) return false;
  const effect = effectOf(hit);
  const start = pointOf(source);
  if (start === Infinity || !isSetOff(effect, start)) return true;
  const outcome = tables.outcomes[settings.nameCount];
  initialise(outcome, slot, UNSCREENED, 0, Infinity);
  const history = tables.histories[0];
  startHistory(outcome, history);
  advance(outcome, history, start);
  switchLink(history, effect, 1);
  const end = pointAfter(start, effect.duration);
  if (end < Infinity) {
    advance(outcome, history, end);
    switchLink(history, effect, -1);
  }
  advance(outcome, history, lastPoint);
  return history.defaultPoint === Infinity;
}

/** Puts an own default into the event queue. */
export function expectDefault(outcome: Outcome): void {
  if (outcome.queuePlace || outcome.history || outcome === current) return;
  schedule(changetype<Event>(outcome), pointOf(outcome));
}

/** An own default that matters to nobody is not queued, and passes unnoticed. */
function hasDefaulted(outcome: Outcome): bool {
  if (outcome.defaulted) return true;
  return !outcome.history && !outcome.queuePlace && outcome !== current && pointOf(outcome) < now;
}

/** Begins to follow a name, unless it is in default. Its hits so far have changed no default, but are part of its history. */
export function follow(slot: i32): Outcome | null {
  const outcome = outcomeOf(slot, UNSCREENED, Infinity);
  if (outcome === current || hasDefaulted(outcome) || outcome.level === STARTS_IN_DEFAULT) return null;
  if (outcome.history) return outcome;
  const history = openHistory(outcome);
  const isInActiveCluster = settings.hasClusters && joinClusters(outcome);
  if (replayHits(outcome, history) || isInActiveCluster) planDefault(outcome, history);
  else if (outcome.point < Infinity) schedule(changetype<Event>(outcome), outcome.point);
  // Whatever hits it from now on passes the screen.
  tables.lastHits[slot] = max(tables.lastHits[slot], ownDefaultMark + 1);
  return outcome;
}

/** Applies the links whose sources have defaulted, and queues the other sources. Says whether any was applied. */
function replayHits(outcome: Outcome, history: History): bool {
  const switches = tables.switches;
  let count = 0;
  for (let hit = tables.lastHits[outcome.slot]; isHit(hit); hit = hitBefore(hit)) {
    const source = screeningOf(hit).source;
    if (!source) continue;
    const link = linkOf(hit);
    // A source that defaults at another time than its own hits its targets again.
    let isKnown = false;
    for (let at = 0; at < count; at++) isKnown = isKnown || switches[at].link === link;
    if (!hasDefaulted(source)) expectDefault(source);
    else if (!isKnown && isSetOff(effectOf(hit), source.point)) {
      switches[count].link = link;
      switches[count].point = source.point;
      switches[count++].isOn = false;
    }
  }
  for (let left = count; left > 0;) {
    let next = switches[0];
    for (let at = 1; at < count; at++) if (switches[at].point < next.point) next = switches[at];
    const place = tables.links[next.link].effect;
    advance(outcome, history, next.point);
    next.isOn = !next.isOn;
    switchLink(history, tables.effects[place], next.isOn ? 1 : -1);
    next.point = next.isOn ? pointAfter(next.point, tables.effects[place].duration) : Infinity;
    if (next.point <= now) continue;
    expireAt(outcome, place, next.point);
    next.point = Infinity;
    left--;
  }
  return count > 0;
}

function expireAt(target: Outcome, effect: i32, point: f64): void {
  if (point < Infinity) schedule(newEvent(LINK_EXPIRY, target, 0, effect), point);
}

/** Says whether either cluster has had a multiplier. */
function joinClusters(outcome: Outcome): bool {
  const membership = tables.memberships[outcome.slot];
  let changed = false;
  if (membership.sector >= 0) {
    const sector = touchCluster(membership.sector);
    outcome.nextInSector = sector.followed;
    sector.followed = outcome;
    changed = sector.firstChange !== null;
  }
  if (membership.group >= 0) {
    const group = touchCluster(membership.group);
    outcome.nextInGroup = group.followed;
    group.followed = outcome;
    changed = changed || group.firstChange !== null;
  }
  return changed;
}

/** Whether a default at `point` sets the effect off. */
export function isSetOff(effect: Effect, point: f64): bool {
  return effect.until === Infinity || yearsAt(point) <= effect.until;
}

/** Switches on the multiplier of a link whose source has just defaulted. */
export function applyLink(target: Outcome, history: History, place: i32): void {
  const effect = tables.effects[place];
  if (!isSetOff(effect, now)) return;
  advance(target, history, now);
  switchLink(history, effect, 1);
  expireAt(target, place, pointAfter(now, effect.duration));
  planDefault(target, history);
}

/** Call it whenever a followed name's rates have changed. */
export function planDefault(outcome: Outcome, history: History): void {
  if (history.point < now) advance(outcome, history, now);
  outcome.point = greater(now, lookAhead(outcome, history));
  schedule(changetype<Event>(outcome), outcome.point);
}

/** A default from an added hazard. */
export function defaultNow(slot: i32): void {
  const outcome = follow(slot);
  if (!outcome) return;
  const history = outcome.history as History;
  advance(outcome, history, now);
  history.defaultPoint = now;
  planDefault(outcome, history);
}
