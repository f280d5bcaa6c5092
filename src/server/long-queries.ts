// Checking a query of thousands of fields takes long enough to hold up other clients, so a thread does it.
import { buildSchema, GraphQLError, parse, validate, type GraphQLSchema } from "graphql";
import { DateScalar } from "../api/common/scalars.ts";
import type { Limits } from "../compute/limits.ts";
import { checkSelections, checkTokens } from "./query-size.ts";

export interface LongQuery {
  query: string;
  variables: unknown;
  limits: Limits;
  /** The schema as text, which spares the thread loading every resolver. */
  sdl: string;
}

let schema: GraphQLSchema | undefined;

/** Throws if the query is too long, deep or wide, and gives the first error of one that is invalid. */
export function checkLongQuery({
  query,
  variables,
  limits,
  sdl,
}: LongQuery): Pick<GraphQLError, "message" | "positions"> | undefined {
  try {
    checkTokens(query, limits);
    const document = parse(query);
    checkSelections(document, variables, limits);
    const [error] = validate((schema ??= schemaOf(sdl)), document, undefined, { maxErrors: 1 });
    return error && { message: error.message, positions: error.positions };
  } catch (error) {
    if (error instanceof GraphQLError) return { message: error.message, positions: error.positions };
    throw error;
  }
}

function schemaOf(sdl: string): GraphQLSchema {
  const built = buildSchema(sdl);
  // The text does not say which literals are dates.
  Object.assign(built.getType(DateScalar.name)!, { parseLiteral: DateScalar.parseLiteral });
  return built;
}
