// AssemblyScript. Each random number is a hash of the path's keys, a stream and a counter, so a name's numbers stay
// the same whatever happens to the others.
import { tables } from "./generated/layout";

/** What a stream is for. Each purpose has numbered streams. */
export const MARK_GAPS = 0;
export const MARK_NAMES = 1;
export const SCREEN = 2;
export const EXTRA_EVENTS = 3;
export const OWN_MOVES = 4;
export const LINK_HAZARDS = 5;
export const CLUSTER_HAZARDS = 6;
export const REJECTIONS = 7;

const COUNTER_STEP: u32 = 0x9e3779b9;
const FIRST_KEY_STEP: u32 = 0xc2b2ae35;
const SECOND_KEY_STEP: u32 = 0x85ebca6b;
/** Those of Wellons' lowbias32. */
const FIRST_MIXER: u32 = 0x7feb352d;
const SECOND_MIXER: u32 = 0x846ca68b;

// V8 rebuilds a vector literal at each use, but loads one from memory for almost nothing.
const WORDS = memory.data<u32>([COUNTER_STEP, FIRST_MIXER, SECOND_MIXER, 0x3f3504f3, 0x7fffff]);
const FLOATS = memory.data<f32>([1, 1.0 / 2147483648, 0.99999994, -2, -2.0 / 3, -0.39996, -0.2956, 0.6931471805599453]);
const LANES = memory.data<i32>([0, 1, 2, 3], 16);

function word(place: usize): v128 {
  return v128.load32_splat(WORDS + 4 * place);
}

function float(place: usize): v128 {
  return v128.load32_splat(FLOATS + 4 * place);
}

/** The keys of two streams that every screening draws on, each as a vector. */
const SCREEN_KEYS = memory.data(64, 16);

export function spreadKeys(): void {
  v128.store(SCREEN_KEYS, i32x4.splat(firstKey(SCREEN, 0)));
  v128.store(SCREEN_KEYS, i32x4.splat(secondKey(SCREEN, 0)), 16);
  v128.store(SCREEN_KEYS, i32x4.splat(firstKey(LINK_HAZARDS, 0)), 32);
  v128.store(SCREEN_KEYS, i32x4.splat(secondKey(LINK_HAZARDS, 0)), 48);
}

export function screenHashes(slots: v128): v128 {
  return hashes(slots, v128.load(SCREEN_KEYS), v128.load(SCREEN_KEYS, 16));
}

/** For the four links of a source's `number`th quad. */
export function linkHashes(source: i32, number: i32): v128 {
  const counters = countersFrom(4 * source);
  if (number === 0) return hashes(counters, v128.load(SCREEN_KEYS, 32), v128.load(SCREEN_KEYS, 48));
  return hashes(counters, i32x4.splat(firstKey(LINK_HAZARDS, number)), i32x4.splat(secondKey(LINK_HAZARDS, number)));
}

/** `first`, and the three counters after it. */
export function countersFrom(first: i32): v128 {
  return i32x4.add(i32x4.splat(first), v128.load(LANES));
}

export function firstKey(purpose: i32, stream: i32): u32 {
  return <u32>tables.keys[0] + <u32>(purpose + 8 * stream) * FIRST_KEY_STEP;
}

export function secondKey(purpose: i32, stream: i32): u32 {
  return <u32>tables.keys[1] + <u32>(purpose + 8 * stream) * SECOND_KEY_STEP;
}

export function hash(purpose: i32, stream: i32, counter: i32): u32 {
  let bits = (<u32>counter * COUNTER_STEP) ^ firstKey(purpose, stream);
  bits = (bits ^ (bits >> 16)) * FIRST_MIXER + secondKey(purpose, stream);
  bits = (bits ^ (bits >> 15)) * SECOND_MIXER;
  return bits ^ (bits >> 16);
}

/** `hash` of four counters, under a stream's keys. */
export function hashes(counters: v128, first: v128, second: v128): v128 {
  let bits = v128.xor(i32x4.mul(counters, word(0)), first);
  bits = i32x4.add(i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 16)), word(1)), second);
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), word(2));
  return v128.xor(bits, i32x4.shr_u(bits, 16));
}

/** Strictly between 0 and 1. */
export function uniformOf(bits: u32): f64 {
  return (<f64>(<i64>bits) + 0.5) * (1.0 / 4294967296);
}

export function uniform(purpose: i32, stream: i32, counter: i32): f64 {
  return uniformOf(hash(purpose, stream, counter));
}

/** From 0 up to but not including 1. */
export function uniformsOf(bits: v128): v128 {
  return f32x4.pmin(f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 1)), float(1)), float(2));
}

/** −ln(1 − u), to nine digits. With 1 − u = 2^k f and f near 1, ln f = 2 artanh((f − 1) / (f + 1)). */
export function exponentialOf(u: f64): f64 {
  const ROOT_HALF = reinterpret<i64>(Math.SQRT1_2);
  const rest = 1 - u;
  const octave = (reinterpret<i64>(rest) - ROOT_HALF) >> 52;
  const f = reinterpret<f64>(reinterpret<i64>(rest) - (octave << 52));
  const z = (f - 1) / (f + 1);
  const square = z * z;
  const series = 2 + square * (2.0 / 3 + square * (2.0 / 5 + square * (2.0 / 7 + square * (2.0 / 9))));
  return u - (1 - rest) - z * series - <f64>(<i32>octave) * Math.LN2;
}

/** The same in single precision. What rounding took from 1 − u is added back, so that small values keep their digits. */
export function exponentialsOf(u: v128): v128 {
  const one = float(0);
  const rest = f32x4.sub(one, u);
  const shifted = i32x4.sub(rest, word(3));
  const f = i32x4.add(v128.and(shifted, word(4)), word(3));
  const z = f32x4.div(f32x4.sub(f, one), f32x4.add(f, one));
  const square = f32x4.mul(z, z);
  const tail = f32x4.add(float(4), f32x4.mul(square, f32x4.add(float(5), f32x4.mul(square, float(6)))));
  const octaves = f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_s(shifted, 23)), float(7));
  const lost = f32x4.sub(u, f32x4.sub(one, rest));
  return f32x4.add(f32x4.sub(lost, octaves), f32x4.mul(z, f32x4.add(float(3), f32x4.mul(square, tail))));
}

/** The uniform behind a name's wait for its first extra event. The screen knows its top 16 bits. */
export function firstExtraUniform(slot: i32): f64 {
  return uniformOf((hash(SCREEN, 0, slot) & 0xffff0000) | (hash(SCREEN, 1, slot) >> 16));
}

/** The same for its first move without effects. */
export function firstMoveUniform(slot: i32): f64 {
  return uniformOf((hash(SCREEN, 0, slot) << 16) | (hash(SCREEN, 1, slot) & 0xffff));
}

/** The screen knows those two uniforms to within this. */
export const SCREEN_STEP: f64 = 1.0 / 65536;

export function leastExtraUniform(slot: i32): f64 {
  return <f64>(<i32>(hash(SCREEN, 0, slot) >> 16)) * SCREEN_STEP;
}

export function leastMoveUniform(slot: i32): f64 {
  return <f64>(<i32>(hash(SCREEN, 0, slot) & 0xffff)) * SCREEN_STEP;
}
