import type { ApolloServer } from "@apollo/server";
import { expressMiddleware } from "@as-integrations/express5";
import cors from "cors";
import express, { type ErrorRequestHandler, type Request, type RequestHandler, type Router } from "express";
import { GraphQLError } from "graphql";
import { badInput, ObligoError, type ErrorCode } from "../common/errors.ts";
import { overLimit } from "../compute/limits.ts";
import { workbookOf } from "../services/committee/pack.ts";
import { createContext, type Actor, type Runtime } from "../services/context.ts";
import { pendingMigrations, readMigrations } from "../store/migrate.ts";
import { packagePath } from "../store/package-files.ts";
import type { HttpContext } from "./apollo.ts";
import { bodyOf, receiveBody } from "./body.ts";
import { publicError } from "./errors.ts";
import type { Gate } from "./gate.ts";
import { malformed, type RequestBody } from "./long-variables.ts";
import type { Metrics } from "./metrics.ts";
import type { QueryReader } from "./query-reader.ts";
import { admitLongLists } from "./variables.ts";

export interface Parts {
  runtime: Runtime;
  gate: Gate;
  metrics: Metrics;
  queries: QueryReader;
}

const PUBLIC_FILES = packagePath("dist/public");

const SAFETY_HEADERS = {
  "content-security-policy":
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self' data:; " +
    "object-src 'none'; base-uri 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
};

/** Every request ends with it, so it is made once. */
const CLIENT_GONE = badInput("The client went away.", { reason: "CLIENT_GONE" });

const STATUSES: Partial<Record<ErrorCode, number>> = { UNAUTHENTICATED: 401, FORBIDDEN: 403, NOT_FOUND: 404 };

export function routes(parts: Parts, apollo: ApolloServer<HttpContext>, allowedOrigins: string[]): Router {
  const { runtime, gate, metrics } = parts;
  const router = express.Router();
  router.use(async (request, response, next) => {
    response.set(SAFETY_HEADERS);
    response.locals.startedAt = performance.now();
    await gate.checkSource(request.headers);
    next();
  });
  router.use(cors({ origin: allowedOrigins, methods: ["GET", "POST"], maxAge: 600 }));
  router.get("/healthz", (_, response) => response.json({ status: "ok" }));
  router.get("/readyz", readiness(runtime));
  router.get("/metrics", async (request, response) => {
    await gate.identify(request.headers.authorization);
    response.type(metrics.registry.contentType).send(await metrics.registry.metrics());
  });
  router.get("/graphql", (request, response, next) => {
    if (request.query.query !== undefined || !request.headers.accept?.includes("text/html")) return next();
    response.sendFile("graphiql/index.html", { root: PUBLIC_FILES });
  });
  router.all("/graphql", graphqlHandlers(parts, apollo));
  router.get("/packs/:id", admitCaller(gate), async (request, response) => {
    const context = createContext(runtime, response.locals.actor as Actor);
    response.once("close", () => context.compute.stop(CLIENT_GONE));
    const { fileName, bytes } = await workbookOf(context, String(request.params.id));
    response.attachment(fileName).send(bytes);
  });
  router.use(express.static(PUBLIC_FILES));
  router.use((_, response) => {
    response.status(404).json({ errors: [{ message: "The API is at /graphql.", extensions: { code: "NOT_FOUND" } }] });
  });
  router.use(refuse(parts));
  return router;
}

function readiness({ database }: Runtime): RequestHandler {
  const migrations = readMigrations();
  return async (_, response) => {
    const ready = await pendingMigrations(database.pool, migrations).then(
      (pending) => pending.length === 0,
      () => false,
    );
    response
      .status(ready ? 200 : 503)
      .json({ status: ready ? "ready" : "the database is unreachable or of another version" });
  };
}

function admitCaller(gate: Gate): RequestHandler {
  return async (request, response, next) => {
    const actor = await gate.identify(request.headers.authorization);
    response.locals.actor = actor;
    // `refuse` keeps a status that is already set.
    response.status(429);
    gate.rateLimiter.count(actor);
    response.status(200).set("cache-control", "no-store");
    next();
  };
}

/** The key is checked before the body is read, and the size before the query is validated. */
function graphqlHandlers({ runtime, gate, queries }: Parts, apollo: ApolloServer<HttpContext>): RequestHandler[] {
  const admitQuery: RequestHandler = async (request, response, next) => {
    const context: HttpContext = createContext(runtime, response.locals.actor as Actor);
    response.locals.context = context;
    const stop = () => context.compute.stop(CLIENT_GONE);
    if (response.closed) stop();
    else response.once("close", stop);
    const { body, lists } = await bodyOf(context, request);
    request.body = body;
    const { query, variables, operationName } = request.method === "POST" ? body : searchParametersOf(request);
    if (typeof query === "string") context.reading = await queries.read(query, variables, context.compute);
    if (context.reading && "document" in context.reading) {
      await admitLongLists(context, context.reading.document, operationName, lists).catch((error: unknown) => {
        if (!(error instanceof ObligoError) || error.code !== "BAD_USER_INPUT") throw error;
        // Apollo answers it, with the status of any other bad variable.
        context.reading = { error: new GraphQLError(error.message, { originalError: error }), isLong: true };
      });
    }
    next();
  };
  const execute = expressMiddleware(apollo, {
    context: ({ res }) => Promise.resolve(res.locals.context as HttpContext),
  });
  return [admitCaller(gate), receiveBody(runtime.limits), admitQuery, execute];
}

function searchParametersOf(request: Request): RequestBody {
  const search = new URL(request.originalUrl, "http://localhost").searchParams;
  try {
    return { query: search.get("query"), variables: JSON.parse(search.get("variables") || "{}") };
  } catch {
    throw badInput("variables is not valid JSON.", { reason: "MALFORMED_REQUEST", path: "variables" });
  }
}

/** Answers whatever fails before Apollo in the shape of a GraphQL error. */
function refuse({ runtime, metrics }: Parts): ErrorRequestHandler {
  return (thrown: unknown, request, response, next) => {
    if (response.headersSent) return next(thrown);
    // Express' own middleware marks a client's fault with a status.
    const { status = 500, length, received } = thrown as { status?: number; length?: number; received?: number };
    let error = thrown;
    if (status === 413) {
      const advice = "Load large files with `obligo import`.";
      error = overLimit(runtime.limits, "requestBytes", "The request's bytes", length ?? received ?? Infinity, advice);
    } else if (status < 500) {
      error = malformed();
    }
    if (response.statusCode === 200) {
      response.status(error === thrown && error instanceof ObligoError ? (STATUSES[error.code] ?? 400) : status);
    }
    if (response.statusCode === 401) response.set("www-authenticate", "Bearer");
    const shown = publicError({ message: "" }, error, runtime.log);
    if (request.path === "/graphql") {
      const { actor, startedAt } = response.locals as { actor?: Actor; startedAt: number };
      metrics.record({ transport: "http", actor: actor?.name, code: shown.extensions?.code, startedAt });
    }
    response.json({ errors: [shown] });
  };
}
