// AssemblyScript. A name under multipliers. It keeps to its own history, with extra falls on top at (multiplier − 1)
// times its rates. Under a multiplier below 1, each own fall stands with that probability. Once either has changed
// its history, it goes on at its full rates on fresh draws, as the Markov property allows.
import { levelAt, pointAtLevel } from "./curves";
import { refuseTooManyMoves } from "./env";
import { Change, Effect, History, Name, Outcome, Quad, settings, tables } from "./generated/layout";
import { clocksOf, FALLS_AND_UPGRADES, greater, integralTo, lastPoint, lesser, pointToPass } from "./grid";
import { targetOf } from "./hits";
import { ownPointOf } from "./outcomes";
import { destination, ownMove, ratesOf } from "./own-moves";
import { exponentialOf, EXTRA_EVENTS, firstExtraUniform, REJECTIONS, uniform } from "./random";

/** A product of multipliers stops at e^230, which is as good as instant and cannot overflow. */
const LARGEST_LOG: f64 = 230;
const MOST_EXTRA_EVENTS = 100_000;

/** The first is for looking ahead, and the second takes what copying whole vectors into it runs over by. */
let historyCount = 2;
/** In `followedOn`, of a name that has a history on this path. */
let pathStamp: u8 = 0;

export function forgetHistories(): void {
  historyCount = 2;
  pathStamp += 1;
  if (pathStamp !== 0) return;
  memory.fill(tables.followedOn.at(0), 0, settings.nameCount);
  pathStamp = 1;
}

export function isFollowed(slot: i32): bool {
  return tables.followedOn[slot] === pathStamp;
}

/** A bit for each of a quad's targets that is followed. */
export function followedLanes(quad: Quad): i32 {
  const front = (<i32>isFollowed(targetOf(quad, 0))) | ((<i32>isFollowed(targetOf(quad, 1))) << 1);
  return front | ((<i32>isFollowed(targetOf(quad, 2))) << 2) | ((<i32>isFollowed(targetOf(quad, 3))) << 3);
}

export function multiplierOf(log: f64): f64 {
  return Math.exp(lesser(LARGEST_LOG, log));
}

export function openHistory(outcome: Outcome): History {
  const history = tables.histories[historyCount++];
  startHistory(outcome, history);
  outcome.history = history;
  tables.followedOn[outcome.slot] = pathStamp;
  return history;
}

/** At time 0, with no link active. */
export function startHistory(outcome: Outcome, history: History): void {
  history.point = 0;
  history.wait = exponentialOf(firstExtraUniform(outcome.slot));
  history.linkMultiplier = 1;
  history.logMultiplier = 0;
  history.defaultPoint = Infinity;
  history.sectorChange = null;
  history.groupChange = null;
  history.activeLinks = 0;
  history.extraEvents = 0;
  history.ownMoves = 0;
  history.rating = tables.names[outcome.slot].lastLiveRating;
  history.diverged = false;
  if (settings.migrates) loadOwnMove(outcome, history);
  else history.ownPoint = ownPointOf(outcome);
}

function loadOwnMove(outcome: Outcome, history: History): void {
  const move = ownMove(outcome, history.ownMoves);
  history.ownPoint = move.point;
  history.ownRating = <u8>move.rating;
}

/** Switches a link's multiplier on (+1) or off (−1), on a history that has been brought to that moment. */
export function switchLink(history: History, effect: Effect, sign: i32): void {
  const active = (history.activeLinks += sign);
  history.logMultiplier = active === 0 ? 0 : history.logMultiplier + <f64>sign * effect.logMultiplier;
  if (active === 0) history.linkMultiplier = 1;
  else history.linkMultiplier = active === 1 && sign > 0 ? effect.multiplier : multiplierOf(history.logMultiplier);
}

/** Where the name defaults if no effect changes from now on, or Infinity. */
export function lookAhead(outcome: Outcome, history: History): f64 {
  const copy = tables.histories[0];
  for (let at: usize = 0; at < offsetof<History>(); at += 16) {
    const bytes = v128.load(changetype<usize>(history) + at);
    v128.store(changetype<usize>(copy) + at, bytes);
  }
  advance(outcome, copy, lastPoint);
  outcome.lastRating = copy.rating;
  return copy.defaultPoint;
}

function nextChange(cluster: i32, change: Change | null): Change | null {
  if (change) return change.next;
  return cluster < 0 ? null : tables.clusters[cluster].firstChange;
}

