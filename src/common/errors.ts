import type { Cause } from "./notices.ts";

export type ErrorCode =
  "BAD_USER_INPUT" | "NOT_FOUND" | "CONFLICT" | "LIMIT_EXCEEDED" | "UNAUTHENTICATED" | "FORBIDDEN";

/** A refusal meant for the user. Its message names the field, row or value and says what to do. */
export class ObligoError extends Error {
  override readonly name = "ObligoError";

  readonly reason: Cause["reason"];
  readonly path: Cause["path"];
  readonly values: Cause["values"];

  constructor(
    readonly code: ErrorCode,
    message: string,
    { reason, path, values }: Cause = { reason: code },
  ) {
    super(message);
    this.reason = reason;
    this.path = path;
    this.values = values;
  }
}

const refusalWith = (code: ErrorCode) => (message: string, cause: Cause) => new ObligoError(code, message, cause);

export const badInput = refusalWith("BAD_USER_INPUT");
export const notFound = refusalWith("NOT_FOUND");
export const conflict = refusalWith("CONFLICT");
export const limitExceeded = refusalWith("LIMIT_EXCEEDED");

export const causeOf = ({ reason, path, values }: Cause): Cause => ({ reason, path, values });

/** A user's text inside a message: quoted, on one line, and cut to a readable length. */
export function inQuotes(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/** The first `most` items, then a count of the rest. */
export function listSome(items: readonly string[], most = 10): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

export const MOST_QUOTED = 5;

/** The first few of some users' ids, quoted. */
export const someOf = (ids: readonly string[]) => listSome(ids.map(inQuotes), MOST_QUOTED);
