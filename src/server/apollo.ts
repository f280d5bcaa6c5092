import type { Server } from "node:http";
import { ApolloServer, type ApolloServerPlugin } from "@apollo/server";
import * as disabled from "@apollo/server/plugin/disabled";
import { ApolloServerPluginDrainHttpServer } from "@apollo/server/plugin/drainHttpServer";
import { parse } from "graphql";
import type { Logger } from "pino";
import { apiSchema } from "../api/schema.ts";
import type { Context } from "../services/context.ts";
import { publicError } from "./errors.ts";
import type { Metrics } from "./metrics.ts";
import type { ParsedQuery } from "./query-reader.ts";

export type HttpContext = Context & { reading?: ParsedQuery };

export async function startApollo(http: Server, metrics: Metrics, log: Logger, graceSeconds: number) {
  const apollo = new ApolloServer<HttpContext>({
    schema: apiSchema(),
    logger: log,
    introspection: true,
    documentStore: null,
    // A query sent as a hash would pass the checks of its size unseen.
    persistedQueries: false,
    stopOnTerminationSignals: false,
    includeStacktraceInErrorResponses: false,
    formatError: (formatted, error) => publicError(formatted, error, log),
    plugins: [
      disabled.ApolloServerPluginUsageReportingDisabled(),
      disabled.ApolloServerPluginSchemaReportingDisabled(),
      disabled.ApolloServerPluginLandingPageDisabled(),
      disabled.ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginDrainHttpServer({ httpServer: http, stopGracePeriodMillis: 1000 * graceSeconds }),
      READ_ONCE,
      finishResponses(metrics),
    ],
  });
  await apollo.start();
  return apollo;
}

/** Stands for a long request that is invalid, and is never executed. */
const PLACEHOLDER = parse("{ __typename }");

/** Apollo neither parses nor validates a request that has its document. A short invalid one is left for it to explain. */
const READ_ONCE: ApolloServerPlugin<HttpContext> = {
  requestDidStart(request) {
    const { reading } = request.contextValue;
    if (reading && "document" in reading) Object.assign(request, { document: reading.document });
    if (!reading || "document" in reading || !reading.isLong) return Promise.resolve();
    Object.assign(request, { document: PLACEHOLDER });
    reading.error.extensions.http = { status: 400 };
    return Promise.resolve({ didResolveOperation: () => Promise.reject(reading.error) });
  },
};

function finishResponses(metrics: Metrics): ApolloServerPlugin<HttpContext> {
  return {
    requestDidStart() {
      const startedAt = performance.now();
      return Promise.resolve({
        willSendResponse({ request, response, operation, operationName: name, contextValue }) {
          const code =
            "singleResult" in response.body ? response.body.singleResult.errors?.[0].extensions?.code : undefined;
          const actor = contextValue.actor.name;
          metrics.record({ transport: "http", type: operation?.operation, name, actor, code, startedAt });
          // GraphQL over HTTP: under application/json a well-formed request gets 200 even if its document is invalid.
          const modern = request.http?.headers.get("accept")?.includes("application/graphql-response+json");
          if (response.http.status === 400 && request.query && !modern) response.http.status = 200;
          return Promise.resolve();
        },
      });
    },
  };
}
