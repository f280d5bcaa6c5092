import { initGraphQLTada, type ResultOf } from "gql.tada";
import type { introspection } from "../generated/schema.d.ts";

/** Parses an operation, and types its variables and result from schema/obligo.graphql. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; Date: string; DateTime: string; JSONObject: Record<string, unknown> };
}>();

/** An input type or an enum of the schema. */
export type Schema<Name extends Parameters<typeof graphql.scalar>[0]> = ReturnType<typeof graphql.scalar<Name>>;

export const ESTIMATE = graphql(`
  fragment Estimated on Estimate {
    value
    standardError
  }
`);

export const NOTICE = graphql(`
  fragment Noticed on Notice {
    severity
    message
    reason
    path
    values
  }
`);

export type Estimate = ResultOf<typeof ESTIMATE>;
