// Runs the shell examples of docs/, in a scratch folder and against a server on a scratch database.
import { execFile } from "node:child_process";
import { readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, it } from "vitest";
import { scratchFolder, serveProcess } from "../support/process.ts";

const folder = scratchFolder();
const environment = { OBLIGO_DATA_DIR: join(folder, "data") };
let server;

beforeAll(async () => {
  symlinkSync(resolve("examples"), join(folder, "examples"));
  server = await serveProcess(environment);
});
afterAll(async () => {
  await server.stop();
  rmSync(folder, { recursive: true });
});

const PRINTS = {
  "api.md": /^\{"data":\{"portfolios":\{"totalCount":0\}\}\}/,
  "operations.md": /Wrote .*Restored /s,
  "walkthrough.md": /my-matrix.*my-book/s,
};

const examples = readdirSync("docs")
  .filter((page) => page.endsWith(".md"))
  .flatMap((page) =>
    [...readFileSync(`docs/${page}`, "utf8").matchAll(/^```sh\n(.*?)^```/gms)].map(([, script]) => [page, script]),
  );

it.each(examples)("runs the shell example of %s", async (page, script) => {
  const command = `obligo() { "${process.execPath}" "${resolve("dist/cli/main.js")}" "$@"; }`;
  const lines = `${command}\n${script.replace("http://127.0.0.1:4000", server.url)}`;
  const env = { PATH: process.env.PATH, ...environment };
  const { stdout } = await promisify(execFile)("bash", ["-ec", lines], { cwd: folder, env });
  expect(stdout).toMatch(PRINTS[page]);
});
