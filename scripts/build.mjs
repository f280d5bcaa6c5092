// Builds dist/. With the argument `generated`, stops after the generated sources that tests and the linter need.
import { cpSync, rmSync } from "node:fs";
import { markCurrent, run, SOURCES } from "./steps.mjs";

// Generating a client never calls the schema engine. Naming any existing file stops Prisma from downloading it.
run("prisma", ["generate", "--schema", "prisma/schema", "--no-hints"], {
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  CHECKPOINT_DISABLE: "1",
});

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
  markCurrent("dist/.sources", SOURCES);
}
