import { randomUUID } from "node:crypto";
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import type { Logger } from "pino";
import { causeOf, ObligoError } from "../common/errors.ts";
import type { Cause } from "../common/notices.ts";

export const FAULT = "INTERNAL_SERVER_ERROR";
const LONGEST_MESSAGE = 2000;

/** The error that was first thrown, from inside any GraphQL errors around it. */
function rootCause(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? rootCause(error.originalError) : error;
}

export function codeOf(error: unknown): string {
  const cause = rootCause(error);
  if (cause instanceof ObligoError) return cause.code;
  if (!(cause instanceof GraphQLError)) return FAULT;
  // GraphQL's complaint about a request has no path, or points at an argument. Any other is about a value of ours.
  return (error as GraphQLError).path && !cause.nodes ? FAULT : "BAD_USER_INPUT";
}

/** What a client may see of an error. A fault of ours is logged under a reference, and only the reference is sent. */
export function publicError(formatted: GraphQLFormattedError, error: unknown, log: Logger): GraphQLFormattedError {
  const [cause, code] = [rootCause(error), codeOf(error)];
  const saying = (message: string, about: Cause) => ({
    message,
    locations: formatted.locations,
    path: formatted.path,
    extensions: { code, ...about },
  });
  if (cause instanceof ObligoError) return saying(cause.message, causeOf(cause));
  if (code !== FAULT) return saying(shorten(formatted.message), { reason: "INVALID_REQUEST" });
  const reference = randomUUID();
  log.error({ err: cause, reference, path: formatted.path }, "A request failed.");
  return saying(`The server could not answer. Try again; if it persists, look for ${reference} in its log.`, {
    reason: "SERVER_FAULT",
    values: { reference },
  });
}

/** GraphQL quotes a bad value whole, which may be a file, and gives its reason after it. */
export function shorten(message: string): string {
  const half = LONGEST_MESSAGE / 2;
  return message.length > LONGEST_MESSAGE ? `${message.slice(0, half)} … ${message.slice(-half)}` : message;
}
