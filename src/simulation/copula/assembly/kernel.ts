// AssemblyScript. Draws every name's own part of its asset return on one path, and lists the names that it moves.
//
// A name's uniform number is a byte from a vector generator, followed by 24 bits from a hash. Most bytes already show
// that a name stays where it is, and sixteen of them are made and tested at once. Only the others get the rest.
import { BAND_SIZE, RUNGS_AT_ONCE, settings, tables } from "./generated/layout";

export function drawRatings(): void {
  const count = listPossibleMovers();
  drawReturns(count);
  climbLadders(count);
}

/** Lists the slots of the names that may move, with the two parts of their sectors. Gives their count. */
function listPossibleMovers(): i32 {
  const slots = tables.listedSlots;
  const returns = tables.listedReturns;
  const weights = tables.listedWeights;
  const firstBytes = tables.firstBytes;
  let a = v128.load(tables.seeds.at(0));
  let b = v128.load(tables.seeds.at(4));
  let c = v128.load(tables.seeds.at(8));
  let d = v128.load(tables.seeds.at(12));
  let count = 0;
  for (let place = 0, end = settings.bandCount; place < end; place++) {
    const band = tables.bands[place];
    const first = band.firstSlot;
    // Bytes belong to slots and not to bands, so cutting a band changes no name's numbers.
    const offset = first & (BAND_SIZE - 1);
    const bytesAt = firstBytes.at(first - offset);
    if (offset == 0) {
      for (let lane: usize = 0; lane < <usize>BAND_SIZE; lane += 16) {
        // xoshiro128++ (Blackman and Vigna), four streams side by side.
        v128.store(bytesAt + lane, i32x4.add(rotate(i32x4.add(a, d), 7), a));
        const carried = i32x4.shl(b, 9);
        c = v128.xor(c, a);
        d = v128.xor(d, b);
        b = v128.xor(b, c);
        a = v128.xor(a, d);
        c = v128.xor(c, carried);
        d = rotate(d, 11);
      }
    }
    const common = tables.sectors[2 * band.sector];
    const own = tables.sectors[2 * band.sector + 1];
    const perOwn: f32 = 1 / (own + <f32>1e-30);
    const below = bytesBelow((band.low - common) * perOwn);
    const above = bytesBelow((common - band.high) * perOwn);
    // Bytes from `below` up to 255 − `above` stay. Subtracting first makes that one unsigned comparison.
    const lowest = i8x16.splat(<i8>below);
    const staying = i8x16.splat(<i8>min(255, max(0, 256 - below - above)));
    let moving = outside(bytesAt, lowest, staying) | (outside(bytesAt + 16, lowest, staying) << 16);
    moving |= (outside(bytesAt + 32, lowest, staying) << 32) | (outside(bytesAt + 48, lowest, staying) << 48);
    moving = (moving >> offset) & ((<u64>-1) >> (BAND_SIZE - band.size));
    // Eight at a time, needed or not: the next band writes over the excess, and the branch is easy to predict.
    let at = count;
    count += <i32>popcnt(moving);
    do {
      moving = listFour(slots.at(at + 4), first, listFour(slots.at(at), first, moving));
      v128.store(returns.at(at), f32x4.splat(common));
      v128.store(returns.at(at), f32x4.splat(common), 16);
      v128.store(weights.at(at), f32x4.splat(own));
      v128.store(weights.at(at), f32x4.splat(own), 16);
      at += 8;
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

function rotate(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

// V8 rebuilds a vector literal at each use, but loads one from memory for almost nothing.
const WORDS = memory.data<u32>([0x9e3779b9, 0x7feb352d, 0x846ca68b, 0x7fff]);
const FLOATS = memory.data<f32>([0.5, 1.0 / 0x8000, 4095]);

function word(place: usize): v128 {
  return v128.load32_splat(WORDS + 4 * place);
}

function float(place: usize): v128 {
  return v128.load32_splat(FLOATS + 4 * place);
}

function mixBits(words: v128): v128 {
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 16)), word(1));
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 15)), word(2));
  return v128.xor(words, i32x4.shr_u(words, 16));
}

/** How many values of the first byte can give a normal below `bound`. */
function bytesBelow(bound: f32): i32 {
  const cell = f32x4.pmin(float(2), f32x4.pmax(f32x4.splat(0), f32x4.splat((bound + 8) * 256)));
  return tables.byteCounts[<i32>f32x4.extract_lane(cell, 0)];
}

