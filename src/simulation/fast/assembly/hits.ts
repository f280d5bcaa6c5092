// AssemblyScript. A hit is a multiplier that a default may put on a name. Each knows the one before it on that name,
// so a name's hits on this path form a list, from `lastHits` back.
import { Effect, Outcome, Screening, settings, tables } from "./generated/layout";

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

/** Lists screenings for the quads from `first` up to `end`. A group's have no source. */
export function listScreenings(source: Outcome | null, first: i32, end: i32, quarter: i32): void {
  for (let quad = first; quad < end; quad++) {
    const screening = tables.screenings[screeningCount++];
    screening.source = source;
    screening.quad = quad;
    screening.number = quad - first;
    screening.quarter = <u8>quarter;
  }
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
