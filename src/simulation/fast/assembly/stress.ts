// AssemblyScript. A random stress speeds up falls but not upgrades, so default curves need the forward equation,
// which is solved step by step by uniformisation.
import { settings, StressedClock, tables } from "./generated/layout";
import { greater, lesser, nodeOf, steps } from "./grid";
import { exponentialOf } from "./random";

/** A step in which a name can expect more moves than this is cut, so that single precision does not overflow. */
const MOST_MOVES_PER_PIECE: f64 = 16;
const RELATIVE_ERROR: f64 = 1e-5;
const HIGHEST_LEVEL: f64 = 100;

/** The place in `laws` of a starting rating's law at a node. */
export function lawAt(clock: i32, node: i32, rating: i32): i32 {
  return ((clock * settings.mostNodes + node) * settings.liveRatings + rating) * settings.lawWidth;
}

export function upRise(clock: StressedClock, step: i32): f64 {
  return clock.scale * (nodeOf(clock.shape, step + 1).up - nodeOf(clock.shape, step).up);
}

export function downRise(clock: StressedClock, step: i32): f64 {
  return clock.scale * (nodeOf(clock.shape, step + 1).down - nodeOf(clock.shape, step).down);
}

export function fastestExit(up: f64, down: f64): f64 {
  let fastest: f64 = 0;
  for (let from = 0; from < settings.liveRatings; from++) {
    fastest = greater(fastest, up * tables.ratings[from].up + down * tables.ratings[from].down);
  }
  return fastest;
}

/** Sets `stepChain` to the step's generator plus its fastest exit on the diagonal, and gives that exit. */
export function uniformiseStep(up: f64, down: f64): f64 {
  const live = settings.liveRatings;
  const width = settings.lawWidth;
  const rates = tables.rates;
  const chain = tables.stepChain;
  const fastest = fastestExit(up, down);
  for (let from = 0; from < live; from++) {
    const row = from * width;
    for (let to = 0; to < from; to++) chain[row + to] = up * rates[row + to];
    chain[row + from] = greater(0, fastest - up * tables.ratings[from].up - down * tables.ratings[from].down);
    for (let to = from + 1; to <= live; to++) chain[row + to] = down * rates[row + to];
  }
  chain[live * width + live] = fastest;
  return fastest;
}

export function solveStressedClocks(): void {
  const live = settings.liveRatings;
  const bytes: usize = 4 * <usize>(live * settings.lawWidth);
  for (let place = 0; place < settings.stressedClockCount; place++) {
    const clock = tables.stressedClocks[place];
    for (let rating = 0; rating < live; rating++) tables.laws[lawAt(place, 0, rating) + rating] = 1;
    for (let step = 0; step < steps; step++) {
      const laws = tables.laws.at(lawAt(place, step + 1, 0));
      const moves = uniformiseStep(upRise(clock, step), downRise(clock, step));
      const pieces = 1 + <i32>(moves / MOST_MOVES_PER_PIECE);
      narrowChain(1 / <f64>pieces);
      for (let piece = 0; piece < pieces; piece++) evolve(piece ? laws : laws - bytes, laws, moves / <f64>pieces);
      for (let rating = 0; rating < live; rating++) {
        const at = (place * live + rating) * settings.mostNodes + step + 1;
        tables.stressedLevels[at] = <f32>levelOfLaw(lawAt(place, step + 1, rating));
      }
    }
  }
}

function narrowChain(scale: f64): void {
  const chain = tables.stepChain;
  const narrow = tables.stepRates;
  const scales = f64x2.splat(scale);
  for (let at = 0, end = (settings.liveRatings + 1) * settings.lawWidth; at < end; at += 2) {
    v128.store64_lane(narrow.at(at), f32x4.demote_f64x2_zero(f64x2.mul(scales, v128.load(chain.at(at)))), 0);
  }
}

/** Multiplies every starting rating's law by e^(−moves) Σ Bⁿ/n!, with B in `stepRates`, by Horner's rule. */
function evolve(before: usize, after: usize, moves: f64): void {
  let terms = 1;
  for (let next = 0.5 * moves; next > RELATIVE_ERROR; next *= moves / <f64>(terms + 1)) terms++;
  const rowBytes: usize = 4 * <usize>settings.lawWidth;
  const bytes = rowBytes * <usize>settings.liveRatings;
  const spare = tables.stepRates.at(0) + bytes + rowBytes;
  let sum = before;
  for (let term = terms; term > 0; term--) {
    const next = spare + bytes * <usize>(term & 1);
    addProduct(before, sum, f32x4.splat(<f32>1 / <f32>term), next);
    sum = next;
  }
  const decay = f32x4.splat(<f32>Math.exp(-moves));
  for (let at: usize = 0; at < bytes; at += 16) v128.store(after + at, f32x4.mul(decay, v128.load(sum + at)));
}

/** result = base + weight · laws · B, eight columns at a time. */
function addProduct(base: usize, laws: usize, weight: v128, result: usize): void {
  const rowBytes: usize = 4 * <usize>settings.lawWidth;
  const bytes = rowBytes * <usize>settings.liveRatings;
  const chain = tables.stepRates.at(0);
  for (let row: usize = 0; row < bytes; row += rowBytes) {
    for (let column: usize = 0; column < rowBytes; column += 32) {
      let low = f32x4.splat(0);
      let high = low;
      let from = laws + row;
      for (let rates = chain + column; rates < chain + bytes + rowBytes; rates += rowBytes, from += 4) {
        const chance = v128.load32_splat(from);
        low = f32x4.add(low, f32x4.mul(chance, v128.load(rates)));
        high = f32x4.add(high, f32x4.mul(chance, v128.load(rates, 16)));
      }
      const at = row + column;
      v128.store(result + at, f32x4.add(v128.load(base + at), f32x4.mul(weight, low)));
      v128.store(result + at, f32x4.add(v128.load(base + at, 16), f32x4.mul(weight, high)), 16);
    }
  }
}

/** From the smaller of default and survival, which keeps its digits. */
function levelOfLaw(law: i32): f64 {
  const defaulted = <f64>tables.laws[law + settings.liveRatings];
  if (defaulted < 0.5) return exponentialOf(defaulted);
  let alive: f64 = 0;
  for (let rating = 0; rating < settings.liveRatings; rating++) alive += tables.laws[law + rating];
  return lesser(HIGHEST_LEVEL, -Math.log(alive));
}
