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
let byteCounts: usize = 0;
let quantiles: usize = 0;

/** The band's bytes are kept at this address. */
const BYTES: usize = 0;
const BAND_BYTES: usize = 20;
const SLOT_BYTES: usize = 12;

export function locate(addresses: usize): void {
  bands = load<u32>(addresses);
  slots = load<u32>(addresses, 4);
  thresholds = load<u32>(addresses, 8);
  shifts = load<u32>(addresses, 12);
  seeds = load<u32>(addresses, 16);
  outcomes = load<u32>(addresses, 20);
  byteCounts = load<u32>(addresses, 24);
  quantiles = load<u32>(addresses, 28);
}

/** A name's return is its sector's shift + `own` times a standard normal. Gives the count of outcomes listed. */
export function draw(bandCount: usize, own: f32): usize {
  const bandsEnd = bands + bandCount * BAND_BYTES;
  const perOwn: f32 = 1 / max<f32>(own, 1e-30);
  const key = load<u32>(seeds, 64);
  let a = v128.load(seeds);
  let b = v128.load(seeds, 16);
  let c = v128.load(seeds, 32);
  let d = v128.load(seeds, 48);
  let listed = outcomes;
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
      v128.store(BYTES + lane, bytes);
      moving |= (<u64>i8x16.bitmask(i8x16.ge_u(i8x16.sub(bytes, lowest), staying))) << lane;
    }
    for (moving &= (<u64>-1) >> (64 - size); moving; moving &= moving - 1) {
      const lane = <u32>ctz(moving);
      const uniform = ((<u32>load<u8>(BYTES + lane)) << 24) | (mixBits(key + (first + lane) * 0x9e3779b9) >> 8);
      const assetReturn = shift + own * inline.always(normalOf(uniform));
      store<u32>(listed, inline.always(outcomeOf(slots + <usize>(first + lane) * SLOT_BYTES, assetReturn)));
      listed += 4;
    }
  }
  return (listed - outcomes) >> 2;
}

function rotate(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

function mixBits(word: u32): u32 {
  word = (word ^ (word >> 16)) * 0x7feb352d;
  word = (word ^ (word >> 15)) * 0x846ca68b;
  return word ^ (word >> 16);
}

/** How many values of the first byte can give a normal below `bound`. */
function bytesBelow(bound: f32): i32 {
  const cell = f32x4.pmin(f32x4.splat(4095), f32x4.pmax(f32x4.splat(0), f32x4.splat((bound + 8) * 256)));
  return load<u16>(byteCounts + ((<i32>f32x4.extract_lane(cell, 0)) << 1));
}

/** The normal quantile of (uniform + ½) / 2³². The bits of a float index a table with 256 steps to the octave. */
function normalOf(uniform: u32): f32 {
  const tail = uniform ^ (<u32>((<i32>uniform) >> 31));
  const place = reinterpret<u32>(<f32>(<i32>tail) + 0.5) - reinterpret<u32>(<f32>0.5);
  const entry = quantiles + ((place >> 15) << 2);
  const low = load<f32>(entry);
  const normal = low + (load<f32>(entry, 4) - low) * <f32>(<i32>(place & 0x7fff)) * <f32>(1.0 / 0x8000);
  return reinterpret<f32>(reinterpret<u32>(normal) ^ (uniform & 0x80000000));
}

/** The slot's first outcome, plus the number of its thresholds that the return reaches. */
function outcomeOf(slot: usize, assetReturn: f32): u32 {
  const returns = f32x4.splat(assetReturn);
  let outcome = load<u32>(slot, 8);
  let rung = thresholds + (load<u32>(slot) << 2);
  const end = thresholds + (load<u32>(slot, 4) << 2);
  do {
    outcome += popcnt(i32x4.bitmask(f32x4.le(v128.load(rung), returns)));
    rung += 16;
  } while (rung < end);
  return outcome;
}
