import { userInfo } from "node:os";
import { STANDARD_LIMITS, type Limits } from "../compute/limits.ts";
import { openRuntime, type OpenRuntime } from "../server/runtime.ts";
import { readSettings, type Settings } from "../server/settings.ts";
import { createContext, type Context } from "../services/context.ts";

/** Opens the database and the threads for the length of `action`. */
export async function withRuntime(
  action: (runtime: OpenRuntime, settings: Settings) => Promise<void>,
  settings = readSettings(process.env),
): Promise<void> {
  const runtime = await openRuntime(settings);
  try {
    await action(runtime, settings);
  } finally {
    await runtime.close();
  }
}

/** For a command at the shell. Whoever can reach the database needs no key, and the limits on requests do not apply. */
export function withShellContext(action: (context: Context) => Promise<void>): Promise<void> {
  const limits: Limits = {
    ...STANDARD_LIMITS,
    fileBytes: Infinity,
    unpackedBytes: Infinity,
    rows: Infinity,
    links: Infinity,
    seconds: Infinity,
  };
  return withRuntime(
    (runtime) => action(createContext({ ...runtime, limits }, { name: `shell:${shellUser()}`, role: "ADMINISTRATOR" })),
    // A server's routine log lines would bury the command's own report.
    readSettings({ OBLIGO_LOG_LEVEL: "warn", ...process.env }),
  );
}

function shellUser(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under an id that has no name.
    return String(process.getuid?.());
  }
}

/** Resolves at the first SIGTERM or SIGINT. Later ones are ignored, because npm passes on what the terminal also sends. */
export function stopRequested(): Promise<string> {
  return new Promise((resolve) => {
    for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, resolve);
  });
}
