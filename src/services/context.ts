import type { Logger } from "pino";
import { dayOf, type Day } from "../common/days.ts";
import { Compute } from "../compute/compute.ts";
import type { Limits } from "../compute/limits.ts";
import { Rotation } from "../compute/rotation.ts";
import type { ThreadPool } from "../compute/thread-pool.ts";
import type { Database, Queryable } from "../store/database.ts";
import { observed } from "../store/observed.ts";

/** What lives as long as the process. */
export interface Runtime {
  database: Database;
  pool: ThreadPool;
  limits: Limits;
  log: Logger;
}

export const ROLES = ["READER", "ANALYST", "ADMINISTRATOR"] as const;
export type Role = (typeof ROLES)[number];

export interface Actor {
  /** Recorded with every change. */
  name: string;
  role: Role;
}

/** All that a calculation on plain data needs. Services that take only this serve the library too. */
export interface Computing {
  compute: Compute;
  limits: Limits;
  /** The values of `perRequest`. */
  memory: Map<unknown, unknown>;
}

/** What lives as long as one request or command. Every service takes it first. */
export interface Context extends Runtime, Computing {
  /** Its queries take turns with those of other requests, and none begins once `compute` has stopped. */
  prisma: Database["prisma"];
  actor: Actor;
  /** In UTC. */
  today: Day;
}

const QUERIES_AT_ONCE = 3;
/** For transactions, the check of keys and the job queue, which take no turns. */
const SPARE_CONNECTIONS = 4;

const rotations = new WeakMap<Database, Rotation>();

function connectionsOf(database: Database): Rotation {
  const rotation =
    rotations.get(database) ?? new Rotation(database.pool.options.max - SPARE_CONNECTIONS, QUERIES_AT_ONCE);
  rotations.set(database, rotation);
  return rotation;
}

export function createContext(runtime: Runtime, actor: Actor): Context {
  const compute = new Compute(runtime.pool, runtime.limits);
  const connections = connectionsOf(runtime.database);
  // A Prisma query does not begin until it is awaited.
  const prisma = observed(runtime.database.prisma, (query) =>
    compute.preliminaries.include(connections.take(compute, () => query)),
  );
  return { ...runtime, prisma, compute, actor, today: dayOf(new Date()), memory: new Map() };
}

/** A value that is made once for each request that needs it, such as a DataLoader. */
export function perRequest<Value, Scope extends Computing = Context>(
  make: (context: Scope) => Value,
): (context: Scope) => Value {
  return (context) => {
    if (!context.memory.has(make)) context.memory.set(make, make(context));
    return context.memory.get(make) as Value;
  };
}

/** Something that is loaded once for each request and key, such as a portfolio's positions. */
export function perRequestAndKey<Key, Value>() {
  const loaded = perRequest(() => new Map<Key, Promise<Value>>());
  return (context: Context, key: Key, load: () => Promise<Value>): Promise<Value> =>
    loaded(context).get(key) ?? loaded(context).set(key, load()).get(key)!;
}

/** Every write goes through here: one transaction that also records who did `action` to what. */
export async function change<Result>(
  context: Context,
  action: string,
  subject: string | ((result: Result) => string),
  write: (transaction: Queryable) => Promise<Result>,
): Promise<Result> {
  context.compute.signal.throwIfAborted();
  const result = await context.prisma.$transaction(async (transaction) => {
    const result = await write(transaction);
    await transaction.change.create({
      data: { actor: context.actor.name, action, subject: typeof subject === "string" ? subject : subject(result) },
    });
    return result;
  });
  // A later mutation of the same request must not read what was cached before this one.
  context.memory.clear();
  return result;
}
