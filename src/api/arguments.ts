import { badInput } from "../common/errors.ts";

/**
 * Arguments as resolvers expect them: a null means the same as leaving the field out, and no text holds the one
 * character that Postgres cannot take. A file's text is left to its reader.
 */
export function cleanArguments(value: unknown, field: string, keepNull: boolean): unknown {
  if (typeof value === "string" && field !== "text" && value.includes("\0")) {
    throw badInput(`${field} holds a NUL character. Remove it.`);
  }
  if (typeof value === "number" && !Number.isFinite(value)) throw badInput(`${field} is too large to be a number.`);
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => cleanArguments(item, field, keepNull));
  const clean: Record<string, unknown> = {};
  for (const [name, item] of Object.entries(value)) {
    if (item !== null || keepNull) clean[name] = cleanArguments(item, name, keepNull);
  }
  return clean;
}
