import { InMemoryLRUCache } from "@apollo/utils.keyvaluecache";
import { GraphQLError, parse, Source, validate, type DocumentNode } from "graphql";
import { apiSchema, printApiSchema } from "../api/schema.ts";
import { once } from "../common/once.ts";
import { WORK_PER } from "../common/work.ts";
import type { Account } from "../compute/account.ts";
import type { Limits } from "../compute/limits.ts";
import { threadTask } from "../compute/task.ts";
import { checkLongQuery } from "./long-queries.ts";
import { checkSelections, checkTokens } from "./query-size.ts";

/** Of the queries' text. A parsed query takes some hundred times that. */
const MOST_KEPT_CHARACTERS = 250_000;

/** At worst, about 40 ms to check. */
const MOST_CHARACTERS_ON_EVENT_LOOP = 20_000;

const CHECK_LONG_QUERY = threadTask("server/long-queries", checkLongQuery);
const sdl = once(printApiSchema);

export type ParsedQuery = { document: DocumentNode } | { error: GraphQLError; isLong?: boolean };

/** Parses, measures and validates queries, and keeps the latest valid ones. */
export class QueryReader {
  private readonly valid = new InMemoryLRUCache<DocumentNode>({
    maxSize: MOST_KEPT_CHARACTERS,
    sizeCalculation: (_, query) => query.length,
  });

  constructor(private readonly limits: Limits) {}

  /** Throws if the request is too long, deep or wide, and gives the first error of one that is invalid. */
  async read(query: string, variables: unknown, account: Account): Promise<ParsedQuery> {
    if (query.length > MOST_CHARACTERS_ON_EVENT_LOOP) return this.readLong(query, variables, account);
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

  private async readLong(query: string, variables: unknown, account: Account): Promise<ParsedQuery> {
    const charged = account.charge(
      WORK_PER.queryCharacter * Math.min(query.length, this.limits.tokens),
      `a query of ${query.length} characters`,
    );
    const fault = await charged.plan(CHECK_LONG_QUERY, { query, variables, limits: this.limits, sdl: sdl() });
    if (fault)
      return {
        error: new GraphQLError(fault.message, { source: new Source(query), positions: fault.positions }),
        isLong: true,
      };
    // Finding the line of an error reads the whole query, and each of thousands of fields may fail.
    return { document: parse(query, { noLocation: true }) };
  }

  private parse(query: string): ParsedQuery {
    try {
      checkTokens(query, this.limits);
      return { document: parse(query) };
    } catch (error) {
      if (error instanceof GraphQLError) return { error };
      throw error;
    }
  }
}
