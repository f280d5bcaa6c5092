// What happens around every resolver: the role, the arguments, and the request's share of the server.
import { getNullableType, GraphQLString, isListType } from "graphql";
import type { GraphQLField, GraphQLFieldResolver } from "graphql";
import { ObligoError } from "../common/errors.ts";
import { WORK_PER } from "../common/work.ts";
import { ROLES, type Actor, type Context, type Role } from "../services/context.ts";
import { admitToAnswer, fieldsBelow } from "./answer-size.ts";
import { cleanArguments, countValues, placeLongLists } from "./arguments.ts";

/** What a root field needs unless it says `@Extensions({ role })`, so that none can be left open by oversight. */
const USUAL_ROLES: Partial<Record<string, Role>> = { Query: "READER", Subscription: "READER", Mutation: "ANALYST" };
/** Opening a pricer or a query, with its reads from the database, takes about as long as writing so many fields. */
const FIELDS_PER_ROOT = 400;
/** Arguments with no more values are neither charged nor kept waiting, so that fields side by side share their work. */
const FEW_VALUES = 1000;

type Resolver = GraphQLFieldResolver<unknown, Context, unknown>;
type Guard = (resolve: Resolver) => Resolver;

/** `@Extensions({ keepNull: true })` lets an edit tell "clear" from "leave". */
export function guardField(field: GraphQLField<unknown, Context>, owner: string): void {
  const { role = USUAL_ROLES[owner], keepNull = false } = field.extensions as { role?: Role; keepNull?: boolean };
  const type = getNullableType(field.type);
  const hasArguments = field.args.length > 0;
  const outermostFirst = [
    role && withRole(role),
    (owner === "Query" || owner === "Mutation") && asRoot,
    hasArguments && withCleanArguments(keepNull),
    hasArguments && withPacedRefusal,
    owner === "Pricer" && (field.name === "warnings" || field.name === "notices") && afterItsSiblings,
    (isListType(type) || (type === GraphQLString && hasArguments)) && counted,
  ];
  for (const step of ["resolve", "subscribe"] as const) {
    const original = field[step];
    if (original) field[step] = outermostFirst.reduceRight((inner, guard) => (guard ? guard(inner) : inner), original);
  }
}

const after = (turn: Promise<void> | undefined, next: () => unknown) => (turn ? turn.then(next) : next());

const withRole =
  (role: Role): Guard =>
  (resolve) =>
  (source, args, context, info) => {
    requireRole(context.actor, role, info.fieldName);
    return resolve(source, args, context, info);
  };

/** A request that has stopped begins no further query or mutation. */
const asRoot: Guard = (resolve) => (source, args, context, info) => {
  const { compute } = context;
  compute.signal.throwIfAborted();
  compute.deadline.start();
  placeLongLists(context, info.variableValues);
  return after(compute.eventLoop.turnFor(FIELDS_PER_ROOT + fieldsBelow(info)), () =>
    resolve(source, args, context, info),
  );
};

const withCleanArguments =
  (keepNull: boolean): Guard =>
  (resolve) =>
  (source, args, context, info) => {
    const next = () => resolve(source, cleanArguments(args, info.fieldName, keepNull), context, info);
    const values = countValues(args);
    if (values <= FEW_VALUES) return next();
    context.compute.charge(WORK_PER.inputValue * values, `${values} values given to ${info.fieldName}`);
    return after(context.compute.eventLoop.turnFor(values), next);
  };

const withPacedRefusal: Guard = (resolve) => (source, args, context, info) => {
  const result = resolve(source, args, context, info);
  return result instanceof Promise ? result.catch((error) => context.compute.eventLoop.passOn(error)) : result;
};

/** A pricer's warnings speak of the items of `under` too, which may still be waiting for a turn. */
const afterItsSiblings: Guard = (resolve) => (source, args, context, info) =>
  after(context.compute.eventLoop.lastTurn(), () => resolve(source, args, context, info));

const counted: Guard = (resolve) => (source, args, context, info) => {
  const result = resolve(source, args, context, info);
  const admit = (resolved: unknown) => admitToAnswer(resolved, context.compute, info);
  return result instanceof Object && "then" in result ? Promise.resolve(result).then(admit) : admit(result);
};

function requireRole(actor: Actor, needed: Role, field: string): void {
  if (ROLES.indexOf(actor.role) >= ROLES.indexOf(needed)) return;
  throw new ObligoError(
    "FORBIDDEN",
    `${field} needs the role ${needed}, but this key has ${actor.role}. Use another key.`,
    { reason: "ROLE_TOO_LOW", values: { field, needed, role: actor.role } },
  );
}
