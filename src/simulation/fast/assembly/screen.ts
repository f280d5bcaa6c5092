// AssemblyScript. Tells, four names at a time, which of those that an effect reaches it can change. A wait is never
// below its uniform, and the bounds are upper bounds, so a name that does not pass would have had no extra event.
import { Quad, settings, tables } from "./generated/layout";
import { fallsOf, greater, nodeOf, quarterStart, readingAt, steps, yearsAt } from "./grid";
import { firstHitOf, ownDefaultMark } from "./hits";
import { linkHashes, screenHashes } from "./random";

/** Uniforms are compared as 16-bit whole numbers, with a margin for rounding. */
const UNITS: f64 = 65536 * 1.001;
/** Per quarter, in those units: the most that any clock, or time itself, runs from its start to the horizon. */
const CLOCKS_LEFT = memory.data(16, 16);

export function measureClocksLeft(): void {
  for (let quarter = 0; quarter < 4; quarter++) {
    const start = quarterStart(quarter);
    let left = nodeOf(0, steps).time - yearsAt(start);
    for (let shape = 0; shape < settings.shapeCount; shape++) {
      left = greater(left, nodeOf(shape, steps).down - readingAt(fallsOf(shape), start));
      if (quarter === 0) left = greater(left, nodeOf(shape, steps).up);
    }
    store<f32>(CLOCKS_LEFT + 4 * <usize>quarter, settings.unscreened ? <f32>1e30 : <f32>(UNITS * left));
  }
}

function clocksLeft(quarter: i32): v128 {
  return v128.load32_splat(CLOCKS_LEFT + 4 * <usize>quarter);
}

export function mostThatClocksRun(quarter: i32): f64 {
  return <f64>load<f32>(CLOCKS_LEFT + 4 * <usize>quarter) * (1.0 / 65536);
}

function blockLimitsOf(blocks: v128): v128 {
  const limits = tables.blockLimits;
  let found = v128.load32_zero(limits.at(i32x4.extract_lane(blocks, 0)));
  found = v128.load32_lane(limits.at(i32x4.extract_lane(blocks, 1)), found, 1);
  found = v128.load32_lane(limits.at(i32x4.extract_lane(blocks, 2)), found, 2);
  found = v128.load32_lane(limits.at(i32x4.extract_lane(blocks, 3)), found, 3);
  return f32x4.mul(found, f32x4.splat(settings.unscreened ? <f32>1e30 : <f32>UNITS));
}

/** Per lane, whether a name may be changed from `quarter` on, at `excess` times the quad's bounds. */
function mayFall(quad: Quad, quarter: i32, excess: v128, defaults: v128): v128 {
  const bits = screenHashes(quad.targets);
  const extraWaits = f32x4.convert_i32x4_s(i32x4.shr_u(bits, 16));
  if (settings.copula) {
    const shares = v128.bitselect(i32x4.shl(quad.extraFalls, 16), quad.extraFalls, defaults);
    return f32x4.le(extraWaits, f32x4.mul(f32x4.mul(shares, excess), blockLimitsOf(quad.exits)));
  }
  const ownWaits = f32x4.convert_i32x4_s(i32x4.shr_u(i32x4.shl(bits, 16), 16));
  const moves = v128.or(defaults, f32x4.lt(ownWaits, f32x4.mul(quad.exits, clocksLeft(0))));
  const rates = v128.bitselect(i32x4.shl(quad.extraFalls, 16), quad.extraFalls, moves);
  return f32x4.le(extraWaits, f32x4.mul(f32x4.mul(rates, excess), clocksLeft(quarter)));
}

/**
 * `mayFall` from time 0 for the survivors in a sector's quads from `first` up to `end`. Each entry in `passing` is a
 * quad, counted from `first`, and in its four low bits the lanes that pass. Gives their number.
 */