/** Adds each listed name's own part to its return, four at a time. */
function drawReturns(count: i32): void {
  const keys = v128.load32_splat(tables.seeds.at(16));
  const slots = tables.listedSlots;
  const returns = tables.listedReturns;
  const weights = tables.listedWeights;
  const firstBytes = tables.firstBytes;
  const quantiles = tables.quantiles.at(0);
  for (let at = 0; at < count; at += 4) {
    let uniforms = i32x4.shr_u(mixBits(i32x4.add(keys, i32x4.mul(v128.load(slots.at(at)), word(0)))), 8);
    uniforms = v128.load8_lane(firstBytes.at(slots[at]), uniforms, 3);
    uniforms = v128.load8_lane(firstBytes.at(slots[at + 1]), uniforms, 7);
    uniforms = v128.load8_lane(firstBytes.at(slots[at + 2]), uniforms, 11);
    uniforms = v128.load8_lane(firstBytes.at(slots[at + 3]), uniforms, 15);
    const ownParts = f32x4.mul(v128.load(weights.at(at)), normalsOf(uniforms, quantiles));
    v128.store(returns.at(at), f32x4.add(v128.load(returns.at(at)), ownParts));
  }
}

/** The normal quantiles of (uniform + ½) / 2³². The bits of a float index the table. */
function normalsOf(uniforms: v128, quantiles: usize): v128 {
  const tails = v128.xor(uniforms, i32x4.shr_s(uniforms, 31));
  const places = i32x4.sub(f32x4.add(f32x4.convert_i32x4_s(tails), float(0)), float(0));
  const entries = i32x4.add(i32x4.splat(<i32>quantiles), i32x4.shl(i32x4.shr_u(places, 15), 2));
  // Each load takes an entry and the next.
  const front = v128.load64_lane(i32x4.extract_lane(entries, 1), v128.load64_zero(i32x4.extract_lane(entries, 0)), 1);
  const back = v128.load64_lane(i32x4.extract_lane(entries, 3), v128.load64_zero(i32x4.extract_lane(entries, 2)), 1);
  const lows = v128.shuffle<f32>(front, back, 0, 2, 4, 6);
  const rises = f32x4.sub(v128.shuffle<f32>(front, back, 1, 3, 5, 7), lows);
  const parts = f32x4.mul(f32x4.convert_i32x4_s(v128.and(places, word(3))), float(1));
  return v128.xor(f32x4.add(lows, f32x4.mul(rises, parts)), i32x4.shl(i32x4.shr_u(uniforms, 31), 31));
}

/** A listed name's rating is default, less the number of its thresholds that its return reaches. */
function climbLadders(count: i32): void {
  const names = tables.names;
  const rungs = tables.rungs;
  const slots = tables.listedSlots;
  const returns = tables.listedReturns;
  const movers = tables.movers;
  const newRatings = tables.newRatings;
  const defaulters = tables.defaulters;
  const liveRatings = settings.liveRatings;
  let moves = 0;
  let defaults = 0;
  for (let at = 0; at < count; at++) {
    const name = names[slots[at]];
    const assetReturn = v128.load32_splat(returns.at(at));
    let reached = 0;
    let rung = 0;
    do {
      const ladder = rungs.at(name.firstRung + rung);
      const both = i16x8.narrow_i32x4_s(
        f32x4.le(v128.load(ladder), assetReturn),
        f32x4.le(v128.load(ladder, 16), assetReturn),
      );
      reached += popcnt(i8x16.bitmask(both)) >> 1;
    } while ((rung += RUNGS_AT_ONCE) < liveRatings);
    // Written to both lists and kept in one, since a branch here could not be predicted.
    movers[moves] = name.place;
    newRatings[moves] = <u8>(liveRatings - reached);
    defaulters[defaults] = at;
    moves += <i32>(reached != 0);
    defaults += <i32>(reached == 0);
  }
  for (let at = 0; at < defaults; at++) {
    tables.defaultReturns[at] = returns[defaulters[at]];
    defaulters[at] = names[slots[defaulters[at]]].place;
  }
  tables.counts[0] = moves;
  tables.counts[1] = defaults;
}
