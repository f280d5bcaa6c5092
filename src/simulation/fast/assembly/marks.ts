// AssemblyScript. The defaults of the model without effects, at a cost that follows their number and not the book's.
//
// A Poisson stream marks a block's names at rising levels. A name's first mark is its exponential draw, and it defaults
// where its curve passes that level. The stream does not depend on the curves, which only say where it stops.
import { boundedNormalLevel, normalLevel, ownNormalAt, thresholdAt } from "./curves";
import { Block, Bound, DENSE_LEVEL, Name, settings, tables } from "./generated/layout";
import { lastPoint, quarterStart } from "./grid";
import { initialise, outcomeCount, setOutcomeCount, UNKNOWN_POINT } from "./outcomes";
import { countersFrom, exponentialOf, exponentialsOf, firstKey, hashes, MARK_GAPS, MARK_NAMES } from "./random";
import { REJECTIONS, secondKey, uniform, uniformsOf } from "./random";

/** Covers the rounding of the tables, so that a block's levels are above those of all its names. */
const MARGIN: f32 = 1.001;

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

export function drawOwnDefaults(): void {
  for (let place = 0; place < settings.blockCount; place++) {
    const block = tables.blocks[place];
    const limit = tables.blockLimits[place];
    const marks = drawMarks(block, place, limit < <f32>DENSE_LEVEL ? limit : <f32>DENSE_LEVEL);
    keepDefaults(block, marks);
    if (limit > <f32>DENSE_LEVEL) keepDefaults(block, markEveryName(block));
  }
}

/** Lists a block's marks below `limit`, four at a time, and gives their count. */
function drawMarks(block: Block, stream: i32, limit: f32): i32 {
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
  let count = 0;
  while (true) {
    const counters = countersFrom(count);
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
    const below = i32x4.bitmask(f32x4.lt(level, f32x4.splat(limit)));
    if (below != 15) return count + ctz(~below);
    count += 4;
  }
}

/** A name without a mark below DENSE_LEVEL has its first an exponential wait above it. */
function markEveryName(block: Block): i32 {
  for (let at = 0; at < block.size; at++) {
    const slot = block.firstSlot + at;
    tables.markSlots[at] = slot;
    tables.markLevels[at] = <f32>(DENSE_LEVEL + exponentialOf(uniform(REJECTIONS, 0, slot)));
  }
  return block.size;
}

function limitOf(name: Name, copula: bool): f64 {
  const profile = tables.profiles[name.profile];
  if (copula) return boundedNormalLevel(ownNormalAt(profile, name.weight));
  return name.weight * f32x4.extract_lane(profile.levels, 3);
}

/** Each mark is written as an outcome and kept or not, since a branch here could not be predicted. */
function keepDefaults(block: Block, marks: i32): void {
  const copula = settings.copula;
  const names = tables.names;
  const outcomes = tables.outcomes;
  const slots = tables.markSlots;
  const levels = tables.markLevels;
  const quarterLevels = block.levels;
  let count = outcomeCount;
  for (let mark = 0; mark < marks; mark++) {
    const slot = slots[mark];
    const level = levels[mark];
    const name = names[slot];
    const earlier = changetype<usize>(name.outcome);
    const keep = (<i32>(<f64>level < limitOf(name, copula))) & (<i32>(earlier == 0));
    // No name of the block reaches this level before this quarter.
    const quarter = popcnt(i32x4.bitmask(f32x4.le(quarterLevels, f32x4.splat(level))) & 7);
    initialise(outcomes[count], slot, quarter, level, UNKNOWN_POINT);
    store<usize>(changetype<usize>(name), earlier | (outcomes.at(count) & (<usize>-keep)), offsetof<Name>("outcome"));
    count += keep;
  }
  setOutcomeCount(count);
}
