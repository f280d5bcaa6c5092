import "reflect-metadata";
import { isObjectType, lexicographicSortSchema, printSchema, type GraphQLField, type GraphQLSchema } from "graphql";
import { buildSchemaSync } from "type-graphql";
import type { Context } from "../services/context.ts";
import { cleanArguments } from "./arguments.ts";
import * as resolvers from "./resolvers.ts";

let built: GraphQLSchema | undefined;

export function apiSchema(): GraphQLSchema {
  if (built) return built;
  const [first, ...others] = Object.values(resolvers);
  built = buildSchemaSync({ resolvers: [first, ...others] });
  for (const type of Object.values(built.getTypeMap())) {
    if (isObjectType(type) && !type.name.startsWith("__")) Object.values(type.getFields()).forEach(guardField);
  }
  return built;
}

export const printApiSchema = () => `${printSchema(lexicographicSortSchema(apiSchema()))}\n`;

/** `@Extensions({ keepNull: true })` lets an edit tell "clear this" from "leave it". */
function guardField(field: GraphQLField<unknown, Context>): void {
  if (field.args.length === 0) return;
  for (const step of ["resolve", "subscribe"] as const) {
    const original = field[step];
    if (!original) continue;
    field[step] = (source, args, context, info) =>
      original(source, cleanArguments(args, field.name, field.extensions.keepNull === true), context, info);
  }
}
