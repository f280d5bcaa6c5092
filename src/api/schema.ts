import "reflect-metadata";
import {
  isObjectType,
  lexicographicSortSchema,
  printSchema,
  type GraphQLField,
  type GraphQLFieldMap,
  type GraphQLObjectType,
  type GraphQLSchema,
} from "graphql";
import { buildSchemaSync, getMetadataStorage, type PubSub } from "type-graphql";
import { ObligoError } from "../common/errors.ts";
import { ROLES, type Actor, type Context, type Role } from "../services/context.ts";
import { cleanArguments } from "./arguments.ts";
import { addNotices, NoticeType } from "./common/notices.ts";
import * as resolvers from "./resolvers.ts";

/** What a root field needs unless it says `@Extensions({ role })`, so that none can be left open by oversight. */
const USUAL_ROLES: Partial<Record<string, Role>> = { Query: "READER", Subscription: "READER", Mutation: "ANALYST" };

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
    for (const field of Object.values(fields)) guardField(field, USUAL_ROLES[type.name]);
  }
  return built;
}

export const printApiSchema = () => `${printSchema(lexicographicSortSchema(apiSchema()))}\n`;

/** Checks the role and cleans the arguments. `@Extensions({ keepNull: true })` lets an edit tell "clear" from "leave". */
function guardField(field: GraphQLField<unknown, Context>, usualRole: Role | undefined): void {
  const { role = usualRole, keepNull = false } = field.extensions as { role?: Role; keepNull?: boolean };
  if (!role && field.args.length === 0) return;
  for (const step of ["resolve", "subscribe"] as const) {
    const original = field[step];
    if (!original) continue;
    field[step] = (source, args, context, info) => {
      if (role) requireRole(context.actor, role, field.name);
      return original(source, cleanArguments(args, field.name, keepNull), context, info);
    };
  }
}

function requireRole(actor: Actor, needed: Role, field: string): void {
  if (ROLES.indexOf(actor.role) >= ROLES.indexOf(needed)) return;
  throw new ObligoError(
    "FORBIDDEN",
    `${field} needs the role ${needed}, but this key has ${actor.role}. Use another key.`,
  );
}
