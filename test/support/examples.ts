import { readdirSync, readFileSync } from "node:fs";

const filesIn = (folder, extension) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(extension))
    .map((name) => `${folder}/${name}`);

export const MANUAL_PAGES = ["README.md", ...filesIn("docs", ".md")];

/** An example of the manual, and the block after it that shows its result. Commands of npm are not examples. */
export const EXAMPLE_AND_RESULT =
  /^```(graphql|sh|js|python)\n(?!npm )(.*?)^```\n(?:\n```(?:json|text)\n(.*?)^```\n)?/gms;

const labelled = (path, examples) =>
  examples.map((example, index) => ({ ...example, path, index, label: `${path} #${index + 1}` }));

/** Each page's in order. */
export const MANUAL_EXAMPLES = MANUAL_PAGES.flatMap((path) => {
  const blocks = [...readFileSync(path, "utf8").matchAll(EXAMPLE_AND_RESULT)];
  return labelled(
    path,
    blocks.map(([, language, source, shown]) => ({ language, source, shown })),
  );
});

export const QUERY_EXAMPLES = filesIn("examples/queries", ".graphql").flatMap((path) =>
  labelled(path, [{ language: "graphql", source: readFileSync(path, "utf8") }]),
);

/** The GraphQL requests among them. */
export const EXAMPLES = [...MANUAL_EXAMPLES, ...QUERY_EXAMPLES].filter(({ language }) => language === "graphql");
