import { badInput } from "../common/errors.ts";
import { perRequest, type Context } from "../services/context.ts";

export type Path = (string | number)[];

/** A list among a request's variables that was checked and cleaned in pieces. GraphQL sees an empty list there. */
export interface LongList {
  path: Path;
  items: unknown[];
  values: number;
}

export const longListsOf = perRequest((): LongList[] => []);

const standIns = new WeakMap<object, LongList>();

/** From now on, the empty lists in GraphQL's `variables` stand for the request's long lists. */
export function placeLongLists(context: Context, variables: unknown): void {
  for (const list of longListsOf(context).splice(0)) {
    const standIn = list.path.reduce((owner, key) => (owner as Record<string, unknown>)[key], variables);
    standIns.set(standIn as object, list);
  }
}

/** Every number, text, list and object counts as one. */
export function countValues(value: unknown): number {
  if (typeof value !== "object" || value === null) return 1;
  const long = standIns.get(value);
  if (long) return long.values;
  let count = 1;
  for (const item of Array.isArray(value) ? value : Object.values(value)) count += countValues(item);
  return count;
}

/**
 * Arguments as resolvers expect them: a null means the same as leaving the field out, and no text holds the one
 * character that Postgres cannot take. A file's text is left to its reader.
 */
export function cleanArguments(value: unknown, field: string, keepNull: boolean): unknown {
  if (typeof value === "string" && field !== "text" && value.includes("\0")) {
    throw badInput(`${field} holds a NUL character. Remove it.`, { reason: "CONTROL_CHARACTER", path: field });
  }
  if (typeof value === "number" && !Number.isFinite(value)) {
    throw badInput(`${field} is too large to be a number.`, { reason: "NOT_FINITE", path: field });
  }
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) {
    return standIns.get(value)?.items ?? value.map((item) => cleanArguments(item, field, keepNull));
  }
  const clean: Record<string, unknown> = {};
  for (const [name, item] of Object.entries(value)) {
    if (item !== null || keepNull) clean[name] = cleanArguments(item, name, keepNull);
  }
  return clean;
}
