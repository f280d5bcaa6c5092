import { someOf } from "../../common/errors.ts";
import { serious, type Notice } from "../../common/notices.ts";
import type { ModelSpec, NameSpec } from "../../model/spec.ts";

/** In a model without ratings, the ids of the names that nothing gives a default intensity. Theirs is 1. */
export function clockless(model: ModelSpec, names: NameSpec[]): string[] {
  if (model.generator || model.clock) return [];
  const clocked = new Set<string | undefined>(model.sectorClocks?.map(({ sector }) => sector));
  const quoted = new Set(model.quotes?.map(({ name }) => name));
  return names
    .filter(({ id, clock, pd, sector }) => !clock && !quoted.has(id) && pd === undefined && !clocked.has(sector))
    .map(({ id }) => id);
}

export function clockWarnings(model: ModelSpec, names: NameSpec[]): Notice[] {
  const ids = clockless(model, names);
  return ids.length > 0
    ? [
        serious(`With no rating or clock, these default at a rate of 1 a year: ${someOf(ids)}.`, {
          reason: "UNIT_INTENSITY",
          path: "names",
          values: { count: ids.length },
        }),
      ]
    : [];
}
