// Every example of the manual runs as a reader would run it, on a server with the example data, and must give the
// result that the page shows after it. `npm run examples` runs this file in the mode "write", which puts the results
// into the pages instead.
import { execFile, spawnSync } from "node:child_process";
import { rmSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { exampleVariables } from "../src/api/examples.ts";
import { apiSchema } from "../src/api/schema.ts";
import { MANUAL_EXAMPLES, QUERY_EXAMPLES } from "./support/examples.ts";
import { scratchFolder, serveProcess } from "./support/process.ts";
import {
  answerAsShown,
  disagreements,
  forReading,
  showResult,
  steadyOutput,
  withErrors,
} from "./support/shown-results.ts";

const WRITING = import.meta.env.MODE === "write";
const NO_RESULT = "No result follows the example. Run `npm run examples`.";

const PYTHON = ["/usr/bin/python3", "python3"].find(
  (program) => spawnSync(program, ["-c", "import pandas"]).status === 0,
);
const SKIPS_PYTHON = !PYTHON && process.env.OBLIGO_REQUIRE_PANDAS !== "1";
if (SKIPS_PYTHON) process.stderr.write("Skipped the manual's Python examples: no python3 with pandas was found.\n");

const folder = scratchFolder();
const environment = { OBLIGO_DATA_DIR: join(folder, "data") };
let server;

beforeAll(async () => {
  symlinkSync(resolve("examples"), join(folder, "examples"));
  server = await serveProcess({ ...environment, OBLIGO_EXAMPLES: "true" });
});
afterAll(async () => {
  await server?.stop();
  rmSync(folder, { recursive: true });
});

async function runsHaveEnded() {
  const { runs } = await server.ask("{ runs { nodes { finishedAt } } }");
  return runs.nodes.every(({ finishedAt }) => finishedAt);
}

/** As a reader would, it lets the sweeps of earlier examples finish before it asks for their results. */
async function answerTo(source) {
  if (/\bruns\b/.test(source)) await expect.poll(runsHaveEnded, { timeout: 110_000, interval: 100 }).toBe(true);
  const answer = await server.ask(withErrors(apiSchema(), source), exampleVariables(source));
  expect(Object.values(answer)).not.toContain(null);
  return answer;
}

const OBLIGO = `obligo() { "${process.execPath}" "${resolve("dist/cli/main.js")}" "$@"; }`;
const COMMANDS = {
  sh: (source) => ["bash", ["-ec", `exec 2>&1\n${OBLIGO}\n${source}`], folder],
  // Within the package's folder, "obligo" is the package itself.
  js: (source) => [process.execPath, ["--input-type=module", "-e", source], "."],
  python: (source) => [PYTHON ?? "python3", ["-c", source], folder],
};

async function outputOf({ language, source }) {
  const [program, args, cwd] = COMMANDS[language](source.replaceAll("http://127.0.0.1:4000", server.url));
  const env = { PATH: process.env.PATH, ...environment };
  const { stdout } = await promisify(execFile)(program, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return steadyOutput(`${stdout.trimEnd()}\n`);
}

async function checkRequest(example) {
  const answer = await answerTo(example.source);
  if (WRITING) return showResult(example, await answerAsShown(answer));
  expect(example.shown, NO_RESULT).toBeDefined();
  expect(disagreements(JSON.parse(example.shown), answer)).toEqual([]);
}

/** A program rounds its own output, and its seed is fixed, so the text must be the same. */
async function checkProgram(example) {
  const output = await outputOf(example);
  if (WRITING) return showResult(example, output);
  expect(output).toBe(example.shown ?? NO_RESULT);
}

for (const example of MANUAL_EXAMPLES) {
  const check = example.language === "graphql" ? checkRequest : checkProgram;
  it.skipIf(example.language === "python" && SKIPS_PYTHON)(`${example.label} shows its result`, () => check(example));
}

it.each(QUERY_EXAMPLES)("$label runs", ({ source }) => answerTo(source));

describe("the comparison", () => {
  const loss = { value: 1234.5, standardError: 21.7, errorOf_value: 21.7 };
  const answer = { count: 104, spread: 0.0123456, warnings: ["No rate."], loss };
  const shown = { count: 104, spread: 0.01235, warnings: ["No rate."], loss: { value: 1235, standardError: 22 } };

  it("takes a result that is rounded, or within its standard errors", () => {
    expect(forReading(answer)).toEqual(shown);
    expect(disagreements({ ...shown, loss: { value: 1280, standardError: 20 } }, answer)).toEqual([]);
  });

  it.each([
    { count: 100 },
    { spread: 0.01234 },
    { spread: 0.01 },
    { warnings: [] },
    { warnings: ["No rates."] },
    { loss: { value: 1400, standardError: 22 } },
    { loss: { value: 1235, standardError: 44 } },
    { loss: { value: 1235 } },
  ])("finds %j wrong", (wrong) => expect(disagreements({ ...shown, ...wrong }, answer)).toHaveLength(1));
});
