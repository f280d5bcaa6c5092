import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { ApolloServer } from "@apollo/server";
import * as disabled from "@apollo/server/plugin/disabled";
import { ApolloServerPluginDrainHttpServer } from "@apollo/server/plugin/drainHttpServer";
import { expressMiddleware } from "@as-integrations/express5";
import express from "express";
import { useServer } from "graphql-ws/use/ws";
import { WebSocketServer } from "ws";
import { apiSchema } from "../api/schema.ts";
import { badInput } from "../common/errors.ts";
import { createContext, type Context, type Runtime } from "../services/context.ts";
import { packagePath } from "../store/package-files.ts";
import { publicError } from "./errors.ts";
import type { Settings } from "./settings.ts";

export interface RunningServer {
  url: string;
  close(): Promise<void>;
}

export async function startServer(runtime: Runtime, settings: Settings): Promise<RunningServer> {
  const app = express();
  const http = createServer(app);
  const actor = { name: "local", role: "ADMINISTRATOR" } as const;
  const apollo = new ApolloServer<Context>({
    schema: apiSchema(),
    introspection: true,
    stopOnTerminationSignals: false,
    formatError: (formatted, error) => publicError(formatted, error, runtime.log),
    plugins: [
      disabled.ApolloServerPluginUsageReportingDisabled(),
      disabled.ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginDrainHttpServer({ httpServer: http }),
    ],
  });
  await apollo.start();
  const sockets = useServer(
    { schema: apiSchema(), context: () => createContext(runtime, actor) },
    new WebSocketServer({ server: http, path: "/graphql" }),
  );
  app.get("/healthz", (_, response) => response.json({ status: "ok" }));
  app.use(express.static(packagePath("dist/public")));
  app.use(
    "/graphql",
    express.json({ limit: settings.limits.requestBytes }),
    expressMiddleware(apollo, {
      context: ({ res }) => {
        const context = createContext(runtime, actor);
        res.once("close", () => context.compute.stop(badInput("The client went away.")));
        return Promise.resolve(context);
      },
    }),
  );
  await once(http.listen(settings.port, settings.host), "listening");
  return {
    url: `http://${settings.host}:${(http.address() as AddressInfo).port}`,
    async close() {
      await sockets.dispose();
      await apollo.stop();
    },
  };
}
