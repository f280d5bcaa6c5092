import { InMemoryLRUCache } from "@apollo/utils.keyvaluecache";
import { GraphQLError, parse, validate, type DocumentNode } from "graphql";
import { apiSchema } from "../api/schema.ts";
import type { Limits } from "../compute/limits.ts";
import { checkSelections, checkTokens } from "./query-size.ts";

/** Of the queries' text. A parsed query takes some hundred times that. */
const MOST_KEPT_CHARACTERS = 250_000;

/** Finding the line of an error reads the whole query, and a long one can have thousands of errors. */
const MOST_LOCATED_CHARACTERS = 50_000;

export type Reading = { document: DocumentNode } | { error: GraphQLError };

/** Parses, measures and validates queries, and keeps the latest valid ones. */
export class QueryReader {
  private readonly valid = new InMemoryLRUCache<DocumentNode>({
    maxSize: MOST_KEPT_CHARACTERS,
    sizeCalculation: (_, query) => query.length,
  });

  constructor(private readonly limits: Limits) {}

  /** Throws if the request is too long, deep or wide, and gives the first error of one that is invalid. */
  async read(query: string, variables: unknown): Promise<Reading> {
    const known = await this.valid.get(query);
    const reading = known ? { document: known } : this.parse(query);
    if ("error" in reading) return reading;
    // Before validation, which takes quadratic time on repeated fields. The variables can change the outcome.
    checkSelections(reading.document, variables, this.limits);
    if (known) return reading;
    const error = validate(apiSchema(), reading.document).at(0);
    if (error) return { error };
    await this.valid.set(query, reading.document);
    return reading;
  }

  private parse(query: string): Reading {
    try {
      checkTokens(query, this.limits);
      return { document: parse(query, { noLocation: query.length > MOST_LOCATED_CHARACTERS }) };
    } catch (error) {
      if (error instanceof GraphQLError) return { error };
      throw error;
    }
  }
}
