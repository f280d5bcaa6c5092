import { GraphQLError, GraphQLScalarType, valueFromASTUntyped } from "graphql";
import { isDay, type Day } from "../../common/days.ts";

function parseDay(value: unknown): Day {
  if (typeof value === "string" && isDay(value)) return value;
  throw new GraphQLError(`${JSON.stringify(value)} is not a calendar day. Write it as YYYY-MM-DD.`, {
    extensions: { code: "BAD_USER_INPUT" },
  });
}

/** Reaches resolvers as a `Day`. */
export const DateScalar = new GraphQLScalarType<Day, Day>({
  name: "Date",
  description: "A calendar day, YYYY-MM-DD.",
  serialize: parseDay,
  parseValue: parseDay,
  parseLiteral: (node) => parseDay(valueFromASTUntyped(node)),
});

/** For results only, from a `Date`. A `Day` gives its midnight in UTC, for dashboards that need a timestamp. */
export const DateTimeScalar = new GraphQLScalarType<Date | Day, string>({
  name: "DateTime",
  description: "An instant in UTC, as RFC 3339 writes it: 2025-01-31T09:30:00.000Z.",
  serialize: (value) => new Date(value as Date | Day).toISOString(),
});
