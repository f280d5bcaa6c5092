// AssemblyScript. Draws a uniform number for every name on one path, and lists the names that it moves.
//
// A name's number is a byte from a vector generator, followed by 22 bits from a hash. Most bytes already show that a
// name stays where it is, and sixteen of them are tested at once. Only the others get the rest.
import { BAND_SIZE, NORMAL_REACH, Run, settings, STEPS_PER_DEVIATION, tables } from "./generated/layout";

const HASH_BITS = 22;
const UNIFORM_STEPS = 256 << HASH_BITS;

export function drawRatings(): void {
  drawFirstBytes();
  let count = 0;
  for (let place = 0; place < settings.runCount; place++) {
    const run = tables.runs[place];
    setLimits(run);
    const end = listPossibleMovers(run, count);
    climbLadder(count, end);
    count = end;
  }
  separateDefaults(count);
}

function rotate(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

/** xoshiro128++ (Blackman and Vigna), four streams side by side. */
function drawFirstBytes(): void {
  let a = v128.load(tables.seeds.at(0));
  let b = v128.load(tables.seeds.at(4));
  let c = v128.load(tables.seeds.at(8));
  let d = v128.load(tables.seeds.at(12));
  for (let at = tables.firstBytes.at(0), end = tables.firstBytes.at(settings.nameCount); at < end; at += 16) {
    v128.store(at, i32x4.add(rotate(i32x4.add(a, d), 7), a));
    const carried = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, carried);
    d = rotate(d, 11);
  }
}

/** Turns the run's thresholds into the uniforms below which its names fall short of them on this path. */
function setLimits(run: Run): void {
  const slope = tables.sectors[2 * run.sector];
  const offset = tables.sectors[2 * run.sector + 1];
  for (let rung = 0; rung < settings.liveRatings; rung++) {
    const z = tables.rungs[run.firstRung + rung] * slope + offset;
    const place = (abs(z) < <f64>NORMAL_REACH ? abs(z) : <f64>NORMAL_REACH) * <f64>STEPS_PER_DEVIATION;
    const entry = <i32>place;
    const low = tables.normalTails[entry];
    const tail = <i32>(0.5 + <f64>UNIFORM_STEPS * (low + (place - <f64>entry) * (tables.normalTails[entry + 1] - low)));
    tables.limits[rung] = z < 0 ? tail : UNIFORM_STEPS - tail;
  }
}

/** Lists the slots of the names that may move, from `count` on. Gives the end of the list. */
function listPossibleMovers(run: Run, count: i32): i32 {
  const slots = tables.listedSlots;
  const stay = settings.liveRatings - run.rating;
  const low = stay === 0 ? UNIFORM_STEPS : tables.limits[stay - 1];
  const high = run.rating === 0 ? UNIFORM_STEPS : tables.limits[stay];
  // Bytes from `first` on, and `staying` of them, stay. Subtracting first makes that one unsigned comparison.
  const first = (low + (1 << HASH_BITS) - 1) >> HASH_BITS;
  const lowest = i8x16.splat(<i8>first);
  const staying = i8x16.splat(<i8>min(255, max(0, (high >> HASH_BITS) - first)));
  for (let slot = run.firstSlot, end = run.endSlot; slot < end; slot += BAND_SIZE) {
    const bytes = tables.firstBytes.at(slot);
    let moving = outside(bytes, lowest, staying) | (outside(bytes + 16, lowest, staying) << 16);
    moving |= (outside(bytes + 32, lowest, staying) << 32) | (outside(bytes + 48, lowest, staying) << 48);
    moving &= (<u64>-1) >> max(0, BAND_SIZE - (end - slot));
    // Twelve at a time, needed or not: the next band writes over the excess, and the branch is easy to predict.
    let at = count;
    count += <i32>popcnt(moving);
    do {
      moving = listFour(slots.at(at + 8), slot, listFour(slots.at(at + 4), slot, listFour(slots.at(at), slot, moving)));
      at += 12;
    } while (at < count);
  }
  return count;
}

function outside(bytes: usize, lowest: v128, staying: v128): u64 {
  return <u64>i8x16.bitmask(i8x16.ge_u(i8x16.sub(v128.load(bytes), lowest), staying));
}

