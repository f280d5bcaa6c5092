import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { breakingChanges } from "../../scripts/schema-changes.ts";
import { apiSchema, printApiSchema } from "../../src/api/schema.ts";

it("has a committed SDL that is current (run `npm run schema`)", () => {
  expect(readFileSync("schema/obligo.graphql", "utf8")).toBe(printApiSchema());
});

it("describes every type, field, argument and enum value", () => {
  const types = Object.values(apiSchema().getTypeMap()).filter(({ name }) => !name.startsWith("__"));
  const undescribed = types.flatMap((type) => {
    const members = Object.values(type.getFields?.() ?? type.getValues?.() ?? {});
    const root = ["Query", "Mutation", "Subscription"].includes(type.name);
    return [...(root ? [] : [type]), ...members, ...members.flatMap(({ args }) => args ?? [])]
      .filter(({ description }) => !description)
      .map(({ name }) => `${type.name}.${name}`);
  });
  expect(undescribed).toEqual([]);
});

it("breaks no client of the last release", async () => {
  expect(await breakingChanges(readFileSync("schema/released.graphql", "utf8"), printApiSchema())).toEqual([]);
});

it.each([
  ["a removed field", "b: Int", "", 1],
  ["a changed default", "x: Int! = 1", "x: Int! = 2", 1],
  ["a changed default of an argument", "n: Int! = 1", "n: Int! = 2", 1],
  ["a new required input field", "x: Int! = 1", "x: Int! = 1, y: Int!", 1],
  ["a new input field with a default", "x: Int! = 1", "x: Int! = 1, y: Int! = 0", 0],
  ["a new argument with a default", "n: Int! = 1", "n: Int! = 1, m: Int! = 0", 0],
])("judges %s", async (_, old, replacement, breaks) => {
  const before = "input I { x: Int! = 1 } type Query { a(i: I, n: Int! = 1): Int b: Int }";
  expect(await breakingChanges(before, before.replace(old, replacement))).toHaveLength(breaks);
});
