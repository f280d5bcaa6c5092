// Installs and builds only what is missing or out of date. It must run before any package is installed.
import { existsSync, statSync } from "node:fs";
import { isCurrent, run, SOURCES } from "./steps.mjs";

const installed = "node_modules/.package-lock.json";
const changedAt = (path) => statSync(path).mtimeMs;
const hasTools = existsSync(installed) && existsSync("node_modules/typescript");

if (!hasTools || changedAt(installed) + 5000 < changedAt("package-lock.json")) {
  run("npm", ["ci", "--include=dev", "--ignore-scripts"]);
}
if (!isCurrent("dist/.sources", SOURCES) || !existsSync("src/store/generated")) await import("./build.mjs");
