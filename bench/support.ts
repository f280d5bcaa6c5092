// What every benchmark shares. `npm run bench -- NAME` builds, then runs bench/NAME.bench.ts.
import { rmSync } from "node:fs";
import { cpus } from "node:os";
import { scratchFolder, serveProcess } from "../test/support/process.ts";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Seconds that one call takes. */
export async function timed(action) {
  const start = performance.now();
  await action();
  return (performance.now() - start) / 1000;
}

/** The median seconds of `rounds` calls, after `warmUps` that are not counted. `action` gets the call's number. */
export async function medianSeconds(action, { rounds = 5, warmUps = 1 } = {}) {
  const seconds = [];
  for (let round = 0; round < warmUps + rounds; round++) seconds.push(await timed(() => action(round)));
  return median(seconds.slice(warmUps));
}

/** Prints a figure beside its target, `{ atMost }` or `{ atLeast }`. A miss makes the benchmark exit with 1. */
export function report(label, value, unit, { atMost = Infinity, atLeast = -Infinity } = {}) {
  const met = value <= atMost && value >= atLeast;
  const target = atMost < Infinity ? `at most ${atMost}` : atLeast > -Infinity ? `at least ${atLeast}` : undefined;
  console.log(
    `${label}: ${Number(value.toPrecision(3))} ${unit}${target ? ` (${target}${met ? "" : ": MISSED"})` : ""}`,
  );
  if (!met) process.exitCode = 1;
}

/** Runs `action(server, environment)` against the built server on an empty database of its own. */
export async function withServer(action, settings = {}) {
  const environment = { OBLIGO_DATA_DIR: scratchFolder(), ...settings };
  const server = await serveProcess(environment);
  try {
    return await action(server, environment);
  } finally {
    await server.stop();
    rmSync(environment.OBLIGO_DATA_DIR, { recursive: true });
  }
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
