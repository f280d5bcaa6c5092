// AssemblyScript. A hit is a multiplier that a default may put on a name. Each knows the one before it on that name,
// so a name's hits on this path form a list, from `lastHits` back.
import { Effect, Outcome, Quad, Screening, settings, tables } from "./generated/layout";
import { OUTCOME_BYTES, outcomeCount } from "./outcomes";

/** In `lastHits`, a value from here on is of this path. This one itself marks a name that defaults by itself. */
export let ownDefaultMark: i32 = 1;
export let screeningCount = 0;

export function forgetHits(): void {
  ownDefaultMark += 2 + 4 * screeningCount;
  screeningCount = 0;
  if (ownDefaultMark < 1 << 30) return;
  memory.fill(tables.lastHits.at(0), 0, 4 * <usize>(settings.nameCount + 1));
  ownDefaultMark = 1;
}

function describe(screening: Screening, source: Outcome | null, quad: i32, number: i32, quarter: i32): void {
  screening.source = source;
  screening.quad = quad;
  screening.number = number;
  screening.quarter = <u8>quarter;
}

/** Lists screenings for the quads from `first` up to `end`. A group's have no source. */
export function listScreenings(source: Outcome | null, first: i32, end: i32, quarter: i32): void {
  for (let quad = first; quad < end; quad++) {
    describe(tables.screenings[screeningCount++], source, quad, quad - first, quarter);
  }
}

/** The same for every outcome so far, each of which is an own default. Most names have one quad or none. */
export function listOwnDefaults(): void {
  const names = tables.names;
  const lastHits = tables.lastHits;
  const screenings = tables.screenings;
  const mark = ownDefaultMark;
  let count = 0;
  for (let at = tables.outcomes.at(0), end = tables.outcomes.at(outcomeCount); at < end; at += OUTCOME_BYTES) {
    const outcome = changetype<Outcome>(at);
    const slot = outcome.slot;
    const first = names[slot].firstQuad;
    const quads = names[slot].endQuad - first;
    lastHits[slot] = mark;
    describe(screenings[count], outcome, first, 0, outcome.quarter);
    for (let number = 1; number < quads; number++) {
      describe(screenings[count + number], outcome, first + number, number, outcome.quarter);
    }
    count += quads;
  }
  screeningCount = count;
}

/** The hit of a screening's first lane. Those of the others follow. */
export function firstHitOf(screening: i32): i32 {
  return ownDefaultMark + 1 + 4 * screening;
}

export function isHit(entry: i32): bool {
  return entry > ownDefaultMark;
}

export function screeningOf(hit: i32): Screening {
  return tables.screenings[(hit - ownDefaultMark - 1) >> 2];
}

export function targetOf(quad: Quad, lane: i32): i32 {
  return load<i32>(changetype<usize>(quad) + 4 * <usize>lane);
}

export function linkOf(hit: i32): i32 {
  return 4 * screeningOf(hit).quad + ((hit - ownDefaultMark - 1) & 3);
}

export function effectOf(hit: i32): Effect {
  return tables.effects[tables.links[linkOf(hit)].effect];
}

export function hitBefore(hit: i32): i32 {
  const lane = <usize>((hit - ownDefaultMark - 1) & 3);
  return load<i32>(changetype<usize>(screeningOf(hit)) + 4 * lane, offsetof<Screening>("earlierHits"));
}
