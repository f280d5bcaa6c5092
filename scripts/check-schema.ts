// Fails if schema/obligo.graphql does not serve all of the SDL files named on the command line. They are read as one
// schema, so a later file may extend the types of an earlier one.
import { readFileSync } from "node:fs";
import { breakingChanges } from "./schema-changes.ts";

const files = process.argv.slice(2);
const contract = files.map((file) => readFileSync(file, "utf8")).join("\n");
const faults = await breakingChanges(contract, readFileSync("schema/obligo.graphql", "utf8"));
console.log(faults.length === 0 ? `The schema serves all of ${files.join(", ")}.` : faults.join("\n"));
process.exitCode = faults.length === 0 ? 0 : 1;
