import "reflect-metadata";
import {
  isObjectType,
  lexicographicSortSchema,
  printSchema,
  type GraphQLFieldMap,
  type GraphQLObjectType,
  type GraphQLSchema,
} from "graphql";
import { buildSchemaSync, getMetadataStorage, type PubSub } from "type-graphql";
import type { Context } from "../services/context.ts";
import { addNotices, NoticeType } from "./common/notices.ts";
import { guardField } from "./guard.ts";
import * as resolvers from "./resolvers.ts";

let built: GraphQLSchema | undefined;

export function apiSchema(): GraphQLSchema {
  if (built) return built;
  const [first, ...others] = Object.values(resolvers);
  // type-graphql demands a pubSub even though each subscription has its own `subscribe`, and never calls it.
  built = buildSchemaSync({ resolvers: [first, ...others], orphanedTypes: [NoticeType], pubSub: {} as PubSub });
  // With these, type-graphql copies every nested input into a class instance, at tens of microseconds each. Resolvers
  // take plain data, and the schema no longer needs them.
  getMetadataStorage().inputTypes = [];
  for (const type of Object.values(built.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith("__")) continue;
    const fields = type.getFields() as GraphQLFieldMap<unknown, Context>;
    addNotices(fields, built.getType("Notice") as GraphQLObjectType);
    for (const field of Object.values(fields)) guardField(field, type.name);
  }
  return built;
}

export const printApiSchema = () => `${printSchema(lexicographicSortSchema(apiSchema()))}\n`;
