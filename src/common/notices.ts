export type Value = string | number | boolean | null | readonly Value[];

/** What a refusal or a warning is about, for programs that must not read its text. */
export interface Cause {
  /** A name in UPPER_SNAKE_CASE that later releases keep. */
  reason: string;
  /** The input at fault, as in `model.links[3].source`. */
  path?: string;
  /** The figures and names that the text quotes. */
  values?: Record<string, Value | undefined>;
}

/**
 * SERIOUS: a figure may be materially wrong for its purpose. CAUTION: something was assumed, repaired or left unused.
 * INFO: says what was done, and needs no action.
 */
export const SEVERITIES = ["SERIOUS", "CAUTION", "INFO"] as const;
export type Severity = (typeof SEVERITIES)[number];

/** A warning with its parts. */
export interface Notice extends Cause {
  severity: Severity;
  message: string;
}

const noticeOf =
  (severity: Severity) =>
  (message: string, cause: Cause): Notice => ({ ...cause, severity, message });

export const serious = noticeOf("SERIOUS");
export const caution = noticeOf("CAUTION");
export const info = noticeOf("INFO");

/** Each text once, the gravest first, and otherwise in the order given. */
export function gravestFirst(notices: readonly Notice[]): Notice[] {
  const distinct = new Map(notices.map((notice) => [notice.message, notice]));
  return [...distinct.values()].sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}

export const textsOf = (notices: readonly Notice[]) => gravestFirst(notices).map(({ message }) => message);
