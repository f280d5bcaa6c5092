// AssemblyScript. Draws every name's own part of its asset return on one path, and lists the names that it moves.
// sampler.ts, one folder up, lays out the memory and says what each table holds.
//
// A name's uniform number is a byte from a vector generator, followed by 24 bits from a hash. Most bytes already show
// that a name stays where it is, and sixteen of them are made and tested at once. Only the others get the rest.

let bands: usize = 0;
let slots: usize = 0;
let thresholds: usize = 0;
let shifts: usize = 0;
let seeds: usize = 0;
let outcomes: usize = 0;
let firstBytes: usize = 0;
let returns: usize = 0;
let byteCounts: usize = 0;
let quantiles: usize = 0;
let losses: usize = 0;
let total: usize = 0;

const BAND_BYTES: usize = 20;
const SLOT_BYTES: usize = 12;

export function locate(addresses: usize): void {
  bands = load<u32>(addresses);
  slots = load<u32>(addresses, 4);
  thresholds = load<u32>(addresses, 8);
  shifts = load<u32>(addresses, 12);
  seeds = load<u32>(addresses, 16);
  outcomes = load<u32>(addresses, 20);
  firstBytes = load<u32>(addresses, 24);
  returns = load<u32>(addresses, 28);
  byteCounts = load<u32>(addresses, 32);
  quantiles = load<u32>(addresses, 36);
  losses = load<u32>(addresses, 40);
  total = load<u32>(addresses, 44);
}

/** A name's return is its sector's shift + `own` times a standard normal. Gives the count of outcomes listed. */
export function draw(bandCount: usize, own: f32): usize {
  const end = sieve(bandCount, own);
  drawReturns(end, own);
  climbLadders(end);
  return end >> 2;
}

/** Lists the names that may move: their slots in `outcomes`, and their shifts. Gives the size of either list. */
function sieve(bandCount: usize, own: f32): usize {
  const slotList = outcomes;
  const slotBytes = firstBytes;
  const shiftList = returns;
  const bandsEnd = bands + bandCount * BAND_BYTES;
  const perOwn: f32 = 1 / max<f32>(own, 1e-30);
  let a = v128.load(seeds);
  let b = v128.load(seeds, 16);
  let c = v128.load(seeds, 32);
  let d = v128.load(seeds, 48);
  let listed: usize = 0;
  for (let band = bands; band < bandsEnd; band += BAND_BYTES) {
    const first = load<u32>(band);
    const size = load<u32>(band, 4);
    const shift = load<f32>(shifts + (load<u32>(band, 8) << 2));
    const below = inline.always(bytesBelow((load<f32>(band, 12) - shift) * perOwn));
    const above = inline.always(bytesBelow((shift - load<f32>(band, 16)) * perOwn));
    // Bytes from `below` up to 255 − `above` stay. Subtracting first makes that one unsigned comparison.
    const lowest = i8x16.splat(<i8>below);
    const staying = i8x16.splat(<i8>min(255, max(0, 256 - below - above)));
    let moving: u64 = 0;
    for (let lane: u32 = 0; lane < 64; lane += 16) {
      // xoshiro128++ (Blackman and Vigna), four streams side by side.
      const bytes = i32x4.add(rotate(i32x4.add(a, d), 7), a);
      const carried = i32x4.shl(b, 9);
      c = v128.xor(c, a);
      d = v128.xor(d, b);
      b = v128.xor(b, c);
      a = v128.xor(a, d);
      c = v128.xor(c, carried);
      d = rotate(d, 11);
      v128.store(slotBytes + first + lane, bytes);
      moving |= (<u64>i8x16.bitmask(i8x16.ge_u(i8x16.sub(bytes, lowest), staying))) << lane;
    }
    moving &= (<u64>-1) >> (64 - size);
    // Eight at a time, needed or not: the next band writes over the excess, and the branch is easy to predict.
    let at = listed;
    listed += (<usize>popcnt(moving)) << 2;
    do {
      moving = inline.always(listFour(slotList + at, first, moving));
      moving = inline.always(listFour(slotList + at + 16, first, moving));
      v128.store(shiftList + at, f32x4.splat(shift));
      v128.store(shiftList + at, f32x4.splat(shift), 16);
      at += 32;
    } while (at < listed);
  }
  return listed;
}

/** Lists the slots of the four lowest bits of `moving`, and gives the bits that are left. */
function listFour(list: usize, first: u32, moving: u64): u64 {
  store<u32>(list, first + <u32>ctz(moving));
  moving &= moving - 1;
  store<u32>(list, first + <u32>ctz(moving), 4);
  moving &= moving - 1;
  store<u32>(list, first + <u32>ctz(moving), 8);
  moving &= moving - 1;
  store<u32>(list, first + <u32>ctz(moving), 12);
  return moving & (moving - 1);
}

