// Fails if schema/obligo.graphql does not serve all of the SDL file named on the command line.
import { readFileSync } from "node:fs";
import { breakingChanges } from "./schema-changes.ts";

const [earlier] = process.argv.slice(2);
const faults = await breakingChanges(readFileSync(earlier, "utf8"), readFileSync("schema/obligo.graphql", "utf8"));
console.log(faults.length === 0 ? `The schema serves all of ${earlier}.` : faults.join("\n"));
process.exitCode = faults.length === 0 ? 0 : 1;
