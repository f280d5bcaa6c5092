// AssemblyScript. A name's cumulative default hazard without effects, given the path's factors, and its inverse.
import { LOWEST_OCTAVE, Name, NORMAL_REACH, OCTAVE_TABLE_LENGTH, Profile } from "./generated/layout";
import { settings, STEPS_PER_DEVIATION, tables } from "./generated/layout";
import {
  fallsOf,
  greater,
  lastPoint,
  lesser,
  pointAtReading,
  pointWithin,
  quarterStart,
  readingAt,
  stepOf,
  steps,
} from "./grid";

/** The 16 low bits of a float lie within one step of an octave table. */
const LOWEST_BITS = (127 + LOWEST_OCTAVE) << 23;
const HIGHEST_BITS = LOWEST_BITS + ((OCTAVE_TABLE_LENGTH - 1) << 16) - 1;

function between(entry: usize, part: f64): f64 {
  const low = <f64>load<f32>(entry);
  return low + part * (<f64>load<f32>(entry, 4) - low);
}

function lookUp(table: usize, x: f64): f64 {
  const bits = min(HIGHEST_BITS, max(LOWEST_BITS, reinterpret<i32>(<f32>x))) - LOWEST_BITS;
  return between(table + 4 * <usize>(bits >> 16), <f64>(bits & 0xffff) * (1.0 / 65536));
}

/** In a rising table of `length` + 1 entries, the last entry but one or earlier that is at most `value`. */
function entryBelow(table: usize, length: i32, value: f64): i32 {
  let low = 0;
  while (length > 1) {
    const half = length >> 1;
    low += half & -(<i32>(<f64>load<f32>(table + 4 * <usize>(low + half)) <= value));
    length -= half;
  }
  return low;
}

/** Where a rising table passes `value`, counted in entries. */
function placeOfValue(table: usize, length: i32, value: f64): f64 {
  const entry = entryBelow(table, length, value);
  const low = <f64>load<f32>(table + 4 * <usize>entry);
  return pointWithin(entry, (value - low) / (<f64>load<f32>(table + 4 * <usize>entry, 4) - low));
}

/** −ln(1 − Φ(z)), which stops rising at NORMAL_REACH. */
function boundedNormalLevel(z: f64): f64 {
  const place = lesser(2 * NORMAL_REACH * STEPS_PER_DEVIATION, greater(0, (z + NORMAL_REACH) * STEPS_PER_DEVIATION));
  const entry = <i32>place;
  return between(tables.normalLevels.at(entry), place - <f64>entry);
}

export function normalLevel(z: f64): f64 {
  if (z <= NORMAL_REACH) return boundedNormalLevel(z);
  return 0.5 * z * z + Math.log(z * 2.5066282746310002) + 1 / (z * z);
}

/** The value below which a name's own normal brings its asset return under `threshold`. */
export function ownNormalAt(profile: Profile, threshold: f64): f64 {
  const sector = 2 * profile.copulaSector;
  return threshold * tables.copulaSectors[sector] + tables.copulaSectors[sector + 1];
}

function stressedLevels(profile: Profile): usize {
  return tables.stressedLevels.at((profile.stressedClock * settings.liveRatings + profile.rating) * settings.mostNodes);
}

/** Before any copula. */
function marginalLevel(profile: Profile, scale: f64, point: f64): f64 {
  if (profile.stressedClock >= 0) {
    const step = stepOf(point);
    return between(stressedLevels(profile) + 4 * <usize>step, point - <f64>step);
  }
  const reading = scale * readingAt(fallsOf(profile.shape), point);
  if (!settings.rated) return reading;
  return lookUp(tables.ratingLevels.at(profile.rating * OCTAVE_TABLE_LENGTH), settings.fastestExit * reading);
}

function pointAtMarginalLevel(profile: Profile, scale: f64, level: f64): f64 {
  if (profile.stressedClock >= 0) return placeOfValue(stressedLevels(profile), steps, level);
  const reading = settings.rated
    ? lookUp(tables.ratingReadings.at(profile.rating * OCTAVE_TABLE_LENGTH), level) / settings.fastestExit
    : level;
  return pointAtReading(fallsOf(profile.shape), reading / scale);
}

/** The asset return below which a name is in default by `point`. */
export function thresholdAt(profile: Profile, scale: f64, point: f64): f64 {
  const thresholds = settings.student ? tables.studentThresholds.at(0) : tables.normalThresholds.at(0);
  const level = marginalLevel(profile, scale, point);
  return level > 0 ? lookUp(thresholds, level) : -Infinity;
}

export function levelAt(name: Name, point: f64): f64 {
  const profile = tables.profiles[name.profile];
  if (!settings.copula) return marginalLevel(profile, name.scale, point);
  return normalLevel(ownNormalAt(profile, point === lastPoint ? name.weight : thresholdAt(profile, name.scale, point)));
}

export function pointAtLevel(name: Name, level: f64): f64 {
  const profile = tables.profiles[name.profile];
  if (!settings.copula) return pointAtMarginalLevel(profile, name.scale, level);
  const sector = 2 * profile.copulaSector;
  const ownNormal = lookUp(tables.normalThresholds.at(0), level);
  const assetReturn = (ownNormal - tables.copulaSectors[sector + 1]) / tables.copulaSectors[sector];
  const marginal = settings.student ? studentLevel(assetReturn) : normalLevel(assetReturn);
  return pointAtMarginalLevel(profile, name.scale, marginal);
}

function studentLevel(threshold: f64): f64 {
  const place = placeOfValue(tables.studentThresholds.at(0), OCTAVE_TABLE_LENGTH - 1, threshold);
  return reinterpret<f32>(LOWEST_BITS + <i32>(65536 * place));
}

/** Sets each profile's levels for this path, in a model without a copula. */
export function measureProfiles(): void {
  for (let place = 0; place < settings.profileCount; place++) {
    const profile = tables.profiles[place];
    for (let quarter = settings.hasEffects ? 0 : 3; quarter < 4; quarter++) {
      const level = marginalLevel(profile, profile.scale, quarterStart(quarter + 1));
      store<f32>(changetype<usize>(profile) + 4 * <usize>quarter, <f32>level, offsetof<Profile>("levels"));
    }
    profile.slope = f32x4.extract_lane(profile.levels, 3);
  }
}