function rotate(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

function mixBits(words: v128): v128 {
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 16)), i32x4.splat(0x7feb352d));
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 15)), i32x4.splat(<i32>0x846ca68b));
  return v128.xor(words, i32x4.shr_u(words, 16));
}

/** How many values of the first byte can give a normal below `bound`. */
function bytesBelow(bound: f32): i32 {
  const cell = f32x4.pmin(f32x4.splat(4095), f32x4.pmax(f32x4.splat(0), f32x4.splat((bound + 8) * 256)));
  return load<u16>(byteCounts + ((<i32>f32x4.extract_lane(cell, 0)) << 1));
}

/** Adds each listed name's own part to its shift, four at a time. */
function drawReturns(end: usize, own: f32): void {
  const keys = v128.load32_splat(seeds, 64);
  for (let at: usize = 0; at < end; at += 16) {
    const hashed = inline.always(
      mixBits(i32x4.add(keys, i32x4.mul(v128.load(outcomes + at), i32x4.splat(<i32>0x9e3779b9)))),
    );
    let uniforms = i32x4.shr_u(hashed, 8);
    uniforms = v128.load8_lane(firstBytes + load<u32>(outcomes + at), uniforms, 3);
    uniforms = v128.load8_lane(firstBytes + load<u32>(outcomes + at, 4), uniforms, 7);
    uniforms = v128.load8_lane(firstBytes + load<u32>(outcomes + at, 8), uniforms, 11);
    uniforms = v128.load8_lane(firstBytes + load<u32>(outcomes + at, 12), uniforms, 15);
    const ownParts = f32x4.mul(f32x4.splat(own), inline.always(normalsOf(uniforms)));
    v128.store(returns + at, f32x4.add(v128.load(returns + at), ownParts));
  }
}

/** The normal quantiles of (uniform + ½) / 2³². The bits of a float index a table with 256 steps to the octave. */
function normalsOf(uniforms: v128): v128 {
  const half = f32x4.splat(0.5);
  const tails = v128.xor(uniforms, i32x4.shr_s(uniforms, 31));
  const places = i32x4.sub(f32x4.add(f32x4.convert_i32x4_s(tails), half), half);
  const entries = i32x4.add(i32x4.splat(<i32>quantiles), i32x4.shl(i32x4.shr_u(places, 15), 2));
  // Each load takes an entry and the next.
  const front = v128.load64_lane(i32x4.extract_lane(entries, 1), v128.load64_zero(i32x4.extract_lane(entries, 0)), 1);
  const back = v128.load64_lane(i32x4.extract_lane(entries, 3), v128.load64_zero(i32x4.extract_lane(entries, 2)), 1);
  const lows = v128.shuffle<f32>(front, back, 0, 2, 4, 6);
  const rises = f32x4.sub(v128.shuffle<f32>(front, back, 1, 3, 5, 7), lows);
  const parts = f32x4.mul(f32x4.convert_i32x4_s(v128.and(places, i32x4.splat(0x7fff))), f32x4.splat(1.0 / 0x8000));
  return v128.xor(f32x4.add(lows, f32x4.mul(rises, parts)), i32x4.shl(i32x4.shr_u(uniforms, 31), 31));
}

/** Turns each listed slot into its first outcome, plus the number of its thresholds that its return reaches. */
function climbLadders(end: usize): void {
  const slotTable = slots;
  const rungs = thresholds;
  const list = outcomes;
  const returnList = returns;
  const lossTable = losses;
  let loss: f64 = 0;
  for (let at: usize = 0; at < end; at += 4) {
    const slot = slotTable + <usize>load<u32>(list + at) * SLOT_BYTES;
    const assetReturn = v128.load32_splat(returnList + at);
    const top = rungs + (load<u32>(slot, 4) << 2);
    let rung = rungs + (load<u32>(slot) << 2);
    let outcome = load<u32>(slot, 8);
    do {
      const lower = f32x4.le(v128.load(rung), assetReturn);
      const upper = f32x4.le(v128.load(rung, 16), assetReturn);
      outcome += popcnt(i32x4.bitmask(lower)) + popcnt(i32x4.bitmask(upper));
      rung += 32;
    } while (rung < top);
    store<u32>(list + at, outcome);
    loss += load<f64>(lossTable + (outcome << 3));
  }
  store<f64>(total, loss);
}
