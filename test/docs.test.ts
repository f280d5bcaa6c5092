// Runs every GraphQL example of the manual and of examples/queries, in order, on the example data.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { exampleVariables } from "../src/api/examples.ts";
import { useServer } from "./support/server.ts";

const server = useServer({ OBLIGO_EXAMPLES: "true" });

const filesIn = (folder, extension) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(extension))
    .map((name) => `${folder}/${name}`);

function examplesOf(path) {
  const text = readFileSync(path, "utf8");
  return path.endsWith(".md") ? [...text.matchAll(/^```graphql\n(.*?)^```/gms)].map(([, source]) => source) : [text];
}

const pages = ["README.md", ...filesIn("docs", ".md"), ...filesIn("examples/queries", ".graphql")];

describe.each(pages.filter((path) => examplesOf(path).length > 0))("%s", (path) => {
  it.each(examplesOf(path).map((source, index) => [index + 1, source]))("runs example %i", async (_, source) => {
    const data = await server.ask(source, exampleVariables(source));
    expect(Object.values(data)).not.toContain(null);
  });
});
