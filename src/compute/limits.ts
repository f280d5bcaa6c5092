import { limitExceeded } from "../common/errors.ts";

const MEGABYTE = 1_000_000;

/** Every limit, with the setting that changes it. docs/operations.md lists them for users. */
export const LIMITS = {
  requestBytes: { setting: "OBLIGO_MAX_REQUEST_BYTES", standard: 140 * MEGABYTE },
  fileBytes: { setting: "OBLIGO_MAX_FILE_BYTES", standard: 100 * MEGABYTE },
  unpackedBytes: { setting: "OBLIGO_MAX_UNPACKED_BYTES", standard: 250 * MEGABYTE },
  rows: { setting: "OBLIGO_MAX_ROWS", standard: 1_000_000 },
  links: { setting: "OBLIGO_MAX_LINKS", standard: 3_000_000 },
  inputValues: { setting: "OBLIGO_MAX_INPUT_VALUES", standard: 10_000_000 },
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
  threadBytes: { setting: "OBLIGO_MAX_THREAD_BYTES", standard: 4000 * MEGABYTE },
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
    { reason: "OVER_LIMIT", values: { setting: LIMITS[name].setting, limit: limits[name], amount: Math.ceil(amount) } },
  );
}

export function checkLimit(limits: Limits, name: LimitName, what: string, amount: number, advice: string): void {
  if (!(amount <= limits[name])) throw overLimit(limits, name, what, amount, advice);
}
