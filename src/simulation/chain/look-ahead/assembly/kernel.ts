// AssemblyScript. Sorts the names of one path into those that stay, those that make one quiet move, and the rest.
// The draws are those of keyed-random.ts and `drawMove`.
import { tables } from "./generated/layout";

const OWNER_STEP: u32 = 0x9e3779b9;
const FIRST_KEY_STEP: u32 = 0xc2b2ae35;
const SECOND_KEY_STEP: u32 = 0x85ebca6b;
const UNIFORM_STEPS: f64 = 0x40000000;

export function find(nameCount: u32, kindCount: u32, ratingCount: u32, first: u32, second: u32): void {
  boundKinds(kindCount);
  let nextNoted = tables.noted.at(0);
  let nextWalker = tables.walkers.at(0);
  for (let start: u32 = 0; start < nameCount; start += 64) {
    for (let moving = mayMove(start, min<u32>(64, nameCount - start), first, second); moving; moving &= moving - 1) {
      const name = start + <u32>ctz(moving);
      const rating = onlyMove(name, ratingCount, first, second);
      // Written to both lists and kept in one, since a branch here could not be predicted.
      store<u32>(nextNoted, name);
      store<i32>(nextNoted, rating, 4);
      store<u32>(nextWalker, name);
      nextNoted += (<usize>(rating >= 0)) << 3;
      nextWalker += (<usize>(rating < 0)) << 2;
    }
  }
  tables.counts[0] = (<i32>(nextNoted - tables.noted.at(0))) >> 3;
  tables.counts[1] = (<i32>(nextWalker - tables.walkers.at(0))) >> 2;
}

function exitRate(rating: u32): f64 {
  return tables.downRates[rating] + tables.upRates[rating];
}

/** Per kind: the step from which it cannot move; the uniform below which it surely does, and its clock's whole run. */
function boundKinds(kindCount: u32): void {
  for (let kind: u32 = 0; kind < kindCount; kind++) {
    const shape = tables.kindShapes[kind];
    const elapsed = tables.kindScales[kind] * tables.shapeTotals[shape];
    const hazard = exitRate(tables.kindRatings[kind]) * elapsed;
    // It moves with the probability 1 − e^(−h), which lies between these two partial sums of its series.
    const above = hazard * (1 - hazard * 0.5 * (1 - hazard * (1.0 / 3)));
    const below = above - hazard * hazard * hazard * hazard * (1.0 / 24);
    tables.bounds[kind] = <i32>ceil(UNIFORM_STEPS * select<f64>(above, 1, above < 1));
    tables.limits[2 * kind] = select<f64>(0, below, tables.kindLoud[kind]);
    tables.limits[2 * kind + 1] = elapsed;
  }
}

function boundOf(entry: usize): usize {
  return tables.bounds.at(load<i32>(entry));
}

/** One bit for each of `size` names from `start`: whether its first draw is low enough for a move. */
function mayMove(start: u32, size: u32, first: u32, second: u32): u64 {
  let salts = i32x4.mul(i32x4.add(i32x4.splat(start), i32x4(0, 1, 2, 3)), i32x4.splat(OWNER_STEP));
  let moving: u64 = 0;
  for (let lane: u32 = 0; lane < size; lane += 4) {
    let words = v128.xor(salts, i32x4.splat(first));
    words = i32x4.add(i32x4.mul(v128.xor(words, i32x4.shr_u(words, 16)), i32x4.splat(0x7feb352d)), i32x4.splat(second));
    words = i32x4.shr_u(i32x4.mul(v128.xor(words, i32x4.shr_u(words, 15)), i32x4.splat(<i32>0x846ca68b)), 2);
    const entry = tables.kindOf.at(start + lane);
    let own = v128.load32_zero(boundOf(entry));
    own = v128.load32_lane(boundOf(entry + 4), own, 1);
    own = v128.load32_lane(boundOf(entry + 8), own, 2);
    own = v128.load32_lane(boundOf(entry + 12), own, 3);
    moving |= (<u64>i32x4.bitmask(i32x4.lt_s(words, own))) << lane;
    salts = i32x4.add(salts, i32x4.splat(OWNER_STEP * 4));
  }
  return moving & ((<u64>-1) >> (64 - size));
}

function uniformOf(name: u32, draw: u32, first: u32, second: u32): f64 {
  let word = (name * OWNER_STEP) ^ (first + draw * FIRST_KEY_STEP);
  word = (word ^ (word >> 16)) * 0x7feb352d + second + draw * SECOND_KEY_STEP;
  return (<f64>(<i32>(((word ^ (word >> 15)) * 0x846ca68b) >> 2)) + 0.5) * (1 / UNIFORM_STEPS);
}

/** The rating that a name moves to, if it surely makes just one move and that is quiet. Otherwise −1. */
function onlyMove(name: u32, ratingCount: u32, first: u32, second: u32): i32 {
  const kind = tables.kindOf[name];
  const from = <u32>tables.kindRatings[kind];
  const wait = uniformOf(name, 0, first, second);
  if (!(wait < tables.limits[2 * kind])) return -1;
  const exit = exitRate(from);
  const down = tables.downRates[from];
  let mark = uniformOf(name, 1, first, second) * exit;
  const up = <u32>(mark >= down);
  mark -= down * <f64>(<i32>up);
  const row = (2 * from + up) * ratingCount;
  let place = row;
  for (let at = row; at < row + ratingCount - 2; at++) place += <u32>(mark >= tables.reach[at]);
  const to = <u32>tables.destinations[place];
  // A wait is at least its uniform, so at most this much of the clock is left after the move.
  const left = tables.limits[2 * kind + 1] - wait / exit;
  const stays = <i32>(uniformOf(name, 2, first, second) >= exitRate(to) * left);
  return (<i32>to) | ((stays & (<i32>(to !== ratingCount - 1))) - 1);
}
