import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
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
