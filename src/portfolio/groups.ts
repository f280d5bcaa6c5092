import { Catalogue } from "../common/buckets.ts";
import type { Book } from "./book.ts";

export type Grouping = "OBLIGOR" | "SECTOR" | "RATING" | "GROUP";

export const UNASSIGNED = "Unassigned";

export interface Groups {
  count: number;
  /** Per name, or −1 for one that has no live position. */
  groupOf: Int32Array;
  /** A `string[]`. */
  labelsJson: string;
}

/**
 * Gives a client's label in totals by group. An obligor in no group is its own, so a group with the same id as one of
 * the `ungrouped` is marked, to keep the two apart.
 */
export function clientLabels(ungrouped: Iterable<string>): (id: string, group?: string | null) => string {
  const taken = new Set(ungrouped);
  return (id, group) => (group == null ? id : taken.has(group) ? `${group} (group)` : group);
}

/** Ratings are those before any scenario, so that a group holds the same obligors under all of them. */
export function groupNames({ unstressed, roster, holdings }: Book): Record<Grouping, Groups> {
  const { names, rated, ratings } = unstressed;
  const groups = (labelOf: (name: (typeof names)[number]) => string | undefined): Groups => {
    const labels = new Catalogue<string>();
    const groupOf = new Int32Array(names.length).fill(-1);
    for (const { name } of holdings) groupOf[name] = labels.placeOf(labelOf(names[name]) ?? UNASSIGNED);
    return { count: labels.values.length, groupOf, labelsJson: JSON.stringify(labels.values) };
  };
  const clientOf = clientLabels(
    holdings.flatMap(({ name }) => (names[name].group === undefined ? names[name].id : [])),
  );
  return {
    OBLIGOR: groups(({ id }) => id),
    GROUP: groups(({ id, group }) => clientOf(id, group)),
    SECTOR: groups(({ sector }) => sector),
    RATING: groups(({ id, rating }) => (rated ? ratings[rating] : roster.traits.get(id)?.rating)),
  };
}