/** Lists the slots of the four lowest bits of `moving`, and gives the bits that are left. */
function listFour(list: usize, first: i32, moving: u64): u64 {
  store<i32>(list, first + <i32>ctz(moving));
  moving &= moving - 1;
  store<i32>(list, first + <i32>ctz(moving), 4);
  moving &= moving - 1;
  store<i32>(list, first + <i32>ctz(moving), 8);
  moving &= moving - 1;
  store<i32>(list, first + <i32>ctz(moving), 12);
  return moving & (moving - 1);
}

/** Golden ratio, and the multipliers of Wellons' lowbias32. V8 would rebuild a vector literal at each use. */
const WORDS = memory.data<u32>([0x9e3779b9, 0x7feb352d, 0x846ca68b]);

function hashOf(slots: v128): v128 {
  let words = i32x4.add(v128.load32_splat(tables.seeds.at(16)), i32x4.mul(slots, v128.load32_splat(WORDS)));
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 16)), v128.load32_splat(WORDS, 4));
  return i32x4.mul(v128.xor(words, i32x4.shr_u(words, 15)), v128.load32_splat(WORDS, 8));
}

/** A listed name's rating is the number of its limits that its uniform falls short of. Four at a time. */
function climbLadder(first: i32, end: i32): void {
  const slots = tables.listedSlots;
  const firstBytes = tables.firstBytes;
  const places = tables.places;
  const movers = tables.movers;
  const limits = tables.limits.at(0);
  const limitsEnd = tables.limits.at(settings.liveRatings);
  for (let at = first; at < end; at += 4) {
    const a = slots[at];
    const b = slots[at + 1];
    const c = slots[at + 2];
    const d = slots[at + 3];
    let uniforms = i32x4.shr_u(hashOf(v128.load(slots.at(at))), 8);
    uniforms = v128.load8_lane(firstBytes.at(b), v128.load8_lane(firstBytes.at(a), uniforms, 3), 7);
    uniforms = v128.load8_lane(firstBytes.at(d), v128.load8_lane(firstBytes.at(c), uniforms, 11), 15);
    uniforms = i32x4.shr_u(uniforms, 24 - HASH_BITS);
    let ratings = i32x4.splat(0);
    for (let limit = limits; limit < limitsEnd; limit += 16) {
      ratings = i32x4.sub(ratings, i32x4.lt_s(uniforms, v128.load32_splat(limit)));
      ratings = i32x4.sub(ratings, i32x4.lt_s(uniforms, v128.load32_splat(limit, 4)));
      ratings = i32x4.sub(ratings, i32x4.lt_s(uniforms, v128.load32_splat(limit, 8)));
      ratings = i32x4.sub(ratings, i32x4.lt_s(uniforms, v128.load32_splat(limit, 12)));
    }
    const narrow = i16x8.narrow_i32x4_s(ratings, ratings);
    v128.store32_lane(tables.newRatings.at(at), i8x16.narrow_i16x8_u(narrow, narrow), 0);
    v128.store(tables.listedUniforms.at(at), uniforms);
    movers[at] = places[a];
    movers[at + 1] = places[b];
    movers[at + 2] = places[c];
    movers[at + 3] = places[d];
  }
}

/** From the last to the first, so that the last entry, which fills a default's place, is never one itself. */
function separateDefaults(count: i32): void {
  const movers = tables.movers;
  const newRatings = tables.newRatings;
  const inDefault = i8x16.splat(<i8>settings.liveRatings);
  let moves = count;
  for (let start = count & ~15; start >= 0; start -= 16) {
    let found =
      i8x16.bitmask(i8x16.eq(v128.load(newRatings.at(start)), inDefault)) & ((1 << min(16, count - start)) - 1);
    while (found) {
      const at = start + 31 - clz(found);
      found ^= 1 << (at - start);
      tables.defaulters[count - moves] = movers[at];
      tables.defaultUniforms[count - moves--] = (<f64>tables.listedUniforms[at] + 0.5) * (1 / <f64>UNIFORM_STEPS);
      movers[at] = movers[moves];
      newRatings[at] = newRatings[moves];
    }
  }
  tables.counts[0] = moves;
  tables.counts[1] = count - moves;
}