/** Brings a history to `end`, or to its default, through the changes of its sector's and its group's multipliers. */
export function advance(outcome: Outcome, history: History, end: f64): void {
  while (history.defaultPoint === Infinity) {
    let multiplier = history.linkMultiplier;
    let stop = end;
    let ofSector: Change | null = null;
    let ofGroup: Change | null = null;
    if (settings.hasClusters) {
      const membership = tables.memberships[outcome.slot];
      const inSector = history.sectorChange;
      const inGroup = history.groupChange;
      if (inSector) multiplier *= inSector.multiplier;
      if (inGroup) multiplier *= inGroup.multiplier;
      if ((ofSector = nextChange(membership.sector, inSector))) stop = lesser(stop, ofSector.point);
      if ((ofGroup = nextChange(membership.group, inGroup))) stop = lesser(stop, ofGroup.point);
    }
    // Without a multiplier, nothing can happen before its next own move.
    if (multiplier === 1 && !history.diverged && history.ownPoint > stop) history.point = stop;
    else if (settings.migrates) migrate(outcome, history, stop, multiplier);
    else survive(outcome, history, stop, multiplier);
    if (ofSector && ofSector.point <= end && ofSector.point === stop) history.sectorChange = ofSector;
    else if (ofGroup && ofGroup.point <= end && ofGroup.point === stop) history.groupChange = ofGroup;
    else return;
  }
}

function isRejected(outcome: Outcome, history: History, multiplier: f64): bool {
  return multiplier < 1 && uniform(REJECTIONS, 1 + history.ownMoves, outcome.slot) >= multiplier;
}

/** At a constant multiplier, for a name that is only alive or in default. */
function survive(outcome: Outcome, history: History, end: f64, multiplier: f64): void {
  const name: Name = tables.names[outcome.slot];
  while (true) {
    const ownFirst = !history.diverged && history.ownPoint <= end;
    const stop = ownFirst ? history.ownPoint : end;
    const share = history.diverged ? multiplier : multiplier - 1;
    if (share > 0 && stop > history.point) {
      const reached = levelAt(name, history.point);
      const spent = share * greater(0, levelAt(name, stop) - reached);
      if (spent > history.wait) {
        history.defaultPoint = lesser(stop, greater(history.point, pointAtLevel(name, reached + history.wait / share)));
        return;
      }
      history.wait -= spent;
    }
    history.point = stop;
    if (!ownFirst) return;
    if (!isRejected(outcome, history, multiplier)) break;
    history.diverged = true;
  }
  history.defaultPoint = history.point;
}

/** The same for a name that moves through ratings. */
function migrate(outcome: Outcome, history: History, end: f64, multiplier: f64): void {
  const profile = tables.profiles[tables.names[outcome.slot].profile];
  const shape = profile.shape;
  const clocks = clocksOf(shape, FALLS_AND_UPGRADES);
  while (true) {
    const ownFirst = !history.diverged && history.ownPoint <= end;
    const stop = ownFirst ? history.ownPoint : end;
    const upShare: f64 = history.diverged ? 1 : 0;
    const downShare = history.diverged ? multiplier : greater(0, multiplier - 1);
    const rates = f64x2.mul(f64x2.mul(f64x2(downShare, upShare), f64x2.splat(profile.scale)), ratesOf(history.rating));
    const reached = integralTo(clocks, rates, history.point);
    const spent = integralTo(clocks, rates, stop) - reached;
    let next: i32 = history.rating;
    if (spent > history.wait) {
      const point = pointToPass(clocks, rates, reached + history.wait);
      const event = ++history.extraEvents;
      if (event > MOST_EXTRA_EVENTS) refuseTooManyMoves();
      history.point = lesser(stop, greater(history.point, point));
      history.wait = exponentialOf(uniform(EXTRA_EVENTS, 2 * event, outcome.slot));
      history.diverged = true;
      const pick = uniform(EXTRA_EVENTS, 2 * event + 1, outcome.slot);
      next = destination(shape, history.point, next, upShare, downShare, pick);
    } else {
      history.wait -= spent;
      history.point = stop;
      if (!ownFirst) return;
      if (history.ownRating > history.rating && isRejected(outcome, history, multiplier)) history.diverged = true;
      else next = history.ownRating;
      history.ownMoves++;
      if (!history.diverged && next !== settings.liveRatings) loadOwnMove(outcome, history);
    }
    if (next === settings.liveRatings) break;
    history.rating = <u8>next;
  }
  history.defaultPoint = history.point;
}