export function screenMembers(first: i32, end: i32, excess: f32): i32 {
  const passing = tables.passing;
  const excesses = f32x4.splat(excess);
  const nameCount = i32x4.splat(settings.nameCount);
  let blocks = i32x4.splat(-1);
  let bounds = blocks;
  let count = 0;
  for (let place = first, at = tables.quads.at(first); place < end; place++, at += offsetof<Quad>()) {
    const quad = changetype<Quad>(at);
    let falls: v128;
    if (settings.copula) {
      // Members stand in the order of their slots, so most quads have the blocks of the one before.
      if (v128.any_true(v128.xor(quad.exits, blocks))) {
        blocks = quad.exits;
        bounds = f32x4.mul(blockLimitsOf(blocks), excesses);
      }
      falls = f32x4.le(f32x4.convert_i32x4_s(i32x4.shr_u(screenHashes(quad.targets), 16)), bounds);
    } else falls = mayFall(quad, 0, excesses, i32x4.splat(0));
    const lanes = i32x4.bitmask(v128.and(falls, i32x4.lt_s(quad.targets, nameCount)));
    passing[count] = ((place - first) << 4) | lanes;
    count += <i32>(lanes !== 0);
  }
  return count;
}

/** Per lane, whether it holds a name under a multiplier. */
function isMultiplied(quad: Quad): v128 {
  return i32x4.lt_s(quad.targets, i32x4.splat(settings.nameCount));
}

/** A bit for each link of a source's `number`th quad whose added hazard may bring a default from `quarter` on. */
export function mayAddDefault(quad: Quad, source: i32, number: i32, quarter: i32): i32 {
  const waits = f32x4.convert_i32x4_s(i32x4.shr_u(linkHashes(source, number), 16));
  return i32x4.bitmask(f32x4.lt(waits, f32x4.mul(quad.addedHazards, clocksLeft(quarter))));
}

/** `Screening.passed` has a bit for each target to follow, and from this bit on, one for each that may be brought down. */
export const ADDED_LANES = 4;

/**
 * Notes the hits of the screenings from `first` up to `end`, lists those that pass in `passing`, and gives their number.
 * Bounds hold for one multiplier, so a name that is hit again passes.
 */
export function screenBatch(first: i32, end: i32): i32 {
  const quads = tables.quads;
  const lastHits = tables.lastHits;
  const unhit = i32x4.splat(ownDefaultMark);
  const one = f32x4.splat(1);
  // A sector's multiplier may have been acting since long before this hit.
  const quarters = settings.hasSectorMultipliers ? 0 : 3;
  let count = 0;
  for (let place = first, hit = firstHitOf(first); place < end; place++, hit += 4) {
    const screening = tables.screenings[place];
    const quad = quads[screening.quad];
    const a = lastHits.at(load<i32>(changetype<usize>(quad)));
    let earlier = v128.load32_zero(a);
    store<i32>(a, hit);
    const b = lastHits.at(load<i32>(changetype<usize>(quad), 4));
    earlier = v128.load32_lane(b, earlier, 1);
    store<i32>(b, hit + 1);
    const c = lastHits.at(load<i32>(changetype<usize>(quad), 8));
    earlier = v128.load32_lane(c, earlier, 2);
    store<i32>(c, hit + 2);
    const d = lastHits.at(load<i32>(changetype<usize>(quad), 12));
    earlier = v128.load32_lane(d, earlier, 3);
    store<i32>(d, hit + 3);
    screening.earlierHits = earlier;
    const falls = mayFall(quad, screening.quarter & quarters, one, i32x4.eq(earlier, unhit));
    let passed = i32x4.bitmask(v128.and(v128.or(falls, i32x4.gt_s(earlier, unhit)), isMultiplied(quad)));
    const source = screening.source;
    if (settings.hasAddedHazards && source) {
      passed |= mayAddDefault(quad, source.slot, screening.number, screening.quarter) << ADDED_LANES;
    }
    screening.passed = <u8>passed;
    tables.passing[count] = place;
    count += <i32>(passed !== 0);
  }
  return count;
}
