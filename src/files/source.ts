import { badInput, limitExceeded } from "../common/errors.ts";
import { caution, type Notice } from "../common/notices.ts";
import type { RatingRoles } from "../model/rating-symbols.ts";

export const BOOK_OPTIONS = ["formulas", "currency", "exchangeRates"] as const;

export type DateOrder = "DAY_FIRST" | "MONTH_FIRST";
export type DecimalMark = "POINT" | "COMMA";
export type Unit = "FRACTION" | "PERCENT" | "BASIS_POINTS";

/** What decides a file that can be read in two ways. docs/files.md gives the meanings. */
export interface FileOptions extends RatingRoles {
  columns?: { field: string; header: string }[];
  filter?: { header: string; equals: string }[];
  units?: { header: string; unit: Unit }[];
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
  encoding?: string;
  sheet?: string;
  stripRatings?: boolean;
  withdrawLeavers?: boolean;
  formulas?: { field: string; formula: string }[];
  currency?: string;
  /** What one unit of each is worth in `currency`. */
  exchangeRates?: { currency: string; rate: number }[];
}

/** A file with exactly one of `text`, `base64` and `bytes`. */
export interface FileSource extends FileOptions {
  name?: string;
  text?: string;
  base64?: string;
  bytes?: Uint8Array;
}

/** The settings behind the limits, for messages. */
export const FILE_LIMIT_SETTINGS = {
  fileBytes: "OBLIGO_MAX_FILE_BYTES",
  unpackedBytes: "OBLIGO_MAX_UNPACKED_BYTES",
  rows: "OBLIGO_MAX_ROWS",
} as const;

export type FileLimits = Record<keyof typeof FILE_LIMIT_SETTINGS, number> & {
  /** For a kind of file whose rows have a limit of their own. */
  rowsSetting?: string;
};

export function overFileLimit(limits: FileLimits, name: keyof typeof FILE_LIMIT_SETTINGS) {
  const setting = (name === "rows" && limits.rowsSetting) || FILE_LIMIT_SETTINGS[name];
  const what = { fileBytes: "bytes", unpackedBytes: "bytes when unpacked", rows: "rows" }[name];
  return limitExceeded(
    `The file has more than ${limits[name].toLocaleString("en-US")} ${what} (${setting}). ` +
      "Load it with `obligo import`, which has no such limit.",
    { reason: "FILE_TOO_LARGE", path: "file", values: { setting, high: limits[name] } },
  );
}

/** The file's text or bytes, whichever it came as. */
export function contentOf({ text, base64, bytes }: FileSource, limits: FileLimits): string | Buffer {
  if ([text, base64, bytes].filter((given) => given !== undefined).length !== 1) {
    throw badInput("file needs exactly one of text and base64.", {
      reason: "EXACTLY_ONE",
      path: "file",
      values: { fields: ["text", "base64"] },
    });
  }
  const content = text ?? (bytes ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) : fromBase64(base64));
  if (Buffer.byteLength(content) > limits.fileBytes) throw overFileLimit(limits, "fileBytes");
  return content;
}

function fromBase64(base64 = ""): Buffer {
  const digits = base64.replace(/^data:[^,]*;base64,/, "").replace(/=?=?\s{0,2}$/, "");
  // Buffer.from would skip what is not base64, and so make other bytes of it.
  if (/[^\w+/\s-]/.test(digits))
    throw badInput("file.base64 is not base64. Send plain text as file.text.", {
      reason: "NOT_BASE64",
      path: "file.base64",
    });
  return Buffer.from(digits, "base64");
}

/** Warns of those `options` that were given, though they mean nothing for `what`. */
export function warnUnusedOptions(file: FileOptions, options: (keyof FileOptions)[], what: string, warnings: Notice[]) {
  for (const option of options) {
    const given = file[option];
    if (Array.isArray(given) ? given.length > 0 : given)
      warnings.push(
        caution(`file.${option} was not used: it does not apply to ${what}.`, {
          reason: "UNUSED_OPTION",
          path: `file.${option}`,
        }),
      );
  }
}
