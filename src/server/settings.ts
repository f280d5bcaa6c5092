import { availableParallelism, homedir } from "node:os";
import { join } from "node:path";
import { z } from "zod";
import { LIMITS, type Limits } from "../compute/limits.ts";

type Environment = Record<string, string | undefined>;

const whole = (low: number, high: number) => z.coerce.number().int().min(low).max(high);
const list = (item: z.ZodType<string, string>) =>
  z
    .string()
    .transform((text) => text.split(",").map((entry) => entry.trim()))
    .pipe(z.array(item))
    .default([]);

const origin = z
  .string()
  .refine((text) => URL.parse(text)?.origin === text, "Expected origins such as https://grafana.example.com");

const SETTINGS = z.object({
  HOST: z.string().default("127.0.0.1"),
  PORT: whole(0, 65_535).default(4000),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "Expected postgresql://user:password@host:port/database")
    .optional(),
  OBLIGO_DATA_DIR: z.string().optional(),
  OBLIGO_POSTGRES_BIN: z.string().optional(),
  OBLIGO_ADMIN_KEY: z
    .string()
    .regex(/^[\x21-\x7e]+$/, "Expected printable ASCII characters without spaces")
    .optional(),
  OBLIGO_ALLOWED_ORIGINS: list(origin),
  OBLIGO_THREADS: whole(1, 1024).default(availableParallelism()),
  OBLIGO_EXAMPLES: z.stringbool().optional(),
  OBLIGO_WORKER: z.stringbool().default(true),
  OBLIGO_SHUTDOWN_SECONDS: whole(0, 3600).default(20),
  OBLIGO_LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),
});

/** A timer cannot wait longer than 2^31 ms. */
const LONGEST_DEADLINE_SECONDS = 2_000_000;

export type Settings = ReturnType<typeof readSettings>;

/** Checks every setting, and names all the bad ones at once. An empty value counts as unset. */
export function readSettings(environment: Environment) {
  const given = Object.fromEntries(Object.entries(environment).filter(([, value]) => value !== ""));
  const limitShapes = Object.entries(LIMITS).map(([name, { setting, standard }]) => {
    const most = name === "seconds" ? LONGEST_DEADLINE_SECONDS : Number.MAX_SAFE_INTEGER;
    return [setting, whole(1, most).default(standard)] as const;
  });
  const general = SETTINGS.safeParse(given);
  const limits = z.object(Object.fromEntries(limitShapes)).safeParse(given);
  if (!general.success || !limits.success) {
    const issues = [...(general.error?.issues ?? []), ...(limits.error?.issues ?? [])];
    throw new Error(
      ["Correct these settings:", ...issues.map(({ path, message }) => `${String(path[0])}: ${message}`)].join("\n  "),
    );
  }
  const values = general.data;
  return {
    host: values.HOST,
    port: values.PORT,
    databaseUrl: values.DATABASE_URL,
    dataDir: values.OBLIGO_DATA_DIR ?? usualDataDir(given),
    postgresBin: values.OBLIGO_POSTGRES_BIN,
    adminKey: values.OBLIGO_ADMIN_KEY,
    allowedOrigins: values.OBLIGO_ALLOWED_ORIGINS,
    threads: values.OBLIGO_THREADS,
    examples: values.OBLIGO_EXAMPLES ?? values.DATABASE_URL === undefined,
    worker: values.OBLIGO_WORKER,
    shutdownSeconds: values.OBLIGO_SHUTDOWN_SECONDS,
    logLevel: values.OBLIGO_LOG_LEVEL,
    limits: Object.fromEntries(
      Object.entries(LIMITS).map(([name, { setting }]) => [name, limits.data[setting]]),
    ) as Limits,
    /** Names that look like ours, and may be misspelt. */
    unknown: Object.keys(given).filter(
      (name) => name.startsWith("OBLIGO_") && !(name in SETTINGS.shape || name in limits.data),
    ),
  };
}

function usualDataDir({ XDG_DATA_HOME }: Environment): string {
  if (process.getuid?.() === 0) return "/var/lib/obligo";
  return join(XDG_DATA_HOME ?? join(homedir(), ".local", "share"), "obligo");
}
