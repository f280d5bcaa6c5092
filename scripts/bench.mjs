// Runs the benchmarks named on the command line, or all of them, each in a process of its own.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";

const SUFFIX = ".bench.ts";
const all = readdirSync("bench").flatMap((file) => (file.endsWith(SUFFIX) ? [file.slice(0, -SUFFIX.length)] : []));

for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) {
  if (!all.includes(name)) throw new Error(`There is no benchmark ${name}. Choose from: ${all.join(", ")}.`);
  console.log(`\n${name}`);
  const { status } = spawnSync(process.execPath, ["--import", "tsx", `bench/${name}${SUFFIX}`], { stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}
