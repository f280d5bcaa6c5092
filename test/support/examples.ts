import { readdirSync, readFileSync } from "node:fs";

const filesIn = (folder, extension) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(extension))
    .map((name) => `${folder}/${name}`);

/** A request of the manual, and the block after it that shows its result. */
export const REQUEST_AND_RESULT = /^```graphql\n(.*?)^```\n(?:\n```json\n(.*?)^```\n)?/gms;

const labelled = (path, examples) =>
  examples.map((example, index) => ({ ...example, path, index, label: `${path} #${index + 1}` }));

/** Each page's in order. */
export const MANUAL_EXAMPLES = ["README.md", ...filesIn("docs", ".md")].flatMap((path) =>
  labelled(
    path,
    [...readFileSync(path, "utf8").matchAll(REQUEST_AND_RESULT)].map(([, source, shown]) => ({ source, shown })),
  ),
);

export const QUERY_EXAMPLES = filesIn("examples/queries", ".graphql").flatMap((path) =>
  labelled(path, [{ source: readFileSync(path, "utf8") }]),
);

export const EXAMPLES = [...MANUAL_EXAMPLES, ...QUERY_EXAMPLES];
