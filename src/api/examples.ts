import { readdirSync, readFileSync } from "node:fs";
import { graphql } from "graphql";
import { STANDARD_LIMITS } from "../compute/limits.ts";
import { change, createContext, type Runtime } from "../services/context.ts";
import { EXAMPLE_AUTHOR, EXAMPLES_REMOVED } from "../store/examples/identity.ts";
import { whileLocked } from "../store/locks.ts";
import { packagePath } from "../store/package-files.ts";
import { apiSchema } from "./schema.ts";

const EXAMPLE = { name: EXAMPLE_AUTHOR, role: "ANALYST" } as const;
const LOADED = "loadExamples";

/** In an example, a variable such as `$loan_book: FileInput!` stands for examples/data/loan_book.csv. */
export function exampleVariables(source: string): Record<string, { name: string; text: string }> {
  const names = [...source.matchAll(/\$(\w+): FileInput!/g)].map(([, name]) => name);
  const read = (name: string) => ({ name, text: readFileSync(packagePath(`examples/data/${name}`), "utf8") });
  return Object.fromEntries(names.map((name) => [name, read(`${name}.csv`)]));
}

/** Runs a file under examples/, and gives its data. */
export async function runExample(runtime: Runtime, path: string): Promise<unknown> {
  const source = readFileSync(packagePath(`examples/${path}`), "utf8");
  const contextValue = createContext({ ...runtime, limits: STANDARD_LIMITS }, EXAMPLE);
  const result = await graphql({ schema: apiSchema(), source, variableValues: exampleVariables(source), contextValue });
  contextValue.compute.stop(new Error("The example has ended."));
  if (result.errors) throw new Error(`The example ${path} failed: ${result.errors[0].message}`);
  return result.data;
}

/** Runs examples/setup/ in order, unless that has been done or anyone has stored anything. Says whether it did. */
export function loadExamples(runtime: Runtime): Promise<boolean> {
  const { pool, prisma } = runtime.database;
  // Of two servers that start at once, one loads the examples while the other waits.
  return whileLocked(pool, "examples", async () => {
    const where = { OR: [{ action: { in: [LOADED, EXAMPLES_REMOVED] } }, { actor: { not: EXAMPLE.name } }] };
    if (await prisma.change.findFirst({ where })) return false;
    for (const name of readdirSync(packagePath("examples/setup")).sort()) await runExample(runtime, `setup/${name}`);
    await change(createContext(runtime, EXAMPLE), LOADED, "examples", () => Promise.resolve());
    return true;
  });
}
