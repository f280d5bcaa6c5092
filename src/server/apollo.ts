import type { Server } from "node:http";
import { ApolloServer, type ApolloServerPlugin } from "@apollo/server";
import * as disabled from "@apollo/server/plugin/disabled";
import { ApolloServerPluginDrainHttpServer } from "@apollo/server/plugin/drainHttpServer";
import { InMemoryLRUCache } from "@apollo/utils.keyvaluecache";
import type { Logger } from "pino";
import { apiSchema } from "../api/schema.ts";
import type { Context } from "../services/context.ts";
import { publicError } from "./errors.ts";
import type { Metrics } from "./metrics.ts";

/** Counted as JSON. A parsed query takes some ten times that, so the usual 30 MB would fill hundreds. */
const PARSED_QUERY_BYTES = 2_000_000;

export async function startApollo(http: Server, metrics: Metrics, log: Logger, graceSeconds: number) {
  const apollo = new ApolloServer<Context>({
    schema: apiSchema(),
    logger: log,
    introspection: true,
    documentStore: new InMemoryLRUCache({ maxSize: PARSED_QUERY_BYTES }),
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
      finishResponses(metrics),
    ],
  });
  await apollo.start();
  return apollo;
}

function finishResponses(metrics: Metrics): ApolloServerPlugin<Context> {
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
