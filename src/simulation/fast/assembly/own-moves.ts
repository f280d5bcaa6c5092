// AssemblyScript. A name's rating history without effects, drawn only when it is needed, and given whether and when
// the name defaults. A survivor's comes by rejection. A defaulter's is a Markov bridge by uniformisation, sampled
// backwards from its default (Hobolth and Stone, 2009).
import { refuseTooManyMoves } from "./env";
import { f64Table, MOST_BRIDGE_TERMS, MOST_MOVES, Move, Outcome, Profile, Rating } from "./generated/layout";
import { settings, tables } from "./generated/layout";
import { clocksOf, FALLS_AND_UPGRADES, fallsOf, greater, integralTo, lastPoint, lesser, nodeOf } from "./grid";
import { pointAtReading, pointToPass, readingAt, stepOf } from "./grid";
import { ownPointOf, UNKNOWN_RATING } from "./outcomes";
import { exponentialOf, firstMoveUniform, OWN_MOVES, uniform } from "./random";
import { downRise, fastestExit, lawAt, uniformiseStep, upRise } from "./stress";

/** A survival that is this unlikely has been drawn against all odds, and is taken as one without moves. */
const MOST_DRAWS = 1 << 22;
const NEGLIGIBLE: f64 = 1e-7;
/** Beyond this many expected candidates, Poisson's weights overflow. */
const MOST_CANDIDATES: f64 = 600;

/** `moves` holds the history of this slot, from `firstMove` on. It ends in default, or with a point of Infinity. */
let owner = -1;
let firstMove = 0;
let draws = 0;

export function forgetOwnMoves(): void {
  owner = -1;
}

/** The same numbers give the same history however often it is drawn. */
export function ownMove(outcome: Outcome, number: i32): Move {
  if (owner !== outcome.slot) {
    owner = outcome.slot;
    draws = 0;
    const name = tables.names[owner];
    const point = ownPointOf(outcome);
    if (point < Infinity) drawUntilDefault(tables.profiles[name.profile], point);
    else drawSurvival(tables.profiles[name.profile]);
  }
  return tables.moves[firstMove + number];
}

/** The rating from which a name defaults. */
export function lastRatingOf(outcome: Outcome): i32 {
  if (outcome.lastRating !== UNKNOWN_RATING) return outcome.lastRating;
  let rating = <i32>tables.names[outcome.slot].lastLiveRating;
  if (settings.migrates) {
    ownMove(outcome, 0);
    if (firstMove < MOST_MOVES - 1) rating = tables.moves[MOST_MOVES - 2].rating;
  }
  outcome.lastRating = <u8>rating;
  return rating;
}

function nextUniform(): f64 {
  return uniform(OWN_MOVES, draws++, owner);
}

/**
 * Where a move at `point` leads, with upgrades and falls at these multiples of their rates. Default comes first, so
 * that a draw that defaults under one set of rates also does under worse ones.
 */
export function destination(shape: i32, point: f64, from: i32, upShare: f64, downShare: f64, pick: f64): i32 {
  const step = stepOf(point);
  const up = upShare * (nodeOf(shape, step + 1).up - nodeOf(shape, step).up);
  const down = downShare * (nodeOf(shape, step + 1).down - nodeOf(shape, step).down);
  return destinationAt(from, up, down, pick);
}

/** The same, with upgrades and falls in the proportion of `up` to `down` times their rates. */
export function destinationAt(from: i32, up: f64, down: f64, pick: f64): i32 {
  const width = settings.lawWidth;
  const mark = f64x2.splat(pick * (up * tables.ratings[from].up + down * tables.ratings[from].down));
  const ups = f64x2.splat(up);
  const downs = f64x2.splat(down);
  let above = i64x2.splat(0);
  for (let at = from * width, end = at + width; at < end; at += 4) {
    const falls = tables.fallsFrom.at(at);
    const upgrades = tables.upgradesFrom.at(at);
    const first = f64x2.add(f64x2.mul(downs, v128.load(falls)), f64x2.mul(ups, v128.load(upgrades)));
    const second = f64x2.add(f64x2.mul(downs, v128.load(falls, 16)), f64x2.mul(ups, v128.load(upgrades, 16)));
    above = i64x2.sub(above, i64x2.add(f64x2.gt(first, mark), f64x2.gt(second, mark)));
  }
  return max(0, i32x4.extract_lane(above, 0) + i32x4.extract_lane(above, 2) - 1);
}

/** Of falling and of rising from a rating, per unit of those two clocks. */
export function ratesOf(rating: i32): v128 {
  return v128.load(tables.ratings.at(rating), offsetof<Rating>("down"));
}

function drawSurvival(profile: Profile): void {
  const shape = profile.shape;
  const clocks = clocksOf(shape, FALLS_AND_UPGRADES);
  let rating = profile.rating;
  let point: f64 = 0;
  let count = 0;
  for (let wait = firstMoveUniform(owner); draws < MOST_DRAWS; wait = nextUniform()) {
    const rates = f64x2.mul(f64x2.splat(profile.scale), ratesOf(rating));
    const reached = count === 0 ? 0 : integralTo(clocks, rates, point);
    const left = integralTo(clocks, rates, lastPoint) - reached;
    if (wait >= left) break;
    const spent = exponentialOf(wait);
    if (spent >= left) break;
    point = greater(point, pointToPass(clocks, rates, reached + spent));
    rating = destination(shape, point, rating, 1, 1, nextUniform());
    if (rating === settings.liveRatings) {
      rating = profile.rating;
      point = 0;
      count = 0;
    } else {
      if (count === MOST_MOVES - 1) refuseTooManyMoves();
      tables.moves[count].point = point;
      tables.moves[count++].rating = rating;
    }
  }
  tables.moves[count].point = Infinity;
  firstMove = 0;
}

