import type { IncomingMessage, Server } from "node:http";
import type { Duplex } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { createSourceEventStream, execute, getOperationAST, GraphQLError } from "graphql";
import type { ExecutionArgs, ExecutionResult } from "graphql";
import type { Context as SocketContext, SubscribePayload } from "graphql-ws";
import { useServer, type Extra } from "graphql-ws/use/ws";
import { WebSocketServer } from "ws";
import { apiSchema } from "../api/schema.ts";
import { badInput, conflict } from "../common/errors.ts";
import { Compute } from "../compute/compute.ts";
import { createContext, type Actor, type Context } from "../services/context.ts";
import { codeOf, FAULT, publicError } from "./errors.ts";
import { cutLongLists } from "./long-variables.ts";
import type { Parts } from "./routes.ts";
import { admitLongLists } from "./variables.ts";

/** A socket is open before its key is known, so its messages are kept smaller than an HTTP request may be. */
const LARGEST_MESSAGE_BYTES = 8_000_000;
const RETRY_MS = 500;
const DRAIN_POLL_MS = 20;
const SHUTTING_DOWN = "The server is shutting down. Connect again, and repeat the operation.";

type Socket = SocketContext<Record<string, unknown> | undefined, Extra & { running?: Map<string, AbortController> }>;

/** Stands in for the context, because each result, even of one subscription, is computed in a fresh one. */
interface Operation {
  identify(): Promise<Actor>;
  ended: AbortSignal;
}

/** Serves graphql-ws on /graphql, under the same keys, roles and limits as HTTP. */
export function serveWebSockets(http: Server, parts: Parts) {
  const { runtime, gate } = parts;
  const maxPayload = Math.min(LARGEST_MESSAGE_BYTES, runtime.limits.requestBytes);
  const sockets = new WebSocketServer({ noServer: true, path: "/graphql", maxPayload });
  http.on("upgrade", (request: IncomingMessage, stream: Duplex, head: Buffer) => {
    stream.on("error", () => stream.destroy());
    gate.checkSource(request.headers).then(
      () => sockets.handleUpgrade(request, stream, head, (socket) => sockets.emit("connection", socket, request)),
      () => stream.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n"),
    );
  });

  const identify = ({ connectionParams: given, extra }: Socket) =>
    gate.identify(given?.authorization ?? given?.Authorization ?? extra.request.headers.authorization);
  const shown = (errors: readonly GraphQLError[]) =>
    errors.map((error) => publicError(error.toJSON(), error, runtime.log));
  const end = ({ extra }: Socket, id: string) => {
    extra.running?.get(id)?.abort();
    extra.running?.delete(id);
  };

  /** The queries and mutations under way, each by the signal of its end. Subscriptions are not waited for. */
  const underWay = new Set<AbortSignal>();
  let draining = false;

  const server = useServer<Socket["connectionParams"], Pick<Socket["extra"], "running">>(
    {
      onConnect: (socket) =>
        identify(socket).then(
          () => true,
          () => false,
        ),
      async onSubscribe(socket, id, payload) {
        if (draining) return [asGraphqlError(conflict(SHUTTING_DOWN, { reason: "SHUTTING_DOWN" }))];
        const controller = new AbortController();
        underWay.add(controller.signal);
        controller.signal.addEventListener("abort", () => underWay.delete(controller.signal));
        (socket.extra.running ??= new Map()).set(id, controller);
        return admit(parts, payload, { identify: () => identify(socket), ended: controller.signal });
      },
      execute: (args) => executeOnce(parts, args),
      subscribe(args) {
        underWay.delete((args.contextValue as Operation).ended);
        return subscribe(parts, args);
      },
      onNext: (_socket, _id, _payload, _args, { data, errors }) => ({ data, errors: errors && shown(errors) }),
      onError(socket, id, _payload, errors) {
        end(socket, id);
        return shown(errors);
      },
      onComplete: end,
      onClose: ({ extra }) => extra.running?.forEach((controller) => controller.abort()),
    },
    sockets,
  );

  return {
    /** Takes no new operations, and waits for those under way. */
    async drain(milliseconds: number): Promise<void> {
      draining = true;
      const deadline = performance.now() + milliseconds;
      while (underWay.size > 0 && performance.now() < deadline) await sleep(DRAIN_POLL_MS);
    },
    dispose: () => server.dispose(),
  };
}

