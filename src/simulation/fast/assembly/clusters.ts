// AssemblyScript. What a default does to the other members of its sector or group.
import { pointOfAddedDefault } from "./added-hazards";
import { defaultNow, expectDefault, follow, planDefault, runScreenings } from "./following";
import { Cluster, Effect, Event, History, Outcome, SCREENED_AT_ONCE, settings, tables } from "./generated/layout";
import { greater, lesser, pointAfter, quarterOf } from "./grid";
import { isFollowed, multiplierOf } from "./histories";
import { listScreenings, screeningCount, targetOf } from "./hits";
import { CLUSTER_EXPIRY, CLUSTER_HAZARD, newEvent, now, schedule } from "./queue";
import { CLUSTER_HAZARDS, exponentialOf, uniform } from "./random";
import { screenMembers } from "./screen";
import { mayChange } from "./second-look";
import { touchCluster } from "./touched";

let changeCount = 0;

export function forgetChanges(): void {
  changeCount = 0;
}

/** Every default of a member matters to its clusters. */
export function expectInClusters(outcome: Outcome): void {
  const membership = tables.memberships[outcome.slot];
  if (membership.sector >= 0) {
    const sector = touchCluster(membership.sector);
    outcome.nextOwnDefault = sector.ownDefaults;
    sector.ownDefaults = outcome;
  }
  if (membership.sector >= 0 || membership.group >= 0) expectDefault(outcome);
}

export function passToCluster(source: Outcome, place: i32): void {
  const cluster = touchCluster(place);
  if (++cluster.defaults === cluster.size) return;
  let changed = false;
  for (let at = cluster.firstEffect; at < cluster.endEffect; at++) {
    const state = tables.clusterEffects[at];
    const effect = tables.effects[state.effect];
    const end = pointAfter(now, effect.duration);
    if (effect.multiplier !== 1) {
      // An effect that acts once has one expiry, which each default puts off.
      let expiry = state.expiry;
      if (state.compounds || !expiry) {
        state.expiry = expiry = newEvent(CLUSTER_EXPIRY, null, place, at);
        switchEffect(cluster, effect, 1);
        schedule(expiry, end);
        changed = true;
      }
      expiry.end = end;
    }
    if (effect.addHazard > 0 || effect.transfer > 0) {
      let hazard = state.hazard;
      if (state.compounds || !hazard) state.hazard = hazard = newEvent(CLUSTER_HAZARD, source, place, at);
      // Of defaults at one moment, the last among the names counts as the latest.
      const rival = hazard.subject as Outcome;
      if (rival.point < now || tables.names[rival.slot].place < tables.names[source.slot].place)
        hazard.subject = source;
      hazard.end = end;
      hazard.draws = 0;
      planAddedDefault(hazard);
    }
  }
  if (changed) changeMultiplier(cluster);
}

export function expireInCluster(expiry: Event): void {
  if (expiry.end > now) return schedule(expiry, expiry.end);
  const state = tables.clusterEffects[expiry.effect];
  const cluster = tables.clusters[expiry.target];
  state.expiry = null;
  switchEffect(cluster, tables.effects[state.effect], -1);
  changeMultiplier(cluster);
}

/** The added hazard is the same for all members, so its next default falls on any of them alike. */
export function addDefaultInCluster(hazard: Event): void {
  const cluster = tables.clusters[hazard.target];
  if (cluster.defaults === cluster.size) return;
  const member = <i32>(nextUniform(hazard) * <f64>cluster.size);
  defaultNow(tables.links[4 * cluster.firstQuad + member].target);
  planAddedDefault(hazard);
}

function nextUniform(hazard: Event): f64 {
  const cluster = tables.clusters[hazard.target];
  const ordinal = 2 * (hazard.effect - cluster.firstEffect) + <i32>cluster.isSector;
  return uniform(CLUSTER_HAZARDS, hazard.draws++, (hazard.subject as Outcome).slot + (ordinal << 24));
}

function planAddedDefault(hazard: Event): void {
  const effect = tables.effects[tables.clusterEffects[hazard.effect].effect];
  const wait = exponentialOf(nextUniform(hazard)) / <f64>tables.clusters[hazard.target].size;
  const point = pointOfAddedDefault(hazard.subject as Outcome, effect, wait, hazard.end);
  // Even at a rate too high for time to show a wait, the defaults that are due now must come first.
  schedule(hazard, greater(point, reinterpret<f64>(reinterpret<i64>(now) + 1)));
}

function switchEffect(cluster: Cluster, effect: Effect, sign: i32): void {
  cluster.activeEffects += sign;
  cluster.logMultiplier = cluster.activeEffects === 0 ? 0 : cluster.logMultiplier + <f64>sign * effect.logMultiplier;
}

function changeMultiplier(cluster: Cluster): void {
  const multiplier = multiplierOf(cluster.logMultiplier);
  const last = cluster.lastChange;
  if (last && last.multiplier === multiplier) return;
  const change = tables.changes[changeCount++];
  change.point = now;
  change.multiplier = multiplier;
  change.next = null;
  if (last) last.next = change;
  else cluster.firstChange = change;
  cluster.lastChange = change;
  let member = cluster.followed;
  while (member) {
    if (!member.defaulted) planDefault(member, member.history as History);
    member = cluster.isSector ? member.nextInSector : member.nextInGroup;
  }
  if (last && multiplier <= cluster.screenedTo) return;
  // A multiplier that compounds is screened ahead, so that this happens only when its excess over 1 has doubled.
  cluster.screenedTo = 1.000001 * greater(cluster.largestMultiplier, cluster.compounds ? 2 * multiplier - 1 : 1);
  if (cluster.isSector) return screenSector(cluster);
  const first = screeningCount;
  listScreenings(null, cluster.firstQuad, endQuadOf(cluster), quarterOf(now));
  runScreenings(first);
}

function endQuadOf(cluster: Cluster): i32 {
  return cluster.firstQuad + ((cluster.size + 3) >> 2);
}

/** Unlike a group's, this counts as no hit: the bounds of links and groups allow for the sector. */
function screenSector(sector: Cluster): void {
  const excess = <f32>lesser(1e30, sector.screenedTo - 1);
  for (let first = sector.firstQuad, end = endQuadOf(sector); first < end; first += SCREENED_AT_ONCE) {
    const count = screenMembers(first, min(end, first + SCREENED_AT_ONCE), excess);
    for (let at = 0; at < count; at++) {
      const quad = tables.quads[first + (tables.passing[at] >> 4)];
      for (let lanes = tables.passing[at] & 15; lanes; lanes &= lanes - 1) followIfChanged(targetOf(quad, ctz(lanes)));
    }
  }
  if (!settings.migrates && !sector.weakens) return;
  // A name that defaults by itself may hold any rating on the way, or be saved.
  let member = sector.ownDefaults;
  while (member) {
    followIfChanged(member.slot);
    member = member.nextOwnDefault;
  }
}

function followIfChanged(slot: i32): void {
  if (!isFollowed(slot) && mayChange(slot)) follow(slot);
}
