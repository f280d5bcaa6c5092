// Builds dist/. With the argument `generated`, stops after the generated sources that tests and the linter need.
import { cpSync, mkdirSync, rmSync } from "node:fs";
import { markCurrent, run, SOURCES } from "./steps.mjs";

// Generating a client never calls the schema engine. Naming any existing file stops Prisma from downloading it.
run("prisma", ["generate", "--schema", "prisma/schema", "--no-hints"], {
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  CHECKPOINT_DISABLE: "1",
});

run("tsx", ["scripts/build-kernels.ts"]);

// The schema as TypeScript, from which each operation of the dashboard gets its types.
mkdirSync("src/dashboard/generated", { recursive: true });
run("gql-tada", [
  "generate",
  "output",
  "--tsconfig",
  "src/dashboard/tsconfig.json",
  "--output",
  "src/dashboard/generated/schema.d.ts",
]);

if (process.argv[2] !== "generated") {
  rmSync("dist", { recursive: true, force: true });
  run("tsc", ["--noCheck"]);
  for (const [from, to] of [
    ["graphiql/graphiql.min.js", "graphiql.js"],
    ["graphiql/graphiql.css", "graphiql.css"],
    ["react/umd/react.production.min.js", "react.js"],
    ["react-dom/umd/react-dom.production.min.js", "react-dom.js"],
  ]) {
    cpSync(`node_modules/${from}`, `dist/public/graphiql/${to}`);
  }
  cpSync("src/server/graphiql", "dist/public/graphiql", { recursive: true });
  run("vite", ["build", "src/dashboard"]);
  markCurrent("dist/.sources", SOURCES);
}