function prependMove(point: f64, rating: i32): void {
  if (firstMove === 0) refuseTooManyMoves();
  tables.moves[--firstMove].point = point;
  tables.moves[firstMove].rating = rating;
}

function drawUntilDefault(profile: Profile, point: f64): void {
  const inDefault = settings.liveRatings;
  firstMove = MOST_MOVES;
  prependMove(point, inDefault);
  if (profile.stressedClock >= 0) return bridgeStressedSteps(profile, point);
  const reading = readingAt(fallsOf(profile.shape), point);
  const powers = changetype<f64Table>(tables.powers.at(profile.rating * settings.bridgeTerms * settings.lawWidth));
  const mean = settings.fastestExit * profile.scale * reading;
  bridge(powers, tables.uniformised, drawCandidateCount(powers, mean, inDefault, 0), inDefault);
  for (let at = firstMove; at < MOST_MOVES - 1; at++) {
    tables.moves[at].point = lesser(point, pointAtReading(fallsOf(profile.shape), reading * tables.moves[at].point));
  }
}

/** The rates differ from step to step, so each step is a bridge of its own, from the law at its start. */
function bridgeStressedSteps(profile: Profile, point: f64): void {
  const inDefault = settings.liveRatings;
  const clock = tables.stressedClocks[profile.stressedClock];
  let rating = inDefault;
  for (let step = stepOf(point); step >= 0; step--) {
    const part = lesser(1, point - <f64>step);
    const law = lawAt(profile.stressedClock, step, profile.rating);
    const up = part * upRise(clock, step);
    const down = part * downRise(clock, step);
    let fewest = 0;
    if (rating !== inDefault) {
      // Most steps have no candidate at all, which the laws at their two ends tell at once.
      const after = tables.laws[lawAt(profile.stressedClock, step + 1, profile.rating) + rating];
      if (nextUniform() * after <= tables.laws[law + rating] * Math.exp(-fastestExit(up, down))) continue;
      fewest = 1;
    }
    const mean = uniformiseStep(up, down);
    raiseToPowers(law, mean);
    const end = firstMove;
    rating = bridge(
      tables.stepPowers,
      tables.stepChain,
      drawCandidateCount(tables.stepPowers, mean, rating, fewest),
      rating,
    );
    for (let at = firstMove; at < end; at++) tables.moves[at].point = <f64>step + part * tables.moves[at].point;
    if (rating === inDefault) rating = profile.rating;
  }
}

/** Sets `stepPowers` for as many candidates as are at all likely. */
function raiseToPowers(law: i32, mean: f64): void {
  const live = settings.liveRatings;
  const width = settings.lawWidth;
  const powers = tables.stepPowers;
  for (let to = 0; to < live; to++) powers[to] = tables.laws[law + to];
  for (let term = 0, row = 0, terms = termsFor(mean); term < terms; term++, row += width) {
    let toDefault: f64 = 0;
    for (let to = 0; to < live; to++) {
      toDefault += powers[row + to] * tables.ratings[to].toDefault;
      let chance: f64 = 0;
      for (let from = 0; from < live; from++) chance += powers[row + from] * tables.stepChain[from * width + to];
      powers[row + width + to] = mean > 0 ? chance / mean : 0;
    }
    powers[row + live] = toDefault;
  }
}

/** Enough to cross every rating, and then as far as Poisson's law reaches. */
function termsFor(mean: f64): i32 {
  if (mean > MOST_CANDIDATES) refuseTooManyMoves();
  return min(MOST_BRIDGE_TERMS, settings.liveRatings + <i32>(mean + 8 * sqrt(mean)) + 2);
}

/** The number of thinning candidates in a span that ends in `end`: Poisson's law, times the chance of that end. */
function drawCandidateCount(powers: f64Table, mean: f64, end: i32, fewest: i32): i32 {
  const terms = min(termsFor(mean), settings.bridgeTerms);
  let total: f64 = 0;
  let weight: f64 = 1;
  let count = 0;
  for (; count < terms && weight >= NEGLIGIBLE * total; count++) {
    if (count >= fewest) total += weight * powers[count * settings.lawWidth + end];
    tables.termWeights[count] = total;
    weight *= mean / <f64>(count + 1);
  }
  const pick = nextUniform() * total;
  let chosen = 0;
  while (chosen < count - 1 && tables.termWeights[chosen] < pick) chosen++;
  return chosen;
}

/** Prepends the moves among `candidates`, with their points as parts of the span. Gives the rating at its start. */
function bridge(powers: f64Table, chain: f64Table, candidates: i32, end: i32): i32 {
  let rating = end === settings.liveRatings ? drawEarlier(powers, candidates, tables.rates, end) : end;
  let part: f64 = 1;
  for (let left = candidates; left > 0; left--) {
    // The greatest of `left` uniforms.
    part *= left === 1 ? nextUniform() : Math.exp(-exponentialOf(nextUniform()) / <f64>left);
    const earlier = drawEarlier(powers, left - 1, chain, rating);
    if (earlier !== rating) prependMove(part, rating);
    rating = earlier;
  }
  return rating;
}

/** The rating after `term` candidates, given that the next one leads to `to`. */
function drawEarlier(powers: f64Table, term: i32, chain: f64Table, to: i32): i32 {
  const width = settings.lawWidth;
  let total: f64 = 0;
  for (let from = 0; from < settings.liveRatings; from++) {
    tables.termWeights[from] = total += powers[term * width + from] * chain[from * width + to];
  }
  if (total === 0) return to;
  const pick = nextUniform() * total;
  let chosen = 0;
  for (let from = 0; from < settings.liveRatings - 1; from++) chosen += <i32>(tables.termWeights[from] < pick);
  return chosen;
}
