// Writes the SDL. With --release, also makes it the baseline that later schemas must keep serving.
import { readFileSync, writeFileSync } from "node:fs";
import { parse, print, visit } from "graphql";
import { printApiSchema } from "../src/api/schema.ts";
import { breakingChanges } from "./schema-changes.ts";

const RELEASED = "schema/released.graphql";

const sdl = printApiSchema();
writeFileSync("schema/obligo.graphql", sdl);

if (process.argv.includes("--release")) {
  const faults = await breakingChanges(readFileSync(RELEASED, "utf8"), sdl);
  if (faults.length > 0) throw new Error(`This would break released clients:\n${faults.join("\n")}`);
  const bare = visit(parse(sdl), { StringValue: (_node, key) => (key === "description" ? null : undefined) });
  writeFileSync(RELEASED, `# The last release's schema, written by \`npm run schema -- --release\`.\n${print(bare)}\n`);
}
