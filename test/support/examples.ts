import { readdirSync, readFileSync } from "node:fs";

const filesIn = (folder, extension) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(extension))
    .map((name) => `${folder}/${name}`);

function examplesOf(path) {
  const text = readFileSync(path, "utf8");
  return path.endsWith(".md") ? [...text.matchAll(/^```graphql\n(.*?)^```/gms)].map(([, source]) => source) : [text];
}

/** Every GraphQL request of the manual and of examples/queries, each page's in order. */
export const EXAMPLES = ["README.md", ...filesIn("docs", ".md"), ...filesIn("examples/queries", ".graphql")].flatMap(
  (path) => examplesOf(path).map((source, index) => ({ label: `${path} #${index + 1}`, source })),
);
