import { destination, pino, stdTimeFunctions, type Logger } from "pino";

/** What may be logged of an error. Stacks, and the messages of database errors, can hold SQL, paths or users' data. */
function describeError(error: unknown) {
  if (!(error instanceof Error)) return { type: typeof error };
  const code = "code" in error ? String(error.code) : undefined;
  const fromDatabase = /^(Prisma|DriverAdapter)/.test(error.name) || "severity" in error;
  return { type: error.name, code, message: fromDatabase ? undefined : error.message };
}

/** JSON lines on stderr, which leaves stdout to a command's result. Only the `debug` level shows errors in full. */
export function createLogger(level: string): Logger {
  return pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: level === "debug" ? undefined : { err: describeError },
    },
    destination({ fd: 2, sync: true }),
  );
}
