import { diff } from "@graphql-inspector/core";
import { buildSchema } from "graphql";

/** What would break, or silently change the answers of, a client written against the SDL `before`. */
export async function breakingChanges(before, after) {
  const changes = await diff(buildSchema(before), buildSchema(after));
  return changes
    .filter(({ type, criticality }) => criticality.level === "BREAKING" || /DEFAULT(_VALUE)?_CHANGED/.test(type))
    .map(({ message }) => message);
}
