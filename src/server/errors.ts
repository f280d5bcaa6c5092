import { randomUUID } from "node:crypto";
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import type { Logger } from "pino";
import { ObligoError } from "../common/errors.ts";

/** The error that a resolver threw, from inside any GraphQL errors around it. */
function rootCause(error: unknown): unknown {
  return error instanceof GraphQLError && error.originalError ? rootCause(error.originalError) : error;
}

/** What a client may see of an error. A fault of ours is logged under a reference, and only the reference is sent. */
export function publicError(formatted: GraphQLFormattedError, error: unknown, log: Logger): GraphQLFormattedError {
  const cause = rootCause(error);
  const { locations, path } = formatted;
  if (cause instanceof ObligoError)
    return { message: cause.message, locations, path, extensions: { code: cause.code } };
  // GraphQL's own complaints about a request have no path. One with a path is about a value that we returned.
  if (cause instanceof GraphQLError && !path) {
    return { message: formatted.message.slice(0, 2000), locations, extensions: { code: "BAD_USER_INPUT" } };
  }
  const reference = randomUUID();
  log.error({ err: cause, reference, path }, "A request failed.");
  return {
    message: `The server could not answer. Try again; if it persists, look for ${reference} in its log.`,
    locations,
    path,
    extensions: { code: "INTERNAL_SERVER_ERROR" },
  };
}
