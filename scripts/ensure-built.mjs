// Installs and builds only what is missing or out of date. It must run before any package is installed.
import { existsSync, readFileSync } from "node:fs";
import { isCurrent, run, SOURCES } from "./steps.mjs";

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

/** Whether every package that package.json pins is there at its version. */
function isInstalled() {
  const { dependencies, devDependencies } = readJson("package.json");
  return Object.entries({ ...dependencies, ...devDependencies }).every(([name, version]) => {
    const manifest = `node_modules/${name}/package.json`;
    return existsSync(manifest) && readJson(manifest).version === version;
  });
}

if (!isInstalled()) run("npm", ["ci", "--include=dev", "--ignore-scripts"]);
if (!isCurrent("dist/.sources", SOURCES) || !existsSync("src/store/generated")) await import("./build.mjs");
