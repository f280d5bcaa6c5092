import { limitExceeded } from "../common/errors.ts";

const MEGABYTE = 1_000_000;

/** Every limit, with the setting that changes it. docs/operations.md lists them for users. */
export const LIMITS = {
  requestBytes: { setting: "OBLIGO_MAX_REQUEST_BYTES", standard: 70 * MEGABYTE },
  fileBytes: { setting: "OBLIGO_MAX_FILE_BYTES", standard: 50 * MEGABYTE },
  unpackedBytes: { setting: "OBLIGO_MAX_UNPACKED_BYTES", standard: 250 * MEGABYTE },
  rows: { setting: "OBLIGO_MAX_ROWS", standard: 1_000_000 },
  tokens: { setting: "OBLIGO_MAX_TOKENS", standard: 1_000_000 },
  depth: { setting: "OBLIGO_MAX_DEPTH", standard: 20 },
  selections: { setting: "OBLIGO_MAX_SELECTIONS", standard: 100_000 },
  fields: { setting: "OBLIGO_MAX_FIELDS", standard: 1_000_000 },
  pageSize: { setting: "OBLIGO_MAX_PAGE_SIZE", standard: 1000 },
  requestsPerMinute: { setting: "OBLIGO_MAX_REQUESTS_PER_MINUTE", standard: 60_000 },
  paths: { setting: "OBLIGO_MAX_PATHS", standard: 10_000_000 },
  /** Per request, in the units of src/common/work.ts. */
  work: { setting: "OBLIGO_MAX_WORK", standard: 5e10 },
  sweepScenarios: { setting: "OBLIGO_MAX_SWEEP_SCENARIOS", standard: 10_000 },
  sweepWork: { setting: "OBLIGO_MAX_SWEEP_WORK", standard: 1e13 },
  queue: { setting: "OBLIGO_MAX_QUEUE", standard: 200 },
  seconds: { setting: "OBLIGO_MAX_SECONDS", standard: 300 },
} as const;

export type LimitName = keyof typeof LIMITS;
export type Limits = Record<LimitName, number>;

export const STANDARD_LIMITS = Object.fromEntries(
  Object.entries(LIMITS).map(([name, { standard }]) => [name, standard]),
) as Limits;

const grouped = (amount: number) => Math.ceil(amount).toLocaleString("en-US");

/** The refusal of `what` at `amount`. It names the limit and its setting. */
export function overLimit(limits: Limits, name: LimitName, what: string, amount: number, advice: string) {
  return limitExceeded(
    `${what}: ${grouped(amount)} is over the limit of ${grouped(limits[name])} (${LIMITS[name].setting}). ${advice}`,
  );
}

export function checkLimit(limits: Limits, name: LimitName, what: string, amount: number, advice: string): void {
  if (!(amount <= limits[name])) throw overLimit(limits, name, what, amount, advice);
}
