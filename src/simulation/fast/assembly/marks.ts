// AssemblyScript. The defaults of the model without effects, at a cost that follows their number and not the book's.
//
// A Poisson stream marks a block's names at rising levels. A name's first mark is its exponential draw, and it defaults
// where its curve passes that level. The stream does not depend on the curves, which only say where it stops.
import { normalLevel, ownNormalAt, thresholdAt } from "./curves";
import { Block, Bound, DENSE_LEVEL, MARKS_AT_ONCE, NORMAL_REACH, Outcome } from "./generated/layout";
import { settings, STEPS_PER_DEVIATION, tables } from "./generated/layout";
import { lastPoint, quarterStart } from "./grid";
import { initialise, OUTCOME_BYTES, outcomeCount, setOutcomeCount, UNKNOWN_POINT } from "./outcomes";
import { countersFrom, exponentialOf, exponentialsOf, firstKey, hashes, MARK_GAPS, MARK_NAMES } from "./random";
import { REJECTIONS, secondKey, uniform, uniformsOf } from "./random";

/** Covers the rounding of the tables, so that a block's levels are above those of all its names. */
const MARGIN: f32 = 1.001;

/** In `stamps`, of a name that has had a mark on this path. */
let pathStamp: u8 = 0;
/** If nothing more is wanted of own defaults, they have no outcomes, and this many are listed in `defaulters`. */
export let plainCount = 0;

export function forgetMarks(): void {
  plainCount = 0;
  pathStamp += 1;
  if (pathStamp !== 0) return;
  memory.fill(tables.stamps.at(0), 0, settings.nameCount);
  pathStamp = 1;
}

export function excludeFromMarks(slot: i32): void {
  tables.stamps[slot] = pathStamp;
}

/** Under a copula, sets the weights from the scales. */
export function setThresholds(): void {
  for (let slot = 0; slot < settings.nameCount; slot++) {
    const name = tables.names[slot];
    name.weight = <f32>thresholdAt(tables.profiles[name.profile], name.scale, lastPoint);
  }
  for (let place = 0; place < tables.blocks[settings.blockCount - 1].endBound; place++) {
    const bound = tables.bounds[place];
    for (let quarter = 0; quarter < 4; quarter++) {
      const threshold = thresholdAt(tables.profiles[bound.profile], bound.scale, quarterStart(quarter + 1));
      store<f32>(changetype<usize>(bound) + 4 * <usize>quarter, <f32>threshold, offsetof<Bound>("weights"));
    }
  }
}

/** Sets each block's levels: those of its riskiest name at the end of each quarter. */
export function boundBlocks(): void {
  for (let place = 0; settings.copula && place < settings.profileCount; place++) {
    const profile = tables.profiles[place];
    profile.slope = <f32>(STEPS_PER_DEVIATION * tables.copulaSectors[2 * profile.copulaSector]);
    profile.offset = <f32>(STEPS_PER_DEVIATION * (NORMAL_REACH + ownNormalAt(profile, 0)));
  }
  for (let place = 0; place < settings.blockCount; place++) {
    const block = tables.blocks[place];
    let levels = f32x4.splat(0);
    for (let bound = block.firstBound; bound < block.endBound; bound++) {
      levels = f32x4.pmax(levels, levelsOf(tables.bounds[bound]));
    }
    block.levels = f32x4.mul(levels, f32x4.splat(MARGIN));
    tables.blockLimits[place] = f32x4.extract_lane(block.levels, 3);
  }
}

function levelsOf(bound: Bound): v128 {
  const profile = tables.profiles[bound.profile];
  if (!settings.copula) return f32x4.mul(f32x4.splat(settings.rated ? 1 : bound.scale), profile.levels);
  const weights = bound.weights;
  let levels = f32x4.splat(<f32>normalLevel(ownNormalAt(profile, f32x4.extract_lane(weights, 3))));
  if (!settings.hasEffects) return levels;
  levels = f32x4.replace_lane(levels, 0, <f32>normalLevel(ownNormalAt(profile, f32x4.extract_lane(weights, 0))));
  levels = f32x4.replace_lane(levels, 1, <f32>normalLevel(ownNormalAt(profile, f32x4.extract_lane(weights, 1))));
  return f32x4.replace_lane(levels, 2, <f32>normalLevel(ownNormalAt(profile, f32x4.extract_lane(weights, 2))));
}

/** The marks of many blocks are tested together, so that few loops end. */
export function drawOwnDefaults(): void {
  let marks = 0;
  for (let place = 0; place < settings.blockCount; place++) {
    const block = tables.blocks[place];
    const limit = tables.blockLimits[place];
    marks = drawMarks(block, place, limit < <f32>DENSE_LEVEL ? limit : <f32>DENSE_LEVEL, marks);
    if (limit > <f32>DENSE_LEVEL) marks = markEveryName(block, place, marks);
    if (marks < MARKS_AT_ONCE && place < settings.blockCount - 1) continue;
    findLimits(marks);
    keepDefaults(marks);
    marks = 0;
  }
}