const asGraphqlError = (error: unknown) =>
  error instanceof GraphQLError ? error : new GraphQLError("", { originalError: error as Error });

async function admit({ runtime, gate, metrics, queries }: Parts, payload: SubscribePayload, operation: Operation) {
  const startedAt = performance.now();
  const { query, variables: variableValues, operationName } = payload;
  try {
    gate.rateLimiter.count(await operation.identify());
    const compute = new Compute(runtime.pool, runtime.limits);
    const reading = await queries.read(query, variableValues, compute).finally(() => compute.deadline.end());
    if ("error" in reading) throw reading.error;
    return { schema: apiSchema(), document: reading.document, variableValues, operationName, contextValue: operation };
  } catch (error) {
    metrics.record({ transport: "websocket", code: codeOf(error), startedAt });
    return [asGraphqlError(error)];
  }
}

/** The key is checked anew each time, so a revoked one gets nothing more. */
async function openContext({ runtime }: Parts, operation: Operation) {
  const context = createContext(runtime, await operation.identify());
  const close = () => {
    operation.ended.removeEventListener("abort", close);
    context.compute.stop(badInput("The operation has ended.", { reason: "CLIENT_GONE" }));
  };
  if (operation.ended.aborted) close();
  else operation.ended.addEventListener("abort", close);
  return { context, close };
}

async function executeIn(context: Context, args: ExecutionArgs): Promise<ExecutionResult> {
  const { variables, lists } = cutLongLists(args.variableValues, context.limits);
  await admitLongLists(context, args.document, args.operationName, lists);
  return execute({ ...args, variableValues: variables as ExecutionArgs["variableValues"], contextValue: context });
}

async function executeOnce(parts: Parts, args: ExecutionArgs): Promise<ExecutionResult> {
  const startedAt = performance.now();
  try {
    const { context, close } = await openContext(parts, args.contextValue as Operation);
    const result = await executeIn(context, args).finally(close);
    const { operation: type, name } = getOperationAST(args.document, args.operationName) ?? {};
    const code = result.errors && codeOf(result.errors[0]);
    parts.metrics.record({
      transport: "websocket",
      type,
      name: name?.value,
      actor: context.actor.name,
      code,
      startedAt,
    });
    return result;
  } catch (error) {
    return { errors: [asGraphqlError(error)] };
  }
}

/** If the database goes away just after an event, the key cannot be checked. The subscription then waits for it. */
async function executeEvent(parts: Parts, args: ExecutionArgs): Promise<ExecutionResult> {
  const { ended } = args.contextValue as Operation;
  for (;;) {
    const result = await executeOnce(parts, args);
    const unchecked = result.data === undefined && codeOf(result.errors?.[0]) === FAULT;
    if (!unchecked || ended.aborted) return result;
    await sleep(RETRY_MS);
  }
}

async function subscribe(
  parts: Parts,
  args: ExecutionArgs,
): Promise<AsyncIterableIterator<ExecutionResult> | ExecutionResult> {
  const source = await openContext(parts, args.contextValue as Operation)
    .then(({ context }) => createSourceEventStream({ ...args, contextValue: context }))
    .catch((error: unknown) => ({ errors: [asGraphqlError(error)] }));
  if (!(Symbol.asyncIterator in source)) return source;
  const events = source[Symbol.asyncIterator]();
  let refused = false;
  // Not a generator, whose `return` would wait for the next event.
  const results: AsyncIterableIterator<ExecutionResult> = {
    [Symbol.asyncIterator]: () => results,
    async next() {
      if (refused) return results.return!();
      let value: ExecutionResult;
      try {
        const event = await events.next();
        if (event.done) return { done: true, value: undefined };
        value = await executeEvent(parts, { ...args, rootValue: event.value });
      } catch (error) {
        value = { errors: [asGraphqlError(error)] };
      }
      refused = value.data === undefined;
      return { value };
    },
    async return() {
      await events.return?.();
      return { done: true, value: undefined };
    },
  };
  return results;
}
