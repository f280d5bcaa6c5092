// Which position of one version of a book is which of a later one.
import type { Day } from "../../common/days.ts";
import { groupBy } from "../../common/lists.ts";
import { isLive } from "../../model/exposure.ts";
import type { Position } from "../../model/positions.ts";

/** Sorts after any day. */
const OPEN_ENDED = "~";

function byMaturityThenExposure(a: Position, b: Position): number {
  const [first, second] = [a.maturity ?? OPEN_ENDED, b.maturity ?? OPEN_ENDED];
  return first === second ? a.exposure - b.exposure : first < second ? -1 : 1;
}

function withoutIdByObligor(positions: Position[]): Map<string, Position[]> {
  const sorted = positions.filter(({ id }) => id === undefined).sort(byMaturityThenExposure);
  return groupBy(sorted, ({ obligor }) => obligor);
}

/**
 * For each later position that is not new, the earlier one: by id, or else in order among its obligor's. Both lists
 * hold the positions that are live at their own dates.
 */
export function matchPositions(earlier: Position[], later: Position[], laterDate: Day): Map<Position, Position> {
  const byId = new Map<string | undefined, Position>();
  for (const position of earlier) if (position.id !== undefined) byId.set(position.id, position);
  const origins = new Map<Position, Position>();
  for (const position of later) {
    const origin = byId.get(position.id);
    if (origin) origins.set(position, origin);
  }
  // One that has matured would otherwise take the place of its obligor's next.
  const candidates = withoutIdByObligor(earlier.filter((position) => isLive(position, laterDate)));
  for (const [obligor, own] of withoutIdByObligor(later)) {
    candidates.get(obligor)?.forEach((origin, place) => place < own.length && origins.set(own[place], origin));
  }
  return origins;
}