/** Lists a block's marks below `limit` from `first` on, four at a time. Gives the end of the list. */
function drawMarks(block: Block, stream: i32, limit: f32, first: i32): i32 {
  const levels = tables.markLevels;
  const slots = tables.markSlots;
  const gapKey = i32x4.splat(firstKey(MARK_GAPS, stream));
  const secondGapKey = i32x4.splat(secondKey(MARK_GAPS, stream));
  const nameKey = i32x4.splat(firstKey(MARK_NAMES, stream));
  const secondNameKey = i32x4.splat(secondKey(MARK_NAMES, stream));
  const size = i32x4.splat(block.size);
  const perName = f32x4.splat(<f32>1 / <f32>block.size);
  const zero = f32x4.splat(0);
  let total = zero;
  let count = first;
  while (true) {
    const counters = countersFrom(count - first);
    let gaps = exponentialsOf(uniformsOf(hashes(counters, gapKey, secondGapKey)));
    gaps = f32x4.add(gaps, v128.shuffle<f32>(zero, gaps, 3, 4, 5, 6));
    gaps = f32x4.add(gaps, v128.shuffle<f32>(zero, gaps, 2, 3, 4, 5));
    total = f32x4.add(v128.shuffle<f32>(total, total, 3, 3, 3, 3), gaps);
    const level = f32x4.mul(total, perName);
    const bits = hashes(counters, nameKey, secondNameKey);
    const picks = v128.shuffle<u32>(
      i64x2.extmul_low_i32x4_u(bits, size),
      i64x2.extmul_high_i32x4_u(bits, size),
      1,
      3,
      5,
      7,
    );
    v128.store(levels.at(count), level);
    v128.store(slots.at(count), i32x4.add(picks, i32x4.splat(block.firstSlot)));
    v128.store(tables.markBlocks.at(count), i32x4.splat(stream));
    const below = i32x4.bitmask(f32x4.lt(level, f32x4.splat(limit)));
    if (below !== 15) return count + ctz(~below);
    count += 4;
  }
}

/** A name without a mark below DENSE_LEVEL has its first an exponential wait above it. */
function markEveryName(block: Block, place: i32, count: i32): i32 {
  for (let slot = block.firstSlot; slot < block.firstSlot + block.size; slot++, count++) {
    tables.markSlots[count] = slot;
    tables.markBlocks[count] = place;
    tables.markLevels[count] = <f32>(DENSE_LEVEL + exponentialOf(uniform(REJECTIONS, 0, slot)));
  }
  return count;
}

/** Sets the level that each mark's name reaches by the horizon. */
function findLimits(marks: i32): void {
  const names = tables.names;
  const profiles = tables.profiles;
  const slots = tables.markSlots;
  const limits = tables.markLimits;
  for (let mark = 0; mark < marks; mark++) {
    const name = names[slots[mark]];
    const profile = profiles[name.profile];
    limits[mark] = name.weight * profile.slope + profile.offset;
  }
  if (!settings.copula) return;
  const table = i32x4.splat(<i32>tables.normalLevels.at(0));
  const last = f32x4.splat(2 * <f32>NORMAL_REACH * <f32>STEPS_PER_DEVIATION);
  // Adding 2^23 leaves a whole number in a float's low bits.
  const shift = f32x4.splat(8388608);
  for (let mark = 0; mark < marks; mark += 4) {
    const places = f32x4.pmin(last, f32x4.pmax(f32x4.splat(0), v128.load(limits.at(mark))));
    const whole = f32x4.floor(places);
    const entries = i32x4.add(table, i32x4.shl(i32x4.sub(f32x4.add(whole, shift), shift), 2));
    // Each load takes an entry and the next.
    const front = v128.load64_lane(i32x4.extract_lane(entries, 1), v128.load64_zero(i32x4.extract_lane(entries, 0)), 1);
    const back = v128.load64_lane(i32x4.extract_lane(entries, 3), v128.load64_zero(i32x4.extract_lane(entries, 2)), 1);
    const lows = v128.shuffle<f32>(front, back, 0, 2, 4, 6);
    const rises = f32x4.sub(v128.shuffle<f32>(front, back, 1, 3, 5, 7), lows);
    v128.store(limits.at(mark), f32x4.add(lows, f32x4.mul(rises, f32x4.sub(places, whole))));
  }
}

/** Marks rise within a block, so a name's first comes first. Each is written and then kept or not, without a branch. */
function keepDefaults(marks: i32): void {
  const names = tables.names;
  const slots = tables.markSlots;
  const levels = tables.markLevels;
  const limits = tables.markLimits;
  const kept = tables.keptMarks;
  const stamps = tables.stamps;
  const stamp = pathStamp;
  let count = 0;
  for (let mark = 0; mark < marks; mark++) {
    const slot = slots[mark];
    kept[count] = mark;
    count += (<i32>(levels[mark] < limits[mark])) & (<i32>(stamps[slot] !== stamp));
    stamps[slot] = stamp;
  }
  if (settings.plain) {
    const defaulters = tables.defaulters.at(plainCount);
    for (let at = 0; at < count; at++) store<i32>(defaulters + 4 * <usize>at, names[slots[kept[at]]].place);
    plainCount += count;
    return;
  }
  let next = tables.outcomes.at(outcomeCount);
  for (let at = 0; at < count; at++, next += OUTCOME_BYTES) {
    const mark = kept[at];
    const slot = slots[mark];
    const level = levels[mark];
    // No name of the block reaches this level before this quarter.
    const passed = f32x4.le(tables.blocks[tables.markBlocks[mark]].levels, f32x4.splat(level));
    initialise(changetype<Outcome>(next), slot, popcnt(i32x4.bitmask(passed) & 7), level, UNKNOWN_POINT);
    names[slot].outcome = changetype<Outcome>(next);
  }
  setOutcomeCount(outcomeCount + count);
}
