import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { clientOf } from "./client.ts";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

export const scratchFolder = () => mkdtempSync(join(tmpdir(), "obligo-scratch-"));

/** The built `obligo` command as a real process, with no settings but those given. */
export function startObligo(args, environment = {}, main = MAIN) {
  const child = spawn(process.execPath, [main, ...args], {
    env: { PATH: process.env.PATH, PORT: "0", ...environment },
  });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (chunk) => (output[stream] += chunk));
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  return {
    pid: child.pid,
    output,
    ended,
    /** The match, once the process has printed it. */
    printed: (pattern) =>
      new Promise((resolve, reject) => {
        const look = () => {
          const match = pattern.exec(output.stdout + output.stderr);
          if (match) resolve(match);
        };
        child.stdout.on("data", look);
        child.stderr.on("data", look);
        look();
        void ended.then(() => reject(new Error(`obligo ended without printing ${pattern}:\n${output.stderr}`)));
      }),
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return ended;
    },
  };
}

/** `obligo serve`, once it answers. */
export async function serveProcess(environment = {}, args = [], main = MAIN) {
  const obligo = startObligo(["serve", ...args], { OBLIGO_EXAMPLES: "false", ...environment }, main);
  const [, url] = await obligo.printed(/Open (http:\S+)\/ /);
  return { ...obligo, ...clientOf(url, environment.OBLIGO_ADMIN_KEY) };
}
