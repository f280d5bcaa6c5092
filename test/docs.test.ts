import { expect, it } from "vitest";
import { exampleVariables } from "../src/api/examples.ts";
import { EXAMPLES } from "./support/examples.ts";
import { useServer } from "./support/server.ts";

const server = useServer({ OBLIGO_EXAMPLES: "true" });

it.each(EXAMPLES)("runs $label on the example data", async ({ source }) => {
  const data = await server.ask(source, exampleVariables(source));
  expect(Object.values(data)).not.toContain(null);
});
