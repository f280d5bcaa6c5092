import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

export const SOURCES = ["src", "prisma/schema", "schema", "scripts", "package.json", "tsconfig.json"];

/** Runs a command, with the project's own tools first on the path, and exits if it fails. */
export function run(command, args, env = {}) {
  const PATH = resolve("node_modules/.bin") + delimiter + process.env.PATH;
  // Output goes to stderr, because `npm pack --json` and its like own stdout.
  const options = {
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
    env: { ...process.env, PATH, ...env },
  };
  const { status, error } = spawnSync(command, args, options);
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

function fingerprint(paths) {
  const hash = createHash("sha256");
  const add = (path) => {
    if (!statSync(path).isDirectory()) hash.update(path).update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) if (name !== "generated") add(join(path, name));
  };
  paths.filter(existsSync).forEach(add);
  return hash.digest("hex");
}

export const isCurrent = (stamp, paths) => existsSync(stamp) && readFileSync(stamp, "utf8") === fingerprint(paths);
export const markCurrent = (stamp, paths) => writeFileSync(stamp, fingerprint(paths));
