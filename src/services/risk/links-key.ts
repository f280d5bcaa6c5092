import { randomUUID } from "node:crypto";
import type { LinkSpec } from "../../model/spec.ts";

const MOST_LINKS_IN_KEY = 2000;

const keys = new WeakMap<LinkSpec[], string>();

/** A text that is equal only for equal links. A long list has one only if it is frozen, as those of stored models are. */
export function linksKey(links: LinkSpec[] = []): string | undefined {
  if (!Object.isFrozen(links)) return links.length <= MOST_LINKS_IN_KEY ? JSON.stringify(links) : undefined;
  return keys.get(links) ?? keys.set(links, randomUUID()).get(links);
}
