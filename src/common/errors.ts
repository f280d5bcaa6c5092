export type ErrorCode =
  "BAD_USER_INPUT" | "NOT_FOUND" | "CONFLICT" | "LIMIT_EXCEEDED" | "UNAUTHENTICATED" | "FORBIDDEN";

/** A refusal meant for the user. Its message names the field, row or value and says what to do. */
export class ObligoError extends Error {
  override readonly name = "ObligoError";

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export const badInput = (message: string) => new ObligoError("BAD_USER_INPUT", message);
export const notFound = (message: string) => new ObligoError("NOT_FOUND", message);
export const conflict = (message: string) => new ObligoError("CONFLICT", message);
export const limitExceeded = (message: string) => new ObligoError("LIMIT_EXCEEDED", message);

/** A user's text inside a message: quoted, on one line, and cut to a readable length. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/** The first `most` items, then a count of the rest. */
export function listSome(items: readonly string[], most = 10): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** The first few of some users' ids, quoted. */
export const someOf = (ids: readonly string[]) => listSome(ids.map(quote), 5);
