import { mkdirSync, writeFileSync } from "node:fs";
import { printApiSchema } from "../src/api/schema.ts";

mkdirSync("schema", { recursive: true });
writeFileSync("schema/obligo.graphql", printApiSchema());
