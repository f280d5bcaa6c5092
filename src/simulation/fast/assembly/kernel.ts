// AssemblyScript. One path: draw the defaults of the model without effects, screen their targets, follow the few that
// pass in order of time, and list who has defaulted.
import { addDefaultInCluster, expectInClusters, expireInCluster, forgetChanges, passToCluster } from "./clusters";
import { measureProfiles, pointAtLevel } from "./curves";
import { defaultNow, runScreenings, setCurrent } from "./following";
import { Outcome, settings, tables } from "./generated/layout";
import { quarterOf, setSteps, yearsAt } from "./grid";
import { forgetHistories } from "./histories";
import { forgetHits, listOwnDefaults } from "./hits";
import { expireLink, passAlongLinks } from "./links";
import { boundBlocks, drawOwnDefaults, excludeFromMarks, forgetMarks, plainCount } from "./marks";
import { OUTCOME_BYTES, outcomeCount, outcomeOf, pointOf, setOutcomeCount, STARTS_IN_DEFAULT } from "./outcomes";
import { forgetOwnMoves, lastRatingOf } from "./own-moves";
import { clearQueue, CLUSTER_EXPIRY, DEFAULT, LINK_EXPIRY, LINK_HAZARD, takeNext } from "./queue";
import { exponentialOf, spreadKeys } from "./random";
import { measureClocksLeft } from "./screen";
import { solveStressedClocks } from "./stress";
import { forgetClusters } from "./touched";

export { setThresholds } from "./marks";

/** Call it whenever `nodes` has changed. */
export function setClocks(stepCount: i32): void {
  setSteps(stepCount);
  solveStressedClocks();
  if (!settings.copula) measureProfiles();
  if (settings.hasEffects) measureClocksLeft();
}

/**
 * Gives the number of defaults. The name in the slot `defaulter`, unless that is −1, defaults at time 0. Unless `given`
 * is −1, the own defaults are that many from `givenSlots`.
 */
export function simulatePath(defaulter: i32, given: i32): i32 {
  setOutcomeCount(0);
  forgetOwnMoves();
  forgetMarks();
  if (defaulter >= 0) startInDefault(defaulter);
  for (let at = 0; at < settings.startingDefaultCount; at++) startInDefault(tables.startingDefaults[at]);
  boundBlocks();
  if (given < 0) drawOwnDefaults();
  for (let at = 0; at < given; at++) {
    const slot = tables.givenSlots[at];
    const point = pointAtLevel(tables.names[slot], exponentialOf(tables.givenUniforms[at]));
    outcomeOf(slot, quarterOf(point), point);
  }
  if (settings.hasEffects) spreadDefaults();
  return listDefaults();
}

function startInDefault(slot: i32): void {
  const outcome = outcomeOf(slot, 0, 0);
  excludeFromMarks(slot);
  outcome.level = STARTS_IN_DEFAULT;
  outcome.lastRating = tables.names[slot].lastLiveRating;
}

function spreadDefaults(): void {
  spreadKeys();
  forgetHits();
  forgetHistories();
  forgetClusters();
  forgetChanges();
  clearQueue();
  listOwnDefaults();
  for (let at = 0; settings.hasClusters && at < outcomeCount; at++) expectInClusters(tables.outcomes[at]);
  runScreenings(0);
  for (let event = takeNext(); event; event = takeNext()) {
    if (event.kind === DEFAULT) passOnDefault(changetype<Outcome>(event));
    else if (event.kind === LINK_HAZARD) defaultNow(event.target);
    else if (event.kind === LINK_EXPIRY) expireLink(event);
    else if (event.kind === CLUSTER_EXPIRY) expireInCluster(event);
    else addDefaultInCluster(event);
  }
}

function passOnDefault(outcome: Outcome): void {
  setCurrent(outcome);
  passAlongLinks(outcome);
  setCurrent(null);
  outcome.defaulted = true;
  if (!settings.hasClusters) return;
  const membership = tables.memberships[outcome.slot];
  if (membership.sector >= 0) passToCluster(outcome, membership.sector);
  if (membership.group >= 0) passToCluster(outcome, membership.group);
}

function listDefaults(): i32 {
  const names = tables.names;
  const defaulters = tables.defaulters;
  const wantsRatings = settings.wantsLastRatings;
  let count = plainCount;
  for (let at = tables.outcomes.at(0), end = tables.outcomes.at(outcomeCount); at < end; at += OUTCOME_BYTES) {
    const outcome = changetype<Outcome>(at);
    const name = names[outcome.slot];
    name.outcome = null;
    defaulters[count] = name.place;
    if ((<i32>name.timed) | (<i32>wantsRatings)) detailDefault(outcome, count);
    count += <i32>(outcome.point !== Infinity);
  }
  return count;
}

function detailDefault(outcome: Outcome, entry: i32): void {
  if (outcome.point === Infinity) return;
  if (tables.names[outcome.slot].timed) tables.defaultTimes[entry] = yearsAt(pointOf(outcome));
  if (settings.wantsLastRatings) tables.lastRatings[entry] = <u8>lastRatingOf(outcome);
}
