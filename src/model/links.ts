import { groupBy } from "../common/lists.ts";
import type { LinkSpec } from "./spec.ts";

/** The links on a path to any of `ids`, and the other names on those paths, nearest first. */
export function linksThatReach(links: LinkSpec[], ids: Iterable<string>): { links: LinkSpec[]; sources: string[] } {
  const byTarget = groupBy(links, ({ target }) => target);
  const needed = new Set(ids);
  const given = needed.size;
  // A Set's iterator goes on to the entries that are added meanwhile.
  for (const id of needed) for (const { source } of byTarget.get(id) ?? []) needed.add(source);
  return { links: links.filter(({ target }) => needed.has(target)), sources: [...needed].slice(given) };
}
